#!/usr/bin/env bash
# Raw grids summed with LHAPDF sets.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/chain.bash
. "$TOP/tests/pipes/support/chain.bash"

# own_set: model.yaml, at NNLO with one pair of Hessian members, and the set `own` made from it.
own_set() {
    {
        toy_with 's/order: nlo/order: nnlo/; / g:/s/b: 5/b: Cg/'
        echo 'parameters: {Cg: 5}'
        echo 'members: {kind: hessian, tolerance: 1, parameters: [Cg], values: [[5.3], [4.8]]}'
    } >model.yaml
    [[ -d $CACHE/own ]] || tolhapdf -m model.yaml --x-min 1e-6 --q-max 3000 "$CACHE/own"
    cp -r "$CACHE/own" own
}

# same_with_set GRID OPTION...
same_with_set() {
    quietly contract --lhapdf own "$@" | column 2 | agree 3e-4 - <(contract -m model.yaml "$@" | column 2)
}

test_ct18_on_the_star_table_matches_lhapdf() {
    needs_shared
    local reference=$SHARED/reference/ct18-star-jets.txt n
    accumulate "$SHARED/events/InclusiveNJets_fnr0001midpHT_I723509_v23_fix.events.gz" >grid
    LHAPDF_DATA_PATH=/nowhere:$SHARED/data/lhapdf quietly band --lhapdf CT18NNLO --all grid >found
    n=$(awk '!/^#/ { print NF; exit }' found)
    column 2 found | agree 2e-4 - <(column 2 "$reference")
    column $((n - 57)) found | agree 2e-4 - <(column 5 "$reference")
    column "$n" found | agree 2e-4 - <(column 6 "$reference")
    awk -v n="$n" '!/^#/ { print $(n - 58) - $(n - 59) }' found |
        agree 0.01 - <(awk '!/^#/ { print $4 - $3 }' "$reference")
    contract --lhapdf "$SHARED/data/lhapdf/CT18NNLO/58" grid | column 2 | agree 1e-12 - <(column "$n" found)
}

# The stream's own sum with CT18 is the reference, so nothing but rounding may be lost.
test_a_table_keeps_its_own_nodes() {
    needs_shared
    zcat "$SHARED/events/InclusiveNJets_fnr0001midpHT_I723509_v23_fix.events.gz" |
        sed 's/^# terms:/# scales: exact\n&/' | accumulate >grid
    quietly contract --lhapdf "$SHARED/data/lhapdf/CT18NNLO" grid | column 2 |
        agree 1e-7 - <(column 2 "$SHARED/reference/ct18-star-jets.txt")
}

test_xfx_tabulates_a_set_with_its_band() {
    own_set
    printf '%s\n' '1e-3 10' '0.3 100' >points
    local n
    xfx -m model.yaml --band -p g,uv points >expected
    xfx --lhapdf own --band -p g,uv points >found
    for n in 3 4 5 8 9; do
        column $n found | agree 2e-4 - <(column $n expected)
    done
    xfx --lhapdf own/2 -p g points | column 4 | agree 2e-4 - <(xfx -m model.yaml --member 2 -p g points | column 4)
    xfx --lhapdf own --band -q 10 -p g | plotfit | contains '</svg>'
    echo '1e-7 10' >>points
    refuses 'points:3: x = 1e-07 .*outside the range of own' xfx --lhapdf own points
}

test_our_own_set_gives_the_models_predictions_through_kernels() {
    own_set
    mkevents "$REFERENCE/dis-f2.yaml" --order nnlo | accumulate >dis.grid
    same_with_set dis.grid
    same_with_set dis.grid --xmur 2 --xmuf 2
    sed 's/^order:.*/order: nnlo\nscheme: fonll-c\nmasses: {charm: sqrt(2), bottom: 4.5}/' "$REFERENCE/dis-f2.yaml" |
        mkevents | accumulate >fonll.grid
    same_with_set fonll.grid
    mkevents "$REFERENCE/three-bins.yaml" --trials 4000 | accumulate >jets.grid
    same_with_set jets.grid
    same_with_set jets.grid --xmur 2 --xmuf 0.5
    mkevents "$REFERENCE/tevatron-wplus.yaml" --trials 4000 | accumulate >w.grid
    same_with_set w.grid
}

test_bands_agree_between_the_set_the_model_and_sigma() {
    own_set
    mkevents "$REFERENCE/three-bins.yaml" --trials 2000 | accumulate -m model.yaml >grid
    widths() { band "$@" | awk '!/^#/ { print $NF - $2; print $2 - $(NF - 1) }'; }
    evolve -m model.yaml grid | widths -m model.yaml >expected
    widths -m model.yaml grid | agree 2e-3 - expected
    widths --lhapdf own grid | agree 2e-3 - expected
    band --lhapdf own/1 --scales --all grid | awk '!/^#/ { print $NF }' |
        agree 1e-12 - <(contract --lhapdf own/1 --xmuf 0.5 grid | column 2)
    (mkdir elsewhere && cd elsewhere && LHAPDF_DATA_PATH=.. contract --lhapdf own/ ../grid >/dev/null)
    refuses 'name the set alone' band --lhapdf own/1 grid
}

test_a_bin_beyond_the_sets_range_is_named() {
    own_set
    local point
    for point in '1e-7, 10' '0.01, 1.9' '0.01, 1e8'; do
        { sed '/^points/q' "$REFERENCE/dis-f2.yaml" && printf '  - [%s]\n' '0.1, 10' "$point"; } >run.yaml
        mkevents run.yaml | accumulate >grid
        warns '1 of 2 bins reach beyond the range of own.*bin 1 ' contract --lhapdf own grid >found
        column 2 found | agree 0.1 - <(contract -m model.yaml grid | column 2)
    done

    # Far below the lowest scale, every PDF falls like Q^2 to the power 1 + (slope - 1) Q^2 / Qmin^2.
    tolhapdf -m model.yaml --q-min 4 --q-max 10 high
    sed '/^points/q' "$REFERENCE/dis-f2.yaml" >run.yaml
    printf '  - [0.01, %s]\n' 16.000001 16.16 4 >>run.yaml
    mkevents run.yaml --order lo | accumulate | contract --lhapdf high 2>/dev/null | column 2 | paste -s >found
    awk '{ print $1 * 0.25^(0.75 + 0.25 * ($2 / $1 - 1) / 0.01) }' found | agree 0.01 - <(column 3 found)
}

test_faulty_members_and_grids_are_refused_by_name() {
    own_set
    mkevents "$REFERENCE/dis-f2.yaml" --order lo | accumulate >grid
    refuses 'needs the raw grid' contract --lhapdf own "$TOP/tests/formats/sigma-1.bin"
    refuses 'needs a raw grid' band --lhapdf own "$TOP/tests/formats/sigma-1.bin"
    refuses 'own' contract --lhapdf own/3 grid
    head -c 20000 "$CACHE/own/own_0002.dat" >own/own_0002.dat
    refuses 'own_0002' band --lhapdf own grid
    sed 's/^PdfType: .*/PdfType: replica/' "$CACHE/own/own_0002.dat" >own/own_0002.dat
    refuses 'own_0002' band --lhapdf own grid
    rm own/own_0002.dat
    refuses 'own_0002' band --lhapdf own grid
}

run_tests
