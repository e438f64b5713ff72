#!/usr/bin/env bash
# contract --parameters: derivatives, refusals and double precision.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"

set_up() {
    sed 's/norm: 1.7, a: -0.1/norm: A, a: B/; s/value: 0.35/value: as/' "$TOY" >model.yaml
    echo 'parameters: {A: 1.7, B: -0.1, as: 0.35, idle: {value: 1, fixed: true}}' >>model.yaml
    mkevents <<<'{process: dis, quantity: f2, exchange: photon, points: [[0.001, 10], [0.1, 100]]}' | accumulate >raw
    evolve -m model.yaml --alphas-range 0.11:0.13 raw >sigma
}

# slopes OPTION...: by B and by as, from differences with scipy's default step.
slopes() {
    printf '%s\n' 'B as' '-0.1 0.35' '-0.099999985 0.35' '-0.1 0.350000015' |
        contract -m model.yaml --parameters - "$@" |
        awk '/^#%unisigma/ { row++ } !/^#/ { if (row == 1) first[$1] = $2; else print ($2 - first[$1]) / 1.5e-8 }'
}

test_derivatives_are_the_slopes_of_the_smooth_values() {
    set_up
    printf 'B as\n-0.1 0.35\n' | contract -m model.yaml --parameters - --derivatives sigma >answer
    contains 'd/dB, d/das]' <answer
    cat <(column 8 answer) <(column 9 answer) >analytic
    slopes --double sigma | agree 1e-4 - analytic
    if slopes sigma | agree 1e-2 - analytic &>/dev/null; then fail "single precision has no noise"; fi
    contract -m model.yaml --derivatives sigma >all
    contains 'd/dA, d/dB, d/das]' <all
    cat <(column 9 all) <(column 10 all) | agree 1e-12 - analytic
}

test_derivatives_pass_through_several_grids_and_derived_bins() {
    set_up
    echo 'ratio: [{input: 1, bins: 0}, {input: 2, bins: 1}]' >ratio.yaml
    printf 'B as\n-0.1 0.35\n' | contract -m model.yaml --parameters - --derivatives --derive ratio.yaml sigma sigma |
        awk '!/^#/ { print $(NF - 1); print $NF }' >analytic
    slopes --double --derive ratio.yaml sigma sigma | agree 1e-4 - analytic
}

test_a_refused_row_is_answered_and_the_next_is_served() {
    set_up
    printf '%s\n' 'as B' '0.35 -0.1' '30 -0.1' 'nan 0' '0.35 -5' '0.35 -0.1' >rows
    contract -m model.yaml --parameters rows --keep-going sigma >answers
    [[ $(awk '/^#%unisigma/ { printf "%s ", $2 }' answers) == 'prediction refused refused refused prediction ' ]]
    [[ $(grep -c '^#%end' answers) == 5 ]]
    contains 'above the stored range, 0.11 to 0.13' <answers
    column 2 answers | tail -n 2 | cmp - <(column 2 answers | sed 2q)
    sed 2d rows >bad
    refuses 'bad:2: .*above the stored range' contract -m model.yaml --parameters bad sigma
}

test_mistakes_of_the_driver_still_end_the_command() {
    set_up
    refuses '1 values for 2' contract -m model.yaml --parameters - --keep-going sigma <<<$'A B\n1'
    refuses "fixes 'idle'" contract -m model.yaml --parameters - --derivatives sigma <<<$'idle\n1'
    refuses 'derivatives need Sigma' contract -m model.yaml --derivatives raw
}

run_tests
