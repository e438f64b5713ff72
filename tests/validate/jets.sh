#!/usr/bin/env bash
# Jets in hadron collisions at high statistics, through the whole chain.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/jets.bash
. "$TOP/tests/pipes/support/jets.bash"

TEVATRON=$REFERENCE/tevatron-jets.yaml

test_lo_matches_nlojet() {
    prepare "$TEVATRON"
    compute "$TEVATRON" --order lo --trials 4e6 --seed 2 >ours
    consistent 0.003 ours <(tevatron_reference lo)
}

test_nlo_matches_nlojet_and_its_errors_match_the_scatter_of_seeds() {
    local seed ratio
    prepare "$TEVATRON"
    mkevents "$TEVATRON" --adapt >state
    for seed in {1..12}; do
        mkevents "$TEVATRON" --sampling state --seed "$seed" --trials 1e6 |
            accumulate contour >"$seed.grid"
        results <"$seed.grid" >"$seed.txt"
    done
    mergegrid ./*.grid | results >ours
    consistent 0.01 ours <(tevatron_reference nlo)
    ratio=$(scatter ./*.txt)
    echo "scatter over errors, squared: $ratio"
    # 242 degrees of freedom make its standard deviation 0.09.
    awk -v ratio="$ratio" 'BEGIN { exit !(ratio > 0.7 && ratio < 1.3) }'
}

# Four bins, for precision in little time.
four_bins() {
    sed '/^bins:/,$d' "$TEVATRON"
    echo 'bins: {y: [0, 1.6, 2.4], pt: [110, 200, 420]}'
    echo 'trials: 2e6'
}

test_technical_parameters_do_not_matter() {
    local parameters seed=1
    four_bins >run.yaml
    prepare run.yaml
    compute run.yaml --trials 4e6 >standard
    for parameters in 'soft: 1, cutoff: 1e-8' 'soft: 0.02, cutoff: 1e-4' 'beam: 10, jet: 0.1' \
        'beam: 0.1, jet: 4, sector: 0.5'; do
        { cat run.yaml && echo "subtraction: {$parameters}"; } >varied.yaml
        compute varied.yaml --seed $((++seed)) >varied
        consistent 0.015 varied standard
    done
}

# The generator's own logarithms against those that evolve rebuilds from the Born term.
test_other_scales_agree_with_a_variation() {
    four_bins >run.yaml
    prepare run.yaml
    mkevents run.yaml | accumulate contour | results --xmur 0.5 --xmuf 4 >varied
    sed -i 's|^scale:.*|scale: {mur: ptmax / 2, muf: 4 * ptmax}|' run.yaml
    compute run.yaml --seed 2 >ours
    consistent 0.015 ours varied
}

# matches_table CARD TABLE TRIALS PRECISION. The tables' own errors are not known; 0.3% is assumed.
matches_table() {
    needs_shared
    prepare "$REFERENCE/$1"
    compute "$REFERENCE/$1" --trials "$3" >ours
    awk '!/^#/ && $6 == 1 && $7 == 1 { print $9, 0.003 * $9 }' "$SHARED/reference/$2.ref.txt" >table
    consistent "$4" ours table
}

test_dijets_match_a_fastnlo_table() {
    matches_table cms-dijets.yaml InclusiveNJetEvents_fnl5662i_v23_fix_2-2-2 2e6 0.01
}

test_jets_at_small_x_match_a_fastnlo_table() {
    matches_table cms-jets.yaml fnl1014_I902309_2-2 1e7 0.015
}

test_cone_jets_match_a_fastnlo_table() {
    matches_table star-jets.yaml InclusiveNJets_fnr0001midpHT_I723509_v23_fix 5e6 0.01
}

run_tests
