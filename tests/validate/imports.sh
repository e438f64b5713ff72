#!/usr/bin/env bash
# Published fastNLO tables and PineAPPL grids through the whole chain, with default settings.
source tests/harness.bash

# fold TABLE OPTION...: makes table.sigma.
fold() {
    fromfastnlo "$@" >table.events 2>notices
    mkcontour -m "$TOY" table.events | evolve -m "$TOY" | accumulate - table.events >table.sigma
}

# compare REFERENCE XMUR XMUF: at LO and NLO, in the bins that the reference has for these factors.
compare() {
    contract -m "$TOY" --terms born table.sigma | column 2 >lo
    contract -m "$TOY" table.sigma | column 2 | paste lo - >found
    awk -v r="$2" -v f="$3" -v name="${1##*/}" '
        function miss(value, wanted) { return sqrt((value / wanted - 1)^2) }
        NR == FNR { lo[NR - 1] = $1; nlo[NR - 1] = $2; next }
        /^#/ || $6 != r || $7 != f { next }
        { rows++; if (miss(lo[$1], $8) > worst) worst = miss(lo[$1], $8) }
        miss(nlo[$1], $9) > worst { worst = miss(nlo[$1], $9) }
        END { printf "%s (%s, %s): worst of %d bins %.1e\n", name, r, f, rows, worst
              exit !(rows > 0 && worst <= 1e-4) }' found "$1"
}

test_fastnlo_tables_at_every_stored_variation() {
    needs_shared
    local table reference xmur xmuf misses=0
    for table in "$SHARED"/tables/*.tab.gz; do
        reference=$SHARED/reference/$(basename "$table" .tab.gz).ref.txt
        while read -r xmur xmuf; do
            fold "$table" --xmur "$xmur" --xmuf "$xmuf"
            compare "$reference" "$xmur" "$xmuf" || misses=$((misses + 1))
        done < <(awk '!/^#/ { print $6, $7 }' "$reference" | sort -u)
    done
    ((misses == 0))
}

# matches_comment PATTERN REFERENCE: the values of table.sigma are those in that line of its header.
matches_comment() {
    contract -m "$TOY" table.sigma | column 2 >found
    agree 1e-4 found <(grep -F "$1" "$2" | sed 's/.*: //' | tr -s ' ' '\n')
}

test_fastnlo_scale_choices() {
    needs_shared
    local table reference
    for table in "$SHARED"/tables/fnh*.tab.gz; do
        reference=$SHARED/reference/$(basename "$table" .tab.gz).ref.txt
        fold "$table" --mur Scale2 --muf Scale2
        matches_comment 'muR = muF = pT:' "$reference"
        fold "$table" --muf QuadraticMean
        matches_comment 'muR = muF = sqrt' "$reference"
    done
}

test_fastnlo_threshold_terms() {
    needs_shared
    fold "$SHARED/tables/fnl1014_I902309_2-2.tab.gz" --threshold
    matches_comment 'LO+NLO+threshold' "$SHARED/reference/fnl1014_I902309_2-2.ref.txt"
    mkcontour -m "$TOY" table.events | accumulate - table.events >table.grid
    refuses 'threshold' evolve -m "$TOY" --xmur 2 table.grid
}

test_fastnlo_normalised_table_integrates_to_one() {
    needs_shared
    local table=$SHARED/tables/InclusiveNJetEvents_fnl5662i_v23_fix_norm_1-12.tab.gz
    fold "$table"
    fromfastnlo --normalisation "$table" >card.yaml
    contract -m "$TOY" --derive card.yaml table.sigma |
        awk '!/^#/ { sum += $2 * ($5 - $4) } END { printf "%.9f\n", sum }' >found
    agree 1e-7 found <(echo 1)
}

pineappl() {
    python3 -c 'import pineappl' 2>/dev/null || skip "needs the Python package pineappl"
    python3 -B "$TOP/tests/pipes/imports/grids.py" "$@"
}

test_pineappl_made_up_grid() {
    pineappl chain "$TOY"
}

test_pineappl_published_grids() {
    needs_shared
    local grid
    for grid in "$SHARED"/data/grids/pineappl/{,fktable/}*.lz4; do
        pineappl chain "$TOY" "$grid"
    done
}

run_tests
