#!/usr/bin/env bash
# fromfastnlo and frompineappl on made-up tables. tests/validate/imports.sh has the published ones.
source tests/harness.bash

fastnlo() {
    command -v python3 >/dev/null || skip "needs python3"
    python3 -B "$TOP/tests/pipes/imports/fastnlo.py" "$@"
}

pineappl() {
    python3 -c 'import pineappl' 2>/dev/null || skip "needs the Python package pineappl"
    OPENBLAS_NUM_THREADS=1 python3 -B "$TOP/tests/pipes/imports/grids.py" "$@"
}

test_fastnlo_subprocesses() { fastnlo subprocesses; }
test_fastnlo_flexible_scales() { fastnlo flexible_scales; }
test_fastnlo_rebuilt_nnlo_logarithms() { fastnlo rebuilt_nnlo_logarithms; }
test_fastnlo_extra_blocks() { fastnlo extra_blocks; }
test_fastnlo_refusals() { fastnlo refusals; }
test_fastnlo_newer_versions() { fastnlo newer_versions; }
test_fastnlo_units() { fastnlo units; }
test_fastnlo_scale_forms() { fastnlo scale_forms; }
test_fastnlo_labels() { fastnlo labels; }
test_fastnlo_unused_nodes() { fastnlo unused_nodes; }
test_fastnlo_chosen_bins() { fastnlo chosen_bins; }
test_pineappl_fk_tables() { pineappl fk_tables; }
test_pineappl_chosen_and_open_bins() { pineappl chosen_and_open_bins; }
test_pineappl_made_up_grids() { pineappl made_up; }
test_pineappl_refusals() { pineappl refusals; }

test_fastnlo_files_as_they_come() {
    fastnlo samples
    fromfastnlo <fixed.tab >events
    gzip <fixed.tab | fromfastnlo | cmp - events
    sed 's/$/\r/' fixed.tab | fromfastnlo | cmp - events
    fromfastnlo --text <fixed.tab | restream | cmp - events
    head -n -3 fixed.tab >short
    refuses 'short:[0-9]+: .*truncated' fromfastnlo short
    sed '120s/.*/nan/' fixed.tab >damaged
    refuses "damaged:120: .*a coefficient, not 'nan'" fromfastnlo damaged
    refuses 'no fastNLO 2 table' fromfastnlo "$TOY"
    refuses 'empty' fromfastnlo /dev/null
}

# The data are 10 +- 3 +- 4 fb and 20 +- 2 fb, in a table that publishes in pb.
test_fastnlo_measurement() {
    fastnlo samples
    fromfastnlo --data measured.tab >measured.data
    printf '0 0.015\n1 0.016\n' | chi2 measured.data | tail -n 1 | column 2 >found
    agree 1e-6 found <(echo 5)
    fromfastnlo --data --bins 1 measured.tab >second.data
    echo '0 0.016' | chi2 second.data | tail -n 1 | column 2 | agree 1e-6 - <(echo 4)
}

# Bin 0 is divided by the integral over both bins, of widths 10 and 20, and bin 1 by its own.
test_fastnlo_normalisation() {
    fastnlo samples
    fromfastnlo --normalisation normalised.tab >card.yaml
    printf 'value,error\n0,0.01\n0,0.05\n' >zero.csv
    {
        printf '#%%unisigma prediction 1\n'
        printf '# %s\n' 'observables: [pt]' 'bins: [[[50, 60]], [[60, 80]]]'
        printf '0 3 0 50 60\n1 1 0 60 80\n#%%end\n'
    } | chi2 --derive card.yaml zero.csv | tail -n 1 | column 2 >found
    agree 1e-6 found <(echo 37)
}

# kept OPTION...: for each row that restream keeps, its new bin and its weight, which is its old bin.
kept() {
    {
        printf '#%%unisigma events 1\n'
        printf '# %s\n' 'beams: [p]' 'observables: [x, Q^2]' 'terms: [{name: born, alphas: 0}]' \
            'channels: [[[21, 1]]]' 'bins: [[[0.1, 0.1], [0.1, 1]], [[0.1, 0.1], [1, 5]],' \
            '  [[0.5, 0.5], [5, 10]], [[0.1, 0.1], [10, .inf]]]'
        printf '0 %s 0 0.1 2 2 %s\n' 3 3 0 0 1 1 2 2
        printf '#%%end trials 1\n'
    } | restream --text "$@" | awk '!/^#/ { printf "%s:%s ", $2, $NF }'
}

test_bins_are_chosen_by_number_and_by_range() {
    [[ $(kept --bins '0, 2-') == '2:3 0:0 1:2 ' ]]
    [[ $(kept --bins 'q2>=3.5') == '1:3 0:2 ' ]]
    [[ $(kept --bins '1<=Q2<=10' --bins 0-1,3) == '0:1 ' ]]
    [[ $(kept --bins 'W2>12.5') == '0:3 ' ]]
    refuses 'no bin 4' kept --bins 2-4
    refuses 'leaves no bin' kept --bins 'x>0.9'
    refuses 'x, Q.2' kept --bins 'pt>1'
    for list in '' 1,,2 2-1 -1 1.5 pt; do
        refuses 'give bin numbers' kept --bins="$list"
    done
}

run_tests
