#!/usr/bin/env bash
# What mkevents does for every process: seeds, threads, states, time limits and cards.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"

CARD=$TOP/tests/formats/sampling-1.yaml
STATE=$TOP/tests/formats/sampling-1.txt

rows() {
    mkevents --text "$@" | grep -v '^#'
}

# card KEY: VALUE...: writes run.yaml, which is the small card with these keys replaced or added.
card() {
    local line
    cp "$CARD" run.yaml
    for line; do
        sed -i "/^${line%%:*}:/d" run.yaml
        [[ $line == *: ]] || echo "$line" >>run.yaml
    done
}

refuses_card() {
    local pattern=$1
    shift
    card "$@"
    refuses "run.yaml.*$pattern" mkevents run.yaml
}

test_threads_do_not_change_the_bytes() {
    card 'order: nlo' 'trials: 6000'
    OMP_NUM_THREADS=1 mkevents run.yaml >one
    OMP_NUM_THREADS=3 mkevents run.yaml >three
    cmp one three
}

test_seeds_share_no_events_and_longer_runs_extend_shorter_ones() {
    rows "$CARD" --sampling "$STATE" --seed 1 >first
    rows "$CARD" --sampling "$STATE" --seed 4294967297 >second
    rows "$CARD" --sampling "$STATE" --seed 1 --trials 1500 >short
    (($(wc -l <short) > 500))
    head -n "$(wc -l <short)" first | cmp - short
    [[ -z $(sort <(column 4 first | uniq) <(column 4 second | uniq) | uniq -d) ]]
}

test_a_shared_state_gives_the_events_of_a_warm_up() {
    card 'order: nlo'
    mkevents run.yaml --adapt --seed 9 >state
    rows run.yaml --seed 5 >adapted
    rows run.yaml --seed 5 --sampling state | cmp - adapted
    rows run.yaml --order lo --sampling state >born
    [[ $(column 3 born | sort -u) == 0 ]]
}

test_states_that_do_not_fit_are_refused() {
    refuses "lacks the integrand 'virtual'" mkevents "$CARD" --order nlo --sampling "$STATE"
    sed '$d' "$STATE" >state
    refuses 'end' mkevents "$CARD" --sampling state
    sed 's/^0 /0.5 /' "$STATE" >state
    refuses 'does not ascend' mkevents "$CARD" --sampling state
    card 'process: dijets'
    refuses 'for the process jets' mkevents run.yaml --sampling "$STATE"
    card 'sqrts: 1800'
    mkevents run.yaml --sampling "$STATE" 2>notice >events
    grep -q 'another card' notice
}

test_a_time_limit_ends_the_stream_properly() {
    local trials
    mkevents "$CARD" --sampling "$STATE" --time-limit 0.01 | restream --text >events
    trials=$(sed -n 's/^#%end trials //p' events)
    rows "$CARD" --sampling "$STATE" --trials "$trials" | cmp - <(grep -v '^#' events)
    mkevents "$CARD" --sampling "$STATE" --time-limit 1:00:00 --trials 50 --text >events
    [[ $(tail -n 1 events) == '#%end trials 50' ]]
}

test_the_header_tells_where_the_events_came_from() {
    mkevents "$CARD" --sampling "$STATE" --seed 77 --trials 9 --text >events
    grep -q '^#   - .*mkevents .*--seed 77' events
    grep -q '^#   - .*card {process: jets,' events
    grep -q '^#   - .*order lo, seed 77' events
}

test_the_cards_trials_belong_to_its_own_order() {
    card 'order: nlo' 'trials: 1e12'
    mkevents run.yaml --order lo --sampling "$STATE" 2>/dev/null >events
    [[ $(tail -n 1 events) == *'#%end trials 80000'* ]]
}

test_bins_come_from_a_data_file() {
    cat >jets.yaml <<'END'
independent_variables:
- header: {name: PT, units: GEV}
  values: [{low: 40, high: 60}, {low: 60, high: 80}, {low: 80, high: 110}]
- header: {name: ABS(YRAP)}
  values: [{low: 0, high: 0.8}, {low: 0, high: 0.8}, {low: 0, high: 0.8}]
dependent_variables:
- header: {name: D2SIG/DPT/DY, units: PB/GEV}
  values:
  - {value: 3e4, errors: [{symerror: 900, label: stat}]}
  - {value: 4400, errors: [{symerror: 90, label: stat}]}
  - {value: 780, errors: [{symerror: 9, label: stat}]}
END
    card 'bins:' 'data: jets.yaml' 'cuts: pt>=60'
    rows run.yaml | cmp - <(rows "$CARD")
    sed -i 's,PB/GEV,PB,' jets.yaml
    refuses 'the data are in .*divide' mkevents run.yaml
}

test_a_data_file_that_only_numbers_its_ranges_is_refused() {
    cat >jets.yaml <<'END'
independent_variables:
- header: {name: PT}
  values: [{low: 60, high: 80}, {low: 60, high: 80}]
- header: {name: EtaBinNumber}
  values: [{value: 1}, {value: 2}]
dependent_variables:
- header: {name: SIGMA}
  values: [{value: 44, errors: [{symerror: 1}]}, {value: 33, errors: [{symerror: 1}]}]
END
    refuses_card "differ only in 'EtaBinNumber'" 'bins:' 'data: jets.yaml'
}

test_mistakes_in_a_card_are_named() {
    refuses_card 'jets' 'process: jet'
    refuses_card 'sqrts' 'sqrt: 1960'
    refuses_card 'in GeV' 'sqrts: 1.96'
    refuses_card 'two beams' 'beams: [p]'
    refuses_card 'no order nnlo' 'order: nnlo'
    refuses_card 'ascending' 'bins: {pt: [80, 60]}'
    refuses_card 'no width' 'bins: {pt: [60, 60]}'
    refuses_card "no observable 'mass'" 'bins: {mass: [60, 80]}'
    refuses_card 'absolute value' 'bins: {pt: [60, 80], y: [-1, 0]}'
    refuses_card 'no names' 'bins: [[[60, 80]]]'
    refuses_card 'either' 'bins:'
    refuses_card 'no finite cross section' 'bins: {pt: [0, 80]}'
    refuses_card 'third jet' 'process: threejets'
    refuses_card 'second jet' 'process: dijets' 'select: {y: {max: 2}}' 'bins: {ptmax: [90, 99]}'
    refuses_card 'from 0.05' 'jets: {algorithm: kt, r: 0.001}'
    refuses_card 'cannot be made' 'bins: {pt: [1000, 2000]}'
    refuses_card 'reached any bin' 'bins: {pt: [900, 950], y: [3, 4]}'
    refuses_card 'cannot be given in' 'unit: nb'
    refuses_card 'rsep belongs' 'jets: {algorithm: kt, r: 1, rsep: 1.3}'
    refuses_card 'ptmax' 'scale: ptmx'
    refuses_card 'stays positive' 'scale: pt - 70'
    refuses_card '10000 bins' "bins: {y: [$(seq -s, 0 101)], pt: [$(seq -s, 60 161)]}"
    refuses_card 'overlap' "bins: [$(printf '{pt: [60, %d]},' {61..77})]"
}

test_wrong_usage_has_status_2() {
    local options status
    for options in '--time-limit soon' '--time-limit 0' '--order best' '--seed -1' \
        '--adapt --sampling x'; do
        status=0
        # shellcheck disable=SC2086 # several words
        mkevents "$CARD" $options >events 2>message || status=$?
        [[ $status == 2 && -s message && ! -s events ]] || fail "$options: status $status"
    done
}

run_tests
