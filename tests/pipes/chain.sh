#!/usr/bin/env bash
# accumulate, evolve and contract against real NLO streams and direct sums.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/chain.bash
. "$TOP/tests/pipes/support/chain.bash"

check_shared_stream() {
    local reference=$SHARED/reference/$1-jets.events.ref.txt other=$REFERENCE/other-density.yaml
    shared_stream "$1"
    mkcontour -m "$TOY" "$1.born" >contour
    column 2 contour | paste <(column 1 contour) - | sort | uniq -c | awk '$1 > 16 { exit 1 }'
    accumulate contour "$1.events" | evolve -m "$TOY" >sigma
    quietly values sigma | agree 1e-4 - <(column 10 "$reference")
    errors sigma | agree 1e-3 - <(column 11 "$reference")
    values --terms born sigma | agree 1e-4 - <(column 6 "$reference")
    errors --terms nlo sigma 2>/dev/null | agree 1e-2 - <(column 9 "$reference")
    mkcontour -m "$other" --rule line -n 2 "$1.born" 2>/dev/null | accumulate - "$1.events" |
        gridinfo --direct | column 2 >expected
    quietly contract -m "$other" --check sigma | column 2 | agree 3e-4 - expected
}

test_tevatron_stream_matches_nlojet() {
    check_shared_stream tevatron
}

test_hera_stream_matches_nlojet() {
    check_shared_stream hera
}

# The stream's formula in awk, with densities from xfx: nothing here is shared with accumulate.
test_rows_follow_the_formula() {
    cat >events <<'EOF'
#%unisigma events 1
# beams: [p, pbar]
# observables: [x]
# bins: [[[0, 1]]]
# terms: [{name: born, alphas: 2}]
# channels: [[[2, -1, 1.5]], [[21, 3, 1], [-2, 21, 2]]]
0 0 0 0.3 0.02 30 50 2 0.1
0 0 0 0.05 0.2 4.5 4.5 1 -0.3
2 0 0 0.1 0.4 200 3 7 1
2 0 0 1 0.4 20 20 1e9 1e9
#%end trials 4
EOF
    awk '!/^#/ && $4 < 1 { print $4, $7; print $5, $7; print 0.5, $6 }' events | xfx -m "$TOY" |
        grep -v '^#' | paste - - - | paste - <(awk '!/^#/ && $4 < 1 { print $8, $9 }' events) |
        awk '{ sum += $31^2 / ($1 * $15) * ($43 * 1.5 * $11 * $24 + $44 * ($9 * $20 + 2 * $7 * $23)) }
             END { printf "%.12g\n", sum / 4 }' >expected
    for folding in "" --no-fold; do
        mkcontour -m "$TOY" --tol 1e-6 $folding events | accumulate - events | evolve -m "$TOY" |
            values | agree 1e-6 - expected
    done
}

test_accumulate_and_evolve_commute() {
    small_run
    evolve -m "$TOY" run.contour | accumulate - run.events | mergegrid | values >first
    values run.sigma | agree 1e-12 - first
}

test_threads_and_text_change_nothing() {
    small_run
    accumulate --threads 2 run.contour run.events | cmp - run.grid
    accumulate --text run.contour run.events | restream --binary | cmp - run.grid
    restream --text run.sigma | restream --binary | cmp - run.sigma
    cat run.contour run.events | accumulate - | evolve -m "$TOY" | values | cmp - <(values run.sigma)
}

test_another_theory_can_be_folded_in() {
    small_run
    toy_with 's/order: nlo/order: lo/; s/q0: [0-9.]+/q0: 1.6/; s/value: 0.35/value: 0.33/' >other.yaml
    evolve -m other.yaml run.grid | quietly contract -m other.yaml | column 2 |
        agree 1e-4 - <(direct other.yaml run.events)
}

