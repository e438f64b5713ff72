#!/usr/bin/env bash
# p p and p pbar -> h X, at low statistics; see validate/hadrons.sh for more.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/jets.bash
. "$TOP/tests/pipes/support/jets.bash"
# shellcheck source=tests/pipes/support/hadrons.bash
. "$TOP/tests/pipes/support/hadrons.bash"

test_the_subtraction_does_not_matter_and_the_scale_only_at_the_next_order() {
    hadron_card 'trials: 1.5e5' 'warmup: 2e4' | mkevents | accumulate -m "$PION" >raw
    evolve -m "$PION" raw | contract -m "$PION" | awk '!/^#/ { print $2, $3 }' >standard
    hadron_card 'trials: 1.5e5' 'warmup: 2e4' 'seed: 2' 'subtraction: {soft: 0.7, beam: 0.2, jet: 3, sector: 0.6}' |
        mkevents | hadron_results "$PION" >varied
    consistent 0.02 varied standard
    paste <(scale_dependence 0.02 raw) <(scale_dependence 0.01 raw) | awk '{ print $1 / $3; print $2 / $4 }' >ratios
    agree 0.1 ratios <(printf '2\n4\n2\n4\n')
}

# Charge conjugation exchanges the beams, and so the two sides.
test_a_negative_pion_is_the_mirror_image_of_a_positive_one() {
    hadron_card 'order: lo' 'trials: 1e5' | mkevents | hadron_results "$PION" >plus
    hadron_card 'order: lo' 'trials: 1e5' 'charge: minus' | mkevents | hadron_results "$PION" | tac >minus
    consistent 0.003 minus plus
    awk 'NR == 1 { backward = $1 } END { exit !($1 > 1.02 * backward) }' plus
}

test_a_bin_of_the_absolute_rapidity_holds_both_sides_and_equals_a_cut() {
    local card=('order: lo' 'trials: 1e5' 'divide: false')
    hadron_card "${card[@]}" | sed 's/y: .-2, 0, 2./y: [-2, -1, 1, 2]/' | mkevents | hadron_results "$PION" |
        awk 'NR != 2 { sum += $1; variance += $2^2 } END { print sum, sqrt(variance) }' >sides
    hadron_card "${card[@]}" | sed 's/y: .-2, 0, 2./absy: [1, 2]/' | mkevents | hadron_results "$PION" >both
    hadron_card "${card[@]}" 'select: {abseta: [1, 2]}' | sed 's/y: .-2, 0, 2., //' | mkevents | hadron_results "$PION" >selected
    consistent 0.003 both sides
    consistent 0.003 selected sides
}

test_bad_cards_are_refused() {
    hadron_card | sed 's/\[20, 40\]/[0, 40]/' >run.yaml
    refuses 'hadrons of any pT' mkevents run.yaml
    hadron_card | sed 's/\[20, 40\]/[1000, 2000]/' >run.yaml
    refuses 'no bin can be reached' mkevents run.yaml
    hadron_card 'scale: pt / 100' >run.yaml
    refuses 'muf is 0.2 GeV' mkevents run.yaml
    hadron_card | grep -v '^proton' >run.yaml
    refuses "'proton'" mkevents run.yaml
    hadron_card >run.yaml
    refuses 'guides the sampling holds unpolarised' mkevents -m "$TOY" run.yaml
}

run_tests
