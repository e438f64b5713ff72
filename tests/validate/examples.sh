#!/usr/bin/env bash
# The examples that run the Monte Carlo, from a copy, at low statistics and under make -j.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/fitting.bash
source "$TOP/tests/fitting.bash"

# copy_examples NAME...
copy_examples() {
    local name
    mkdir examples
    for name in "$@"; do
        tar -C "$TOP/examples" --exclude=work -c "$name" | tar -C examples -x
        make -s -C "examples/$name" clean
    done
}

test_global_fit_agrees_with_fresh_events() {
    copy_examples hera global
    cd examples/global
    make -s -j2 TRIALS=3e5 fresh
    [[ $(entry points best.yaml) == 2016 && $(entry converged best.yaml) == true ]]
    near "$(parameter alphas best.yaml)" 0.119 0.005
    make -s -j2 TRIALS=3e5 ORDER=nnlo
    grep -q 'order: nnlo' best.yaml
    [[ $(entry converged best.yaml) == true ]]
}

test_tevatron_with_pseudo_data_and_then_with_real_ones() {
    copy_examples hera tevatron
    cd examples/tevatron
    make -s -j2 TRIALS=1e6 >table
    grep -q PSEUDO-DATA table
    [[ -s gluon.svg && -s jets.svg ]]
    near "$(awk '$1 == "pseudo-jets" { print $2 }' table)" 55 55
    needs_shared
    make -s -j2 TRIALS=1e6 DATA="$SHARED/data/tevatron-jets/d0-0802.2400/D0_JETS.dat" >table
    [[ $(<table) != *PSEUDO* && $(entry points best.yaml) == 1255 ]]
    near "$(awk '$1 == "d0-jets" { print $2 }' table)" 130 60
}

run_tests
