#!/usr/bin/env bash
# mkcontour: its rules, its tolerances, and what it reports.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/chain.bash
. "$TOP/tests/pipes/support/chain.bash"

lo_tevatron() {
    cached lo.events mkevents "$REFERENCE/tevatron-jets.yaml" --order lo --trials 2e4 --text
    cached lo.direct direct "$TOY" lo.events
}

test_a_folded_surface_of_8_gives_a_part_in_1000() {
    lo_tevatron
    through lo.events --rule surface -n 8 | values 2>/dev/null | agree 1e-3 - lo.direct
}

# The generator writes one of each event and its mirror image. With both, a forward bin has two peaks.
test_the_unfolded_forward_failure_is_reported() {
    lo_tevatron
    awk '/^#/ { print; next }
         $2 >= 16 { print; x = $4; $4 = $5; $5 = x; w = $9; $9 = $10; $10 = w; print }' lo.events >forward.events
    through forward.events --rule surface -n 8 --no-fold >sigma
    grep -Eq 'warning.* in bin (19|20|21) ' tuning
    warns 'measured quadrature error exceeds' values sigma | tail -n 6 >unfolded
    direct "$TOY" forward.events | tail -n 6 >expected
    holds "$(largest_error unfolded expected) > 0.3"
    through forward.events --rule surface -n 8 | values 2>/dev/null | tail -n 6 | agree 1e-3 - expected
}

test_every_rule_serves_every_stage() {
    small_run
    evolve -m "$TOY" --xmur 2 --xmuf 2 run.grid | values >expected
    for options in 'parabola -n 8' 'surface -n 8 --groups one' 'line -n 40'; do
        # shellcheck disable=SC2086 # several words
        mkcontour -m "$TOY" --tol 1e-3 --rule $options run.born 2>/dev/null |
            evolve -m "$TOY" --xmur 2 --xmuf 2 | accumulate - run.events | mergegrid |
            values --check 2>/dev/null | agree 3e-3 - expected
    done
}

test_8_nodes_serve_neighbouring_bins() {
    small_run
    warns '8 nodes reach' mkcontour -m "$TOY" -n 8 --groups one run.born >contour
    accumulate contour run.events | evolve -m "$TOY" | values | agree 1e-4 - <(direct "$TOY" run.events)
}

test_tolerances_are_met_for_f2() {
    {
        sed '/^points/q' "$REFERENCE/dis-f2.yaml"
        for x in 1e-6 1e-5 1e-3 0.03 0.3 0.6 0.75 0.85; do
            printf '  - [%s, %s]\n' $x 3.5 $x 1e4
        done
    } >f2.yaml
    mkevents f2.yaml --text >f2.events
    mkcontour -m "$TOY" --tol 1e-8 --rule line -n 2 f2.events 2>/dev/null | accumulate - f2.events |
        gridinfo --direct | column 2 >expected
    for tolerance in 1e-3 1e-4 1e-6; do
        born_rows f2.events | mkcontour -m "$TOY" --tol $tolerance | accumulate - f2.events |
            evolve -m "$TOY" | quietly values | agree $tolerance - expected
    done
}

test_a_missed_tolerance_is_never_silent() {
    small_run
    refuses 'cannot reach.*in bin [0-9]+ \(x' mkcontour --rule parabola --groups one \
        <(mkevents "$REFERENCE/dis-f2.yaml" --order lo)
    warns 'warning: 3 nodes reach .* in bin' mkcontour -m "$TOY" -n 3 run.born >contour
    accumulate contour run.events | evolve -m "$TOY" >sigma
    warns 'measured quadrature error exceeds' values sigma >rough
    direct "$TOY" run.events >expected
    holds "$(largest_error rough expected) > 1e-4"
    warns "outside the contour's range.*mkcontour" \
        contract -m <(toy_with '/ g:/s/a: -0.1/a: -1.2/') --check run.sigma >/dev/null
}

test_a_bin_without_pilot_rows_joins_a_group() {
    small_run
    awk '/^#/ || $2 != 1' run.born >pilot
    warns 'bin 1 .*no pilot rows' mkcontour -m "$TOY" pilot >contour
    accumulate contour run.events | evolve -m "$TOY" | values | agree 1e-4 - <(values run.sigma)
    refuses 'no pilot row' mkcontour <(grep '^#' pilot)
}

run_tests
