#!/usr/bin/env bash
# The contour rules and tolerances on real NLO streams, against NLOJet++'s own sums.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/chain.bash
. "$TOP/tests/pipes/support/chain.bash"

test_the_papers_rules_on_real_born_rows() {
    for name in tevatron hera; do
        shared_stream $name
        for rule in parabola surface; do
            through $name.born --rule $rule -n 8 | values 2>/dev/null |
                agree 1e-2 - <(column 6 "$SHARED/reference/$name-jets.events.ref.txt")
        done
    done
}

test_tolerances_are_met_on_real_streams() {
    for name in tevatron hera; do
        shared_stream $name
        for tolerance in 1e-3 1e-6; do
            mkcontour -m "$TOY" --tol $tolerance $name.born | accumulate - $name.events |
                evolve -m "$TOY" | quietly values |
                agree $tolerance - <(column 10 "$SHARED/reference/$name-jets.events.ref.txt")
        done
    done
}

run_tests
