#!/usr/bin/env bash
# Raw grids in x: no contour, new contours, and the sum in x space.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/chain.bash
. "$TOP/tests/pipes/support/chain.bash"

OTHER=$REFERENCE/other-density.yaml
FORMATS=$TOP/tests/formats

# bare_run: also bare.grid, without a contour, and other.direct, the rows' sum with the other PDFs.
bare_run() {
    small_run
    cached bare.grid accumulate run.events
    cached other.direct direct "$OTHER" run.events
}

test_the_short_chain_needs_no_pilot_and_no_model_for_the_run() {
    bare_run
    evolve -m "$OTHER" bare.grid >sigma
    quietly contract -m "$OTHER" --check sigma >prediction
    column 2 prediction | agree 1e-4 - other.direct
    gridinfo --direct sigma | column 2 | agree 1e-5 - other.direct
    # The Monte Carlo errors keep their relative size.
    awk '!/^#/ { printf "%.9g\n", $3 / $2 }' prediction |
        agree 1e-4 - <(gridinfo --direct bare.grid | awk '!/^#/ { printf "%.9g\n", $3 / $2 }')
}

test_the_sum_in_x_space_matches_the_rows_and_sigma() {
    bare_run
    quietly contract -m "$OTHER" bare.grid | column 2 | agree 1e-5 - other.direct
    evolve -m "$TOY" --keep-channels --xmur 0.5 --xmuf 2 run.grid >sigma
    local by last
    for by in term channel; do
        contract -m "$TOY" --by $by sigma >expected
        contract -m "$TOY" --by $by --xmur 0.5 --xmuf 2 bare.grid >found
        last=$(awk '!/^#/ { print NF; exit }' expected)
        for n in 2 3 8 "$last"; do
            column "$n" found | agree 2e-4 - <(column "$n" expected)
        done
    done
    values --terms born bare.grid | agree 1e-5 - <(direct "$TOY" run.born)
    refuses "no term 'real'" contract -m "$TOY" --terms real bare.grid
    refuses 'give them to evolve' contract -m "$TOY" --xmur 2 run.sigma
}

test_nnlo_logarithms_in_x_space_match_sigma() {
    mkevents "$REFERENCE/dis-f2.yaml" --order nnlo | accumulate -m "$TOY" >grid
    values --xmur 2 --xmuf 1.5 grid | agree 1e-4 - <(evolve -m "$TOY" --xmur 2 --xmuf 1.5 grid | values)
}

test_a_raw_grid_takes_any_contour_that_its_lattice_supports() {
    bare_run
    mkcontour -m "$OTHER" bare.grid | accumulate - bare.grid >tuned.grid
    gridinfo tuned.grid | awk '!/^#/ && !($5 > 0 && $5 < 1e-4) { exit 1 }'
    evolve -m "$OTHER" tuned.grid | contract -m "$OTHER" | column 2 | agree 1e-4 - other.direct
    mkcontour -m "$OTHER" --tol 1e-3 --rule parabola -n 8 tuned.grid 2>/dev/null |
        evolve -m "$OTHER" | accumulate - tuned.grid >sigma
    gridinfo sigma | grep 'rule: parabola'
    contract -m "$OTHER" sigma | column 2 | agree 1e-3 - other.direct
    cat run.contour bare.grid | accumulate | evolve -m "$TOY" | values | agree 1e-6 - <(values run.sigma)

    refuses 'supports tolerances down to 0.0001.*--tol 1e-05' mkcontour --tol 1e-5 bare.grid
    refuses 'supports tolerances' accumulate <(mkcontour --tol 1e-5 run.born) bare.grid
    refuses 'without --no-fold' mkcontour --no-fold bare.grid
    refuses 'with --no-fold' accumulate run.contour <(accumulate --no-fold run.born)
    refuses 'bins are not' accumulate "$FORMATS/contour-1.txt" bare.grid
    refuses 'Sigma' mkcontour run.sigma
}

test_a_model_beyond_the_contour_is_served_by_a_new_one() {
    bare_run
    toy_with '/ g:/s/a: -0.1/a: -2.3/' >steep.yaml
    refuses 'reaches the contour' contract -m steep.yaml run.sigma
    warns 'lattice cannot follow' evolve -m steep.yaml bare.grid >/dev/null
    accumulate --tol 2e-6 run.events >fine.grid
    mkcontour -m steep.yaml --tol 1e-4 fine.grid | accumulate - fine.grid | evolve -m steep.yaml |
        quietly contract -m steep.yaml --check | column 2 |
        agree 1e-4 - <(direct steep.yaml run.events)
}

test_a_lattice_that_cannot_follow_a_model_says_so() {
    mkevents "$REFERENCE/dis-f2.yaml" --text >events
    accumulate --tol 1e-3 events >grid
    toy_with 's/b: [0-9]+/b: 18/' >steep.yaml
    warns 'lattice cannot follow the model.* in bin [0-9]+ ' contract -m steep.yaml --check grid >found
    accumulate -m steep.yaml --tol 1e-7 events | gridinfo --direct | column 2 >expected
    holds "$(largest_error <(column 2 found) expected) > 1e-3"
    warns 'lattice cannot follow' evolve -m steep.yaml grid >/dev/null
}

