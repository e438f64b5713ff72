#!/usr/bin/env bash
# MontBlanc's data files, and the run cards that follow what they state.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/kinds.bash
source "$TOP/tests/kinds.bash"
PION=$REFERENCE/toy-fragmentation.yaml
SAMPLES=$TOP/tests/pipes/data

# The covariance is [[1.3, 0.2], [0.2, 0.1]], and the theory less the data (1, 1).
test_errors_and_factors_mean_what_they_do_there() {
    printf '0 27.5\n1 6\n' >theory
    chi2 "$SAMPLES/montblanc-annihilation.yaml" <theory | awk '$1 == "total" { print $2 }' >found
    agree 1e-6 found <(echo 11.111111)
}

test_a_run_card_follows_the_file_even_after_todata() {
    todata "$SAMPLES/montblanc-annihilation.yaml" >pions.data
    echo '{process: annihilation, tag: b, charge: sum, points: [[0.1, 91.2], [0.3, 91.2]]}' | mkevents |
        in_x_space "$PION" >expected
    for file in pions.data "$SAMPLES/montblanc-annihilation.yaml"; do
        echo "{process: annihilation, data: $file}" >run.yaml
        mkevents run.yaml | in_x_space "$PION" | cmp - expected
    done
    echo '{process: annihilation, tag: uds, data: pions.data}' >run.yaml
    refuses 'pions.data states its own tag' mkevents run.yaml

    local limits='target: deuteron, charge: minus, sqrts: 17.35, select: {w: {min: 6}, q2: {min: 6.25}}'
    echo "{process: sidis, proton: $TOY, $limits, bins: {x: [0.1, 0.2], y: [0.1, 0.3], z: [0.3, 0.4]}}" |
        mkevents | in_x_space "$PION" >expected
    todata "$SAMPLES/montblanc-sidis.yaml" >sidis.data
    echo "{process: sidis, proton: $TOY, data: sidis.data}" >run.yaml
    mkevents run.yaml | in_x_space "$PION" | cmp - expected
    echo '{process: annihilation, data: sidis.data}' >run.yaml
    refuses "is for 'process: sidis'" mkevents run.yaml
}

test_sets_with_the_same_bins_find_their_own_tag() {
    echo '{process: annihilation, charge: sum, points: [[0.1, 91.2], [0.3, 91.2]], sets: [{tag: c}, {tag: b}, {}]}' |
        mkevents | accumulate | contract -m "$PION" >all
    column 2 all | awk 'NR == 3 || NR == 4 { print NR - 3, $1 }' | chi2 "$SAMPLES/montblanc-annihilation.yaml" | column 2 >expected
    chi2 "$SAMPLES/montblanc-annihilation.yaml" <all | column 2 >found
    agree 1e-9 found expected
}

test_faults_are_named_with_their_line() {
    local faults=('s/label: mult/label: lumi/|:12: .*unc, add, mult' 's/value: .b./value: [t]/|:10: '
        '/value: 0.3}$/d|z needs one entry for each of the 2' 's/value: 10$/value: ten/|:13: ')
    for fault in "${faults[@]}"; do
        sed "${fault%%|*}" "$SAMPLES/montblanc-annihilation.yaml" >bad.yaml
        refuses "${fault#*|}" todata bad.yaml
    done
}

# reference_model ORDER: the terms (norm, a, b) that the head of pion-chi2.txt lists.
reference_model() {
    echo "theory: {kind: fragmentation, order: $1, q0: 5, nf: 5, alphas: {value: 0.118, scale: 91.1876}}"
    echo 'pdf:'
    sed -n "/^#   $1: chi2/,/^# *g:/s/^#     //p" "$REFERENCE/pion-chi2.txt" |
        sed -E 's/\(([^,]*), ([^,]*), ([^)]*)\)/{norm: \1, a: \2, b: \3},/g; s/^(.): (.*)/  \1: [\2]/' |
        sed -E '/^  u:/{p; s/u:/d:/}' | sed -E '/^  g:/!{p; s/:/bar:/}'
}

test_the_chi_squares_of_the_pion_table_are_reproduced() {
    needs_shared
    ln -s "$SHARED/data/fragmentation" data
    cp "$TOP/examples/pion/annihilation.yaml" .
    sed '/^positive/,+1d; $d' "$TOP/examples/pion/fit.yaml" >fit.yaml
    local place=5
    for order in lo nlo nnlo; do
        reference_model $order >model.yaml
        mkevents --order $order annihilation.yaml | accumulate >annihilation.grid
        fitpdf -m model.yaml --iterations 0 --table sets fit.yaml | awk '!/^#/ && $1 != "total" { print $2 / $3 }' >found
        agree 2e-3 found <(grep -v COMPASS "$REFERENCE/pion-chi2.txt" | column $place)
        place=$((place + 1))
    done
}

test_every_published_file_is_read() {
    needs_shared
    for file in "$SHARED"/data/fragmentation/*.yaml; do
        todata "$file" | contains 'type: correction, name: factor'
    done
}

run_tests
