#!/usr/bin/env bash
# The suite as users get it, each time fitting HERA outside the checkout; and the other builds.
source tests/harness.bash

unset MAKEFLAGS
# Only what a test installs may be found.
PATH=$(tr : '\n' <<<"$PATH" | grep -vxF "$(dirname "$(command -v restream)")" | paste -s -d : -)

# fits_hera: with the commands on PATH, from a copy of the examples in ./examples.
fits_hera() {
    make -s -C examples/hera >/dev/null
    awk '$1 == "chi2:" { print $2; exit }' examples/hera/best.yaml >chi2
    agree 7e-4 chi2 <(echo 1306.2)
}

# works_from PREFIX
works_from() {
    PATH=$1/bin:$PATH
    mkdir -p user
    cd user
    cp -r "$1/share/unisigma/examples" .
    fits_hera
    make -s -C examples/generator gluons-c.prediction >/dev/null
    [[ $(ldd examples/generator/gluons-c) == *"libunisigma.so.1 => $1/"* ]]
}

test_from_the_tarball() {
    tar -x -z -f "$TOP/$(make -s -C "$TOP" dist)"
    make -s -C unisigma-* install PREFIX="$PWD/prefix" >/dev/null
    rm -r unisigma-*
    export PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig
    works_from "$PWD/prefix"
}

test_from_a_clone() {
    [[ -e $TOP/.git ]] || skip "needs a git checkout"
    git clone -q "file://$TOP" clone
    make -s -C clone install PREFIX="$PWD/prefix" >/dev/null
    [[ -z $(git -C clone status --porcelain) ]]
    rm -rf clone
    export PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig
    works_from "$PWD/prefix"
}

# The package is unpacked, not installed, so that the test leaves the system alone.
test_from_the_debian_package() {
    command -v dpkg-shlibdeps >/dev/null || skip "needs dpkg-dev"
    local package libdir
    package=$TOP/$(make -s -C "$TOP" deb | tail -n 1)
    [[ $(dpkg-deb --field "$package" Depends) == *libgsl* ]]
    [[ $(dpkg-deb --field "$package" Conflicts) == paml ]]
    dpkg-deb --extract "$package" root
    [[ -f root/usr/share/man/man1/fitpdf.1.gz ]]
    libdir=$(dirname "$PWD"/root/usr/lib/*/libunisigma.so)
    export PKG_CONFIG_PATH=$libdir/pkgconfig PKG_CONFIG_SYSROOT_DIR=$PWD/root LD_LIBRARY_PATH=$libdir
    works_from "$PWD/root/usr"
}

# passes_with VARIABLE...: the whole of make check, built from the tarball without a warning.
passes_with() {
    tar -x -z -f "$TOP/$(make -s -C "$TOP" dist)" --strip-components 1
    make -s check CFLAGS='-O2 -Werror' "$@" | sed -n '/not ok/,+20p;$p'
    PATH=$PWD/build/bin:$PATH
    fits_hera
}

test_built_with_clang() {
    command -v clang >/dev/null || skip "needs clang; run make deps-all"
    passes_with CC=clang
}

test_built_without_openblas_openmp_or_avx2() {
    passes_with BLAS=gsl OPENMP=no CPPFLAGS=-DUS_PORTABLE
    ldd build/bin/fitpdf >libraries
    ! grep -E 'openblas|omp' libraries
}

run_tests
