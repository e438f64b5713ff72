#!/usr/bin/env bash
# The examples that run the Monte Carlo, from a copy, at low statistics and under make -j.
# The global fit takes its data from the Python package nnpdf-data.
# The runs are seeded. Unless a comment says otherwise, a tolerance is two to three times the scatter
# of the seeds 1 to 3, so that it also holds for a change in the sampling.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/fitting.bash
source "$TOP/tests/fitting.bash"
# shellcheck source=tests/global.bash
source "$TOP/tests/global.bash"

# copy_examples NAME...
copy_examples() {
    local name
    mkdir examples
    for name in "$@"; do
        tar -C "$TOP/examples" --exclude=work -c "$name" | tar -C examples -x
        make -s -C "examples/$name" clean
    done
}

# At these statistics the jets hardly count. The coupling must still be that of unisigma-results(7),
# within its error there.
test_global_fit_is_remade_with_a_free_coupling() {
    needs_shared
    copy_global
    unpack_factors
    make -s TRIALS=2e5 ALPHAS=free remake >table
    [[ $(entry points best.yaml) == 4331 && $(entry converged best.yaml) == true ]]
    parameter alphas best.yaml
    near "$(parameter alphas best.yaml)" 0.1194 0.0012
    [[ -s report/alphas.svg ]]
}

test_pion_with_pseudo_data_and_then_with_real_ones() {
    copy_examples global pion
    cd examples/pion
    make -s -j2 >table
    grep -q pseudo-data table
    grep -q PSEUDO-DATA functions.svg
    # Four standard deviations of a chi-square.
    awk '$1 == "total" { exit !(($2 - $3)^2 < 32 * $3) }' sets.txt
    needs_shared
    make -s -j2 DATA="$SHARED/data/fragmentation" all annihilation >table
    [[ $(entry points best.yaml) == 691 && $(entry points annihilation-nlo.yaml) == 377 ]]
    near "$(entry data_chi2 best.yaml)" 857 2
    near "$(entry chi2 annihilation-nlo.yaml)" 378 2
    near "$(entry chi2 annihilation-nnlo.yaml)" 332 2
}

test_scipy_and_iminuit_find_the_minimum_and_the_errors_of_fitpdf() {
    make -s -C "$TOP" shared
    copy_examples hera python
    cd examples/python
    make -s LIBRARY_FOLDER="$TOP/build/lib" >table
    near "$(awk '$1 == "scipy" { print $2 }' table)" "$(entry chi2 table)" 0.01
    near "$(awk '$1 == "iminuit" { print $2 }' table)" "$(entry chi2 table)" 0.01
    awk 'NF == 3 { print $3 }' table | agree 0.05 - <(awk '/^    [A-Z]/ { print $2 }' table)
}

test_spin() {
    local folder
    folder=$(commondata) || skip "needs the Python package nnpdf-data"
    copy_examples global spin
    cd examples/spin
    make -s -j2 COMMONDATA="$folder" all best-nnlo.yaml >table
    [[ $(entry points best.yaml) == 172 ]]
    near "$(entry chi2 best.yaml)" 143 1
    near "$(entry chi2 best-nnlo.yaml)" 140 1
    near "$(awk '$3 == "quarks" { print $4 }' table)" 0.26 0.01
}

test_tevatron_with_pseudo_data_and_then_with_real_ones() {
    copy_examples hera tevatron
    cd examples/tevatron
    make -s -j2 TRIALS=1e6 >table
    grep -q PSEUDO-DATA table
    [[ -s gluon.svg && -s jets.svg ]]
    # Far below the 110 points: the covariance has Monte Carlo errors, which these data share.
    near "$(awk '$1 == "pseudo-jets" { print $2 }' table)" 41.7 1.3
    near "$(entry chi2 best.yaml)" 1442.8 1.3
    needs_shared
    make -s -j2 TRIALS=1e6 DATA="$SHARED/data/tevatron-jets/d0-0802.2400/D0_JETS.dat" >table
    [[ $(<table) != *PSEUDO* && $(entry points best.yaml) == 1255 ]]
    # At these statistics the jets' chi-square scatters from 120 to 180, with the seed and even with the
    # machine, whose rounding steers the warm-up. So the same events are fitted again, through Sigma.
    evolve -m ../hera/best.yaml work/jets.grid >work/jets.sigma
    sed 's/jets.grid/jets.sigma/' fit.yaml >through-sigma.yaml
    near "$(entry chi2 best.yaml)" "$(fitpdf through-sigma.yaml | entry chi2 -)" 0.3
    near "$(awk '$1 == "d0-jets" { print $2 }' table)" 150 35
}

run_tests
