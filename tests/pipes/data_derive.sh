#!/usr/bin/env bash
# Derived observables, seen through chi2; and diffpred.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/data/helpers.bash
source "$TOP/tests/pipes/data/helpers.bash"

two_spectra() {
    export SIZES='10, 30, 10, 30'
    prediction pb/GeV 'y, pt' '6 0 0 1 10 20' '2 0 0 1 20 50' '3 0 1 2 10 20' '1 0 1 2 20 50'
    prediction nb/GeV 'y, pt' '2e-3 0 0 1 10 20' '6e-3 0 0 1 20 50' '1e-3 0 1 2 10 20' \
        '4e-3 0 1 2 20 50'
}

# gives CARD UNIT VALUE...: the card makes these values of the two spectra.
gives() {
    echo "$1" >card.yaml
    { echo "value[$2] stat" && printf '%s 1\n' "${@:3}"; } >expected
    two_spectra | chi2 --derive card.yaml --pulls expected | column 6 | equals "${@:3}"
}

rejects() {
    echo "$1" >card.yaml
    printf 'value stat\n1 1\n' >any
    two_spectra >spectra
    refuses "$2" chi2 --derive card.yaml any <spectra
}

test_operations() {
    gives 'ratio: [1, 2]' 1 3 0.3333333 3 0.25
    gives 'asymmetry: [1, 2]' % 50 -50 50 -60
    gives 'add: [1, 2]' pb/GeV 8 8 4 5
    gives 'subtract: [2, 1]' pb/GeV -4 4 -2 3
    gives '{input: 1, bins: [3, 0-1]}' pb/GeV 1 6 2
    gives '{input: 1, sum: y}' pb/GeV 9 3
    gives '{input: 1, merge: pt}' pb/GeV 3 1.5
    gives '{input: 1, integrate: [0-1, [2, 3]]}' pb 120 60
    gives '{input: 1, normalise: all, factors: 180}' 1/GeV 6 2 3 1
    gives '{input: 1, normalise: pt, factors: 120}' 1/GeV 6 2 6 2
    gives 'ratio: [1, {input: 2, integrate: pt}]' 1/GeV 0.03 0.01 0.02307692 0.007692308
    gives 'join: [{input: 1, bins: 0}, {input: 1, bins: 3}]' pb/GeV 6 1
    gives '[{input: 1}, {factors: 2}, {factors: [1, 2, 3, 4]}]' pb/GeV 12 8 18 8
}

test_factors_from_files() {
    printf '# K factors\n1\n2\n3\n4\n' >plain
    bare 1 2 3 4 >numbered
    printf '0 1 10 20 1\n0 1 20 50 2\n1 2 10 20 3\n1 2 20 50 4\n' >edges
    prediction 1 'pt, y' '4 0 20 50 1 2' '3 0 10 20 1 2' '2 0 20 50 0 1' '1 0 10 20 0 1' >stream
    printf '1 0.1\n2 0.1\n3 0.1\n4 0.1\n' | sed 's/$/ 7/' >wide
    local file
    for file in plain numbered edges stream '{file: wide, column: 1}'; do
        gives "{input: 1, factors: $file}" pb/GeV 6 4 9 4
    done
    rejects '{input: 1, factors: wide}' 'column'
    rejects 'factors: plain' '4 factors for 8 bins'
}

test_bad_cards() {
    rejects 'asymetry: [1, 2]' 'asymmetry'
    rejects 'ratio: [0, 1]' 'count from 1'
    rejects 'add: [1, {input: 2, bins: 0-2}]' '4 and 3 bins'
    rejects '{input: 1, bins: 2-4}' 'from 0 to 3'
    rejects 'ratio: [1, {subtract: [1, 1]}]' 'card.yaml:1: ratio divides by zero'
    rejects '{input: 1, normalise: [0-1]}' 'exactly one group'
    rejects 'sum: all' 'different units'
}

test_correlated_monte_carlo_errors_reach_the_chi2() {
    # The bins 0.204 +- 0.002 and 0.0245 +- 0.0005 are correlated by 0.5.
    echo 'sum: all' >card.yaml
    printf 'value stat\n1 0\n' >one
    chi2 --derive card.yaml --pulls one <"$TOP/tests/formats/prediction-1.txt" |
        awk '!/^#/ { print $5 * $5 }' | TOLERANCE=1e-5 equals 5.25e-6
}

test_diffpred() {
    prediction pb pt '100 3 10 20' '50 0 20 30' >first
    prediction nb pt '0.050001 0 20 30' '0.11 0.004 10 20' >second
    diffpred first first | column 6 | uniq | grep -x ok
    refuses '1 of 2 bins.*bin 0 \(pt 10 to 20\).*pull -2.00' diffpred first second
    diffpred --tol 0.1 second <first | column 4 | TOLERANCE=1e-3 equals -0.0909 -2e-5
    refuses '2 of 2' diffpred --sigmas 1.9 first second
    refuses '1 of 2.*bin 1' diffpred --sigmas 2.1 first second
    diffpred -q --sigmas 2.1 --abs 0.002 first second | cmp - /dev/null
    bare 100 50 1 | refuses '3 bins' diffpred first
}

run_tests
