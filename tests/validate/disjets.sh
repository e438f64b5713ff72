#!/usr/bin/env bash
# Jets in DIS at high statistics, through the whole chain.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/slicing.bash
. "$TOP/tests/pipes/support/slicing.bash"

HERA=$REFERENCE/hera-jets.yaml

test_jets_match_nlojet() {
    matches_reference hera-jets 3e5 0.005
}

dijets() {
    with "$HERA" 'count: dijet' 'trials: 1e6' 'bins: {q2: [150, 1000], pt: [7, 15, 50]}' \
        'select: {y: [0.2, 0.7], eta_lab: [-1, 2.5], pt: {min: 5}, mass: {min: 16}}' "$@"
}

test_technical_parameters_do_not_matter() {
    local parameters seed=1
    dijets >run.yaml
    prepare run.yaml
    compute run.yaml >standard
    for parameters in 'reach: 0.01, cutoff: 1e-11' 'reach: 0.3, cutoff: 1e-6'; do
        dijets "subtraction: {$parameters}" | compute --seed $((++seed)) >varied
        consistent 0.01 varied standard
    done
}

test_other_scales_agree_with_a_variation() {
    dijets >run.yaml
    scale_logarithms_agree run.yaml 'sqrt(q * pt)' 0.01
}

# run_like_fastnlo LINE...: writes sigma.
run_like_fastnlo() {
    needs_shared
    with "$HERA" 'scale: {mur: sqrt((q^2 + pt^2) / 2), muf: q}' 'trials: 3e6' "$@" >run.yaml
    prepare run.yaml
    mkevents run.yaml | accumulate contour | evolve -m "$TOY" >sigma
}

# table NAME EXPRESSION, of LO in $8 and NLO in $9. Its errors are not known; 0.3% is assumed.
table() {
    awk '!/^#/ && $6 == 1 && $7 == 1 { value = '"$2"'; print value, 0.003 * value }' \
        "$SHARED/reference/$1.ref.txt"
}

test_the_cuts_of_zeus_match_a_fastnlo_table() {
    run_like_fastnlo 'energies: {lepton: 27.5, proton: 920}' 'divide: [pt]' \
        'select: {cos_gamma_h: [-0.65, 0.65], eta_breit: [-2, 1.5]}' \
        'bins: {q2: [125, 250, 500, 1000, 2000, 5000, 100000], pt: [8, 10, 14, 18, 25, 100]}'
    contract -m "$TOY" sigma | awk '!/^#/ { print $2, $3 }' >ours
    consistent 0.015 ours <(table fnh4401_I724050 "\$9")
}

# This table holds a running electromagnetic coupling that it does not specify, so compare NLO / LO.
test_k_factors_at_low_q2_match_a_fastnlo_table() {
    run_like_fastnlo 'bins: {q2: [5, 7, 10, 15, 20, 30, 40, 100], pt: [5, 10, 15, 20, 80]}'
    contract -m "$TOY" --by term sigma | awk '!/^#/ { print $2 / $(NF - 1), $3 / $(NF - 1) }' >ours
    consistent 0.015 ours <(table fnh5201_I838435 "\$9 / \$8")
}

run_tests
