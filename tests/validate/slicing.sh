#!/usr/bin/env bash
# W, Z and quarkless jets by slicing at high statistics, through the whole chain.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/slicing.bash
. "$TOP/tests/pipes/support/slicing.bash"

test_w_plus_matches_mcfm() {
    matches_reference tevatron-wplus 2e5 0.005 'method: slicing'
}

test_w_minus_matches_mcfm() {
    matches_reference tevatron-wminus 2e5 0.005 'method: slicing'
}

test_z_matches_mcfm() {
    matches_reference tevatron-z 1e5 0.005 'method: slicing'
}

# Binning in the lepton, though in one wide bin, gives the quark of each beam its own channel.
test_merged_z_channels_equal_separate_ones() {
    with "$REFERENCE/tevatron-z.yaml" 'beams: [p, p]' 'sqrts: 7000' 'scale: mass' 'trials: 5e5' \
        'select: {mass: [66, 116], pt: {min: 20}, abseta: {max: 2.5}}' 'divide: false' \
        'bins: {y: [-1, 0, 2.5]}' 'method: slicing' >merged.yaml
    with merged.yaml 'bins: {y: [-1, 0, 2.5], eta: [-3, 3]}' >separate.yaml
    prepare merged.yaml
    compute merged.yaml >merged
    prepare separate.yaml
    compute separate.yaml --seed 2 >separate
    consistent 0.005 merged separate
}

test_other_scales_agree_with_a_variation() {
    with "$EXAMPLE/w.yaml" 'bins: {eta: [-2, 0, 2]}' 'trials: 5e5' 'method: slicing' >run.yaml
    scale_logarithms_agree run.yaml mw 0.005
}

test_w_is_free_of_smin() {
    with "$EXAMPLE/w.yaml" 'bins: {eta: [1, 2.5]}' 'trials: 2e6' 'warmup: 2e5' >run.yaml
    prepare run.yaml
    scan run.yaml 0.001 --seed 2
    scan run.yaml 0.1 --seed 3
    only_the_sum_is_stable 0.002 0.001 0.1
}

test_quarkless_jets_are_free_of_smin() {
    local TOY=$EXAMPLE/gluon-model.yaml
    with "$EXAMPLE/gluons.yaml" 'trials: 1e6' 'warmup: 2e5' >run.yaml
    prepare run.yaml
    scan run.yaml 0.1 --seed 2
    scan run.yaml 10 --seed 3
    only_the_sum_is_stable 0.01 0.1 10
}

# agrees_with_subtraction LINE...
agrees_with_subtraction() {
    local TOY=$EXAMPLE/gluon-model.yaml
    with "$EXAMPLE/gluons.yaml" 'trials: 2e6' 'warmup: 3e5' "$@" >run.yaml
    prepare run.yaml
    compute run.yaml >sliced
    same_by_subtraction run.yaml | compute --trials 4e6 >subtracted
    consistent 0.01 sliced subtracted
}

test_quarkless_jets_agree_with_subtraction() {
    agrees_with_subtraction 'bins: {y: [0, 1, 2], pt: [80, 120, 200]}'
}

test_quarkless_cone_dijets_agree_with_subtraction() {
    agrees_with_subtraction 'count: dijet' 'jets: {algorithm: midpoint, r: 0.7, rsep: 1.3}' \
        'select: {pt: {min: 40}}' 'bins: {ystar: [0, 0.5, 1.5], mass: [300, 400]}' \
        'scale: {mur: ht / 2, muf: mass / 3}'
}

run_tests
