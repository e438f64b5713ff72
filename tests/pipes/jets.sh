#!/usr/bin/env bash
# Jets in hadron collisions through the whole chain; tests/validate/jets.sh has the long versions.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/jets.bash
. "$TOP/tests/pipes/support/jets.bash"

# Bins 5 and 13 of the reference.
two_bins() {
    sed '/^bins:/,$d' "$REFERENCE/tevatron-jets.yaml"
    echo 'bins: {y: [0, 0.8, 1.6], pt: [260, 330]}'
    echo 'trials: {lo: 1e4, nlo: 1.5e5}'
    echo 'warmup: {lo: 1e4, nlo: 4e4}'
}

test_lo_matches_the_reference() {
    prepare "$REFERENCE/tevatron-jets.yaml" --tol 1e-3
    compute "$REFERENCE/tevatron-jets.yaml" --order lo --seed 2 >ours
    consistent 0.02 ours <(tevatron_reference lo)
}

test_nlo_matches_the_reference_for_any_technical_parameters() {
    two_bins >run.yaml
    tevatron_reference nlo | sed -n '6p; 14p' >expected
    prepare run.yaml --tol 1e-3
    compute run.yaml >ours
    consistent 0.02 ours expected
    echo 'subtraction: {soft: 0.03, beam: 8, jet: 0.3, sector: 0.7, cutoff: 1e-4}' >>run.yaml
    compute run.yaml --seed 2 >ours
    consistent 0.03 ours expected
}

test_quarkless_qcd_has_gluons_only() {
    two_bins >run.yaml
    echo 'nf: 0' >>run.yaml
    mkevents run.yaml --order lo --trials 100 --text >events
    grep -q '^# nf: 0' events
    [[ $(awk '!/^#/ { print NF }' events | sort -u) == 8 ]]
}

run_tests
