#!/usr/bin/env bash
# Jets in DIS: short seeded runs, and their cards.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/slicing.bash
. "$TOP/tests/pipes/support/slicing.bash"

HERA=$REFERENCE/hera-jets.yaml

test_jets_match_nlojet_with_any_technical_parameters() {
    local parameters
    with "$HERA" 'trials: {lo: 10000, nlo: 25000}' 'warmup: {lo: 5000, nlo: 15000}' >run.yaml
    prepare run.yaml --tol 1e-3 --groups one
    for parameters in '{}' '{reach: 0.05, cutoff: 1e-6}'; do
        with run.yaml "subtraction: $parameters" | compute >ours
        consistent 0.08 ours <(reference hera-jets nlo)
    done
}

# At LO, and without a cut on rapidity, every event has two jets of the same pT.
test_a_dijet_is_two_inclusive_jets() {
    with "$HERA" 'select: {y: [0.2, 0.7], pt: {min: 5}}' 'order: lo' 'trials: 10000' \
        'warmup: 5000' >run.yaml
    prepare run.yaml --tol 1e-3 --groups one
    compute run.yaml | column 1 >inclusive
    with run.yaml 'count: dijet' 'factor: 2' | compute | column 1 >dijets
    agree 1e-6 dijets inclusive
}

test_bad_cards_are_refused() {
    with "$HERA" 'count: dijet' | refuses 'every jet needs a pt' mkevents
    with "$HERA" 'select: {mass: {min: 16}}' | refuses 'count: dijet' mkevents
    with "$HERA" 'observables: [pt]' 'bins: {pt: [7, 11]}' | refuses 'q2 must be' mkevents
    with "$HERA" 'energies: {lepton: 1, proton: 10}' | refuses 'no q2, y or pt' mkevents
    with "$HERA" 'energies: {lepton: 27.6}' | refuses 'proton' mkevents
    with "$HERA" 'alpha: 137' | refuses 'not its inverse' mkevents
    with "$HERA" 'nf: 0' | refuses 'needs quarks' mkevents
}

run_tests
