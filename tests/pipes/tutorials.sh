#!/usr/bin/env bash
# The commands of the tutorials, exactly as they are printed.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"

fitted() {
    sed -n "/^parameters/,$ s/^  $1: {value: \(.*\)}/\1/p" best.yaml
}

follow() {
    sed -n '/^\.EX/,/^\.EE/{/^\./d;s/\\-/-/g;p}' "$TOP/man/$1" >commands
    bash -e -o pipefail commands >output 2>messages
    [[ ! -s messages ]] || fail "$(cat messages)"
}

test_the_tutorial_on_tables_draws_its_bands() {
    needs_shared
    cp "$SHARED/tables/InclusiveNJets_fnr0001midpHT_I723509_v23_fix.tab.gz" table.tab.gz
    LHAPDF_DATA_PATH=$SHARED/data/lhapdf follow unisigma-tables.7
    grep -q '</svg>' bands.svg
    grep -q '</svg>' gluon.svg
    # A member at 90% confidence lies at a chi-square of 2.7.
    awk '$1 == "total" { chi2[n++] = $2 } END { exit !(n == 2 && chi2[1] <= 2.8 && chi2[0] > 2 * chi2[1]) }' output
}

test_the_manuals_tutorial_recovers_its_model() {
    follow unisigma-tutorial.7
    { fitted alphas && fitted Cg; } | agree 1e-3 - <(printf '%s\n' 0.115 6)
    grep -q '</svg>' gluon.svg
}

test_the_glueball_is_recovered_within_its_errors() {
    cp "$TOP"/examples/glueball/{run,start,true,fit}.yaml .
    sed -n 's/^    //p' "$TOP/examples/glueball/README.md" | bash -e -o pipefail >output
    for truth in alpha0=0.25 a=-0.2 b=4; do
        awk -v name="${truth%=*}:" -v truth="${truth#*=}" -v value="$(fitted "${truth%=*}")" '
            /^    / && $1 == name && !error { error = $2 }
            END { exit !(error < 0.3 && (value - truth)^2 < 9 * error^2) }' best.yaml
    done
}

run_tests
