#!/usr/bin/env bash
# W, Z and quarkless jets by slicing: short seeded runs, and their cards.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/slicing.bash
. "$TOP/tests/pipes/support/slicing.bash"

Z=$REFERENCE/tevatron-z.yaml

# short CARD LINE...: writes run.yaml and its contour.
short() {
    with "$@" 'trials: {lo: 4000, nlo: 25000}' 'warmup: {lo: 4000, nlo: 12000}' >run.yaml
    prepare run.yaml --tol 1e-3 --groups one
}

test_bosons_match_mcfm() {
    local name
    for name in tevatron-wplus tevatron-wminus tevatron-z; do
        short "$REFERENCE/$name.yaml" 'method: slicing'
        compute run.yaml >ours
        consistent 0.05 ours <(reference "$name" nlo)
    done
}

test_only_the_sum_of_the_terms_is_free_of_smin() {
    short "$Z" 'bins: {absy: [1.6, 2.4]}'
    scan run.yaml 0.01 --seed 2
    scan run.yaml 1 --seed 3
    only_the_sum_is_stable 0.01 0.01 1
}

test_quarkless_slicing_agrees_with_subtraction() {
    local TOY=$EXAMPLE/gluon-model.yaml
    short "$EXAMPLE/gluons.yaml" 'smin: 10'
    compute run.yaml >sliced
    same_by_subtraction run.yaml | grep -v '^smin' | compute >subtracted
    consistent 0.03 sliced subtracted
}

test_bad_cards_are_refused() {
    with "$Z" 'select: {}' | refuses 'pair mass of at least' mkevents
    with "$Z" 'select: {mass: [66, 116], missing_pt: {min: 20}}' | refuses 'no missing_pt' mkevents
    with "$Z" 'select: {mas: [66, 116]}' | refuses "'mass'" mkevents
    with "$Z" 'select: {mass: [3000, 4000]}' | refuses 'no mass or rapidity' mkevents
    with "$Z" 'smin: 1000' | refuses 'smin.*between' mkevents
    with "$Z" 'electroweak: {alpha: 128}' | refuses 'not its inverse' mkevents
    with "$Z" 'electroweak: {mw: 100}' | refuses 'sin2w' mkevents
    with "$Z" 'boson: w+' 'electroweak: {ckm: [[0, 0, 0], [0, 0, 0]]}' | refuses 'no quark' mkevents
    with "$Z" 'nf: 6' | refuses 'nf must' mkevents
}

run_tests