test_parts_add_up() {
    small_run
    contract -m "$TOY" --by term run.sigma >terms
    grep -q 'born, nlo' terms
    column 8 terms | agree 1e-12 - <(values --terms born run.sigma)
    awk '!/^#/ { printf "%.9g\n", $8 + $9 }' terms | agree 1e-6 - <(column 2 terms)
    evolve -m "$TOY" --keep-channels run.grid | contract -m "$TOY" --by channel >channels
    awk '!/^#/ { s = 0; for (i = 8; i <= NF; i++) s += $i; printf "%.9g\n", s }' channels |
        agree 1e-6 - <(column 2 terms)
    awk '!/^#/ { for (i = 9; i <= NF; i++) $i = 0 } 1' run.events >first-channel.events
    column 8 channels | agree 1e-4 - <(direct "$TOY" first-channel.events)
    refuses keep-channels contract -m "$TOY" --by channel run.sigma
    refuses "no term 'real'.*born nlo" contract -m "$TOY" --terms born,real run.sigma
}

test_an_outside_minimiser_gets_each_answer_at_once() {
    small_run
    local other=$REFERENCE/other-density.yaml line
    coproc contract -m "$other" --parameters - run.sigma
    printf 'Euv Cg\n12 6\n' >&"${COPROC[1]}"
    while read -r -t 60 line && [[ $line != '#%end'* ]]; do
        echo "$line"
    done <&"${COPROC[0]}" >answer
    kill "$COPROC_PID"
    sed 's/Cg: 7.5/Cg: 6/; s/Euv: 13.4/Euv: 12/' "$other" >moved.yaml
    contract -m moved.yaml run.sigma | column 2 | agree 1e-12 - <(column 2 answer)
    refuses "nearest is 'Euv'" contract -m "$other" --parameters - run.sigma <<<'Evu'
    refuses ':2: .*1 values for 2' contract -m "$other" --parameters - run.sigma <<<$'Euv Cg\n1'
}

test_bad_streams_are_refused() {
    small_run
    : >empty
    head -n -1 run.events >cut.events
    head -n -3 run.contour >cut.contour
    head -c -100 run.grid >cut.grid
    refuses 'empty' mkcontour empty
    refuses 'end|cut|truncat' mkcontour cut.events
    refuses 'end|cut|truncat' accumulate run.contour cut.events
    refuses 'end|cut|truncat' accumulate cut.contour run.events
    refuses 'end|cut|truncat' evolve -m "$TOY" cut.grid
    refuses 'contour' accumulate run.events run.contour
    refuses 'grid' mergegrid run.contour
    refuses 'raw grid of format 1.*evolve' contract -m "$TOY" "$TOP/tests/formats/grid-1.bin"
    refuses 'already' evolve -m "$TOY" run.sigma
    refuses 'bins are not' accumulate run.contour <(sed 's/\[110, 150\]/[100, 150]/' run.events)
    refuses 'beams' accumulate run.contour <(sed 's/p, pbar/p, p/' run.events)
    refuses 'scale of 0.1 GeV' accumulate run.contour <(awk '!/^#/ { $7 = 0.1 } 1' run.events)
    refuses 'overflow' accumulate run.contour <(awk '!/^#/ { $8 = 1e300 } 1' run.events)
}

test_other_models_are_refused() {
    small_run
    refuses 'theory.*order is lo' contract -m <(toy_with 's/order: nlo/order: lo/') run.sigma
    refuses 'theory.*alphas' contract -m <(toy_with 's/value: 0.35/value: 0.3501/') run.sigma
    refuses 'theory.*bottom' contract -m <(toy_with 's/bottom: 4.5/bottom: 4.75/') run.sigma
    refuses 'theory.*q0' contract -m <(toy_with 's/q0: [0-9.]+/q0: 1.3/') run.sigma
    refuses 'pole.*mkcontour' contract -m <(toy_with '/ g:/s/a: -0.1/a: -6/') run.sigma
}

test_summary_shows_the_run() {
    small_run
    gridinfo run.sigma >summary
    grep -q 'terms: \[born, nlo\], channels: 7, bins: 3, runs: 1, trials: 4000' summary
    grep -q 'mkevents.*three-bins' summary
    column 3 summary | agree 1e-4 - <(values run.sigma)
}

test_files_of_version_1_open() {
    local formats=$TOP/tests/formats
    accumulate "$formats/contour-1.txt" "$formats/chain-1.events" | gridinfo --direct | column 2 >expected
    evolve -m "$TOY" "$formats/grid-1.bin" | values | agree 1e-4 - expected
    for file in sigma-1.bin sigma-1.txt sigma-full-1.bin; do
        quietly values --check "$formats/$file" | agree 1e-4 - expected
    done
}

run_tests
