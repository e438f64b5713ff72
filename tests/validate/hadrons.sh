#!/usr/bin/env bash
# p p and p pbar -> h X at NLO, for which no other program's numbers are at hand.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/jets.bash
. "$TOP/tests/pipes/support/jets.bash"
# shellcheck source=tests/pipes/support/hadrons.bash
. "$TOP/tests/pipes/support/hadrons.bash"

# Each flavour by itself: at a fixed scale, an input that is only that flavour stays so.
by_flavour() {
    hadron_card 'fragmentation_scale: 30' 'trials: 2e6' "$@" | mkevents | accumulate >raw
    for parton in g u dbar s; do
        sed "/^  [a-z]*: *\[/d; s/q0: 5/q0: 30/; s/^pdf:/pdf: {$parton: [{norm: 1, a: 0, b: 2}]}/" "$PION" >one.yaml
        contract -m one.yaml raw | awk '!/^#/ { print $2, $3 }'
    done
}

test_the_parameters_of_the_subtraction_do_not_matter() {
    local parameters seed=1
    by_flavour >standard
    for parameters in 'soft: 1, cutoff: 1e-8' 'soft: 0.03, cutoff: 1e-4' 'beam: 2, jet: 0.1' 'beam: 0.1, jet: 4, sector: 0.5'; do
        by_flavour "subtraction: {$parameters}" "seed: $((++seed))" >varied
        consistent 0.005 varied standard
    done
}

test_the_fragmentation_scale_matters_only_at_the_next_order() {
    hadron_card 'trials: 2e6' | mkevents | accumulate -m "$PION" >raw
    paste <(scale_dependence 0.01 raw) <(scale_dependence 0.005 raw) | awk '{ print $1 / $3; print $2 / $4 }' | tee ratios
    agree 0.05 ratios <(printf '2\n4\n2\n4\n')
    # The generator's own logarithms against those that are rebuilt from the Born term.
    contract -m "$PION" --xmur 0.5 --xmuf 3 raw | awk '!/^#/ { print $2, $3 }' >varied
    hadron_card 'trials: 2e6' 'seed: 2' 'scale: {mur: pt / 2, muf: pt}' 'fragmentation_scale: 3 * pt' | mkevents |
        hadron_results "$PION" >ours
    consistent 0.005 ours varied
}

# A jet function is a distribution, so both sides are folded with the function T of narrow_jet.awk,
# as if every jet gave a hadron in that way. Three values of its pT stand for the jets' spectrum.
test_a_narrow_jet_function_gives_the_inclusive_jets() {
    local common=('beams: [p, p]' 'sqrts: 7000' 'scale: 300') awk=$TOP/tests/validate/narrow_jet.awk alphas
    alphas=$(xfx -m "$TOY" <<<'0.1 300' | column 3)
    {
        echo "theory: {kind: fragmentation, order: nlo, q0: 300, nf: 5, alphas: {value: $alphas, scale: 300}}"
        echo 'pdf:'
        printf '  %s: [{norm: 1, a: 3, b: 2}]\n' g u ubar d dbar s sbar c cbar b bbar
    } >fold.yaml
    printf '%s\n' 'process: hadrons' "${common[@]}" "proton: $TOY" 'select: {absy: [0, 1]}' 'observables: [pt]' \
        'bins: [[[99.9, 100.1]], [[199.8, 200.2]], [[399.6, 400.4]]]' >hadrons.yaml
    mkevents hadrons.yaml --trials 3e6 | hadron_results fold.yaml >partons
    mkevents hadrons.yaml --order lo --trials 1e5 | restream --text |
        awk -v task=correction -v alphas="$alphas" -v mu=300 -v r=0.2 -f "$awk" | paste partons - |
        awk '{ print $1 + $3, $2 }' | tee ours

    printf '%s\n' 'process: jets' "${common[@]}" 'jets: {algorithm: antikt, r: 0.2}' 'select: {y: {max: 1}}' \
        'divide: false' "bins: {pt: [$(awk 'BEGIN { for (k = 0; k <= 40; k++) printf "%s%.6f", k ? ", " : "", 100 * 2^(k / 8) }')]}" >jets.yaml
    mkevents jets.yaml --trials 2e7 | accumulate | contract -m "$TOY" | awk -v task=fold -f "$awk" | tee jets
    awk '$2 > 0.01 * $1 { exit 1 }' jets
    consistent 0.01 ours jets
}

run_tests