test_a_threshold_between_the_nodes_is_estimated() {
    sed 's/110, 150, 200, 260/5, 7/; s/1960/200/' "$REFERENCE/three-bins.yaml" >low.yaml
    mkevents low.yaml --order lo --trials 3000 --text >events
    toy_with 's/bottom: 4.5/bottom: 6/' >heavy.yaml
    accumulate -m heavy.yaml --tol 1e-6 events | quietly contract -m heavy.yaml | column 2 >exact
    accumulate --tol 1e-6 events >grid
    warns 'lattice cannot follow.*quark masses' contract -m heavy.yaml --check grid >found
    holds "$(largest_error <(column 2 found) exact) < $(column 8 found) && $(column 8 found) < 0.01"
}

test_runs_without_a_contour_merge_exactly() {
    bare_run
    awk '/^#%end/ { $3 = 700 } /^#/ || $1 < 700' run.events | accumulate >1.grid
    awk '/^#%end/ { $3 = 3300 } /^#/ || $1 >= 700' run.events >2.events
    accumulate 2.events >2.grid
    mergegrid 1.grid 2.grid >merged
    values merged | agree 1e-7 - <(values bare.grid)
    errors merged | agree 1e-7 - <(errors bare.grid)
    warns 'contour of .* is dropped' mergegrid 1.grid <(mkcontour 2.grid | accumulate - 2.grid) |
        values | agree 1e-14 - <(values merged)
    refuses 'reference models differ' mergegrid 1.grid <(accumulate -m "$OTHER" 2.events)
    refuses 'tolerances differ' mergegrid 1.grid <(accumulate --tol 1e-3 2.events)
}

# table_of COUNT: one trial, with so many values of x on each leg, in no order.
table_of() {
    sed '/^[0-9]/,$d' "$FORMATS/table-1.events"
    awk -v n="$1" 'BEGIN { srand(n); for (k = 0; k < 5 * n; k++)
        print 0, 0, 0, 0.9 ^ (1 + int(rand() * n) * 60 / n), 0.9 ^ (1 + int(rand() * n) * 60 / n), 55, 55, rand() }'
    echo '#%end trials 1'
}

test_a_table_is_summed_at_its_own_nodes_unless_they_are_many() {
    local count
    for count in 3 40 120 300; do
        table_of $count >events
        accumulate --tol 1e-3 events >grid
        accumulate -m "$OTHER" --tol 1e-8 events | gridinfo --direct | column 2 >expected
        contract -m "$OTHER" grid | column 2 >found
        holds "$(largest_error found expected) $( ((count <= 128)) && echo '< 2e-6' || echo '< 1e-3')"
        evolve -m "$OTHER" grid | contract -m "$OTHER" | column 2 | agree 1e-3 - expected
        accumulate events >grid
        values --xmuf 2 grid | agree 1e-4 - <(evolve -m "$TOY" --xmuf 2 grid | values)
        restream --text grid | restream --binary | cmp - grid
    done
}

test_tables_merge_whatever_their_nodes() {
    table_of 5 | accumulate >1.grid
    table_of 5 | awk '!/^#/ { $8 *= 3 } 1' | accumulate >2.grid
    table_of 7 | accumulate >3.grid
    table_of 300 | accumulate >4.grid
    for n in 1 2 3 4; do values $n.grid; done | awk '{ sum += $1 } END { printf "%.12g\n", sum / 4 }' >expected
    mergegrid ./?.grid 2>/dev/null >merged
    values merged | agree 1e-9 - expected
    evolve -m "$TOY" merged | values | agree 1e-4 - expected
}

test_format_1_merges_with_a_new_run_of_its_contour() {
    awk '!/^#/ { for (i = 8; i <= NF; i++) $i *= 3 } 1' "$FORMATS/chain-1.events" >triple.events
    accumulate "$FORMATS/contour-1.txt" triple.events >new.grid
    evolve -m "$TOY" "$FORMATS/grid-1.bin" | values | awk '{ printf "%.12g\n", 2 * $1 }' >expected
    mergegrid "$FORMATS/grid-1.bin" new.grid | evolve -m "$TOY" | values | agree 1e-6 - expected
    mergegrid new.grid "$FORMATS/grid-1.bin" | evolve -m "$TOY" | values | agree 1e-6 - expected
    refuses 'format 1 merges only' mergegrid "$FORMATS/grid-1.bin" <(accumulate triple.events)
    refuses 'format 1' mkcontour "$FORMATS/grid-1.bin"
}

test_format_2_opens_and_damage_is_refused() {
    local grid=$FORMATS/grid-2.bin size place
    # Its first bin lies on the lattice, and its second is a table's.
    values "$grid" | agree 1e-5 - <(direct "$TOY" "$FORMATS/chain-1.events" && direct "$TOY" "$FORMATS/table-1.events")
    evolve -m "$TOY" "$grid" | values | agree 1e-4 - <(values "$grid")
    restream --text "$grid" | restream --binary | cmp - "$grid"
    size=$(wc -c <"$grid")
    for place in 20 $((size / 2)) $((size - 100)) $((size - 3)); do
        head -c "$place" "$grid" >cut.grid
        refuses . contract -m "$TOY" cut.grid
        { cat cut.grid && printf '\x55' && tail -c +$((place + 2)) "$grid"; } >changed.grid
        refuses . contract -m "$TOY" changed.grid
    done
}

run_tests
