#!/usr/bin/env bash
# make install and uninstall, and programs built on what was installed.
# tests/validate/packaging.sh builds from the package, the tarball and a clone.
source tests/harness.bash

top_make() {
    make -s -C "$TOP" "$@"
}

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
prefix=$stage/prefix
top_make install PREFIX="$prefix" DESTDIR= >"$stage/log" 2>&1 || fail "$(cat "$stage/log")"
export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
PATH=$prefix/bin:$PATH

test_commands_run_with_no_library_path() {
    env -u LD_LIBRARY_PATH "$prefix/bin/restream" --text "$TOP/tests/formats/events-1.bin" |
        cmp - "$TOP/tests/formats/events-1.txt"
}

test_every_command_has_a_page() {
    local path
    for path in "$prefix"/bin/*; do
        [[ -f $prefix/share/man/man1/${path##*/}.1 ]] || fail "no page for ${path##*/}"
    done
}

test_the_html_manual_is_whole_and_linked() {
    command -v mandoc >/dev/null || skip "needs mandoc"
    local html=$prefix/share/doc/unisigma/html page
    for page in "$TOP"/man/*.[1-8]; do
        grep -q "<a href=\"${page##*/}.html\">[^<]*</a></td><td>[^<]*[a-z]" "$html/index.html" ||
            fail "the index does not describe ${page##*/}"
    done
    grep -qF '<a href="unisigma-fit.5.html"><b>unisigma-fit</b>(5)</a>' "$html/fitpdf.1.html"
    grep -oh 'href="[^"#:]*"' "$html"/*.html | cut -d '"' -f 2 | sort -u >targets
    while read -r page; do
        [[ -f $html/$page ]] || fail "a link to $page leads nowhere"
    done <targets
}

test_only_public_names_are_exported() {
    sed -n -E 's/^US_PUBLIC .*[ *](us_[a-z_]+)\(.*/\1/p' "$TOP/lib/unisigma.h" | sort >declared
    nm -D --defined-only "$prefix/lib/libunisigma.so" | awk '{ print $3 }' | sort | diff - declared
}

# GSL's default handler aborts on any error, a failed allocation too, and the handler belongs to the
# program. So the public functions may reach only parts of GSL that never raise an error, but for
# those of the chi-square, which turn the handler off.
test_the_library_reaches_no_gsl_function_that_can_fail() {
    local names
    mapfile -t names < <(sed -n -E '/us_chisquare/d; s/^US_PUBLIC .*[ *](us_[a-z_]+)\(.*/-Wl,-u,\1/p' "$TOP/lib/unisigma.h")
    printf '{ global: %s local: *; };\n' "$(printf '%s; ' "${names[@]#-Wl,-u,}")" >exports
    cc -shared -Wl,--gc-sections,--version-script=exports "${names[@]}" "$prefix/lib/libunisigma.a" -o part.so
    nm -D --undefined-only part.so | awk '{ print $2 }' >imported
grep -q '^yaml_' imported
    ! grep -E '^(gsl|cblas)_' imported | grep -vxE 'gsl_(pow_(int|uint|[2-9])|sort(_index)?|interp_bsearch)'
}

test_the_installed_readme_leads_to_the_examples() {
    local copy
    copy=$(sed -n 's/^> *\(cp .*\) && .*/\1/p' "$prefix/share/doc/unisigma/README.md")
    eval "$copy"
    [[ -f examples/gluon/Makefile ]]
    sed -n 's/^!.*](\(.*\))$/\1/p' "$prefix/share/doc/unisigma/README.md" >pictures
    [[ -f $prefix/share/doc/unisigma/$(head -n 1 pictures) ]]
}

test_completion_offers_the_options() {
    # shellcheck source=/dev/null
    source "$prefix/share/bash-completion/completions/fromfastnlo"
    COMP_WORDS=(fromfastnlo --xm) COMP_CWORD=1
    _unisigma_fromfastnlo
    [[ ${COMPREPLY[*]} == '--xmur --xmuf' ]]
}

# generator LANGUAGE: the example's events, through the chain, against a quadrature of the same
# formula with HOPPET 2.3's densities.
generator() {
    cp -r "$prefix/share/unisigma/examples/generator" .
    make -s -C generator "gluons-$1.prediction" >/dev/null
    grep -v '^#' "generator/gluons-$1.prediction" | paste - <(printf '%s\n' 2382.4 333.06) |
        awk '{ pull = ($2 - $NF) / $3 } pull^2 > 9 || $3 > 0.01 * $2 { print; bad = 1 } END { exit bad || NR != 2 }'
}

test_generator_in_c() {
    generator c
}

test_generator_in_fortran() {
    command -v gfortran >/dev/null || skip "needs gfortran"
    generator fortran
}

test_uninstall_removes_all_and_only_ours() {
    top_make install DESTDIR="$PWD/a root" PREFIX=/opt/x
    grep -qx 'prefix=/opt/x' 'a root/opt/x/lib/pkgconfig/unisigma.pc'
    touch 'a root/opt/x/share/unisigma/examples/mine'
    top_make uninstall DESTDIR="$PWD/a root" PREFIX=/opt/x
    [[ $(find 'a root' ! -type d) == 'a root/opt/x/share/unisigma/examples/mine' ]]
}

run_tests
