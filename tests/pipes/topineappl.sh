#!/usr/bin/env bash
# topineappl against the convolution of the Python package pineappl. tests/validate/topineappl.sh
# has the longer cases.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/export.bash
. "$TOP/tests/pipes/support/export.bash"

# made_up TERM...: a raw grid of seeded random rows, with mur apart from muf. Variables change the
# header.
made_up() {
    needs_pineappl
    local terms
    printf -v terms '{name: %s}, ' "$@"
    {
        echo '#%unisigma events 1'
        printf '# %s\n' 'title: "made \"up\" \\ α"' 'unit: fb' "beams: [${BEAMS:-p, pbar}]" \
            'observables: [pt, y]' "bins: ${BINS:-[[[10, 30], [0, 1]], [[30, .inf], [2, 2]]]}" \
            'sizes: [20, 0.5]' "terms: [${terms%, }]" 'scales: exact' "${NF-nf: 4}" \
            'channels: [[[21, 21, 1]], [[2, -1, 0.9], [4, 3, 0.3]], [[21, 1, 1e-9]]]'
        awk -v terms=$# -v seed="${SEED:-1}" 'BEGIN {
            srand(seed)
            for (row = 0; row < 4 * terms; row++) {
                scale = row % 4 < 2 ? 4 : 30
                print 0, row % 2, int(row / 4), 0.1 + 0.3 * rand(), 0.1 + 0.3 * rand(),
                    1.7 * scale, scale, rand(), rand(), 1e9 * rand()
            }
        }'
        echo '#%end trials 1'
    } | accumulate -m "$TOY" --tol 1e-3 ${FOLD:+"$FOLD"}
}

BORN='born, alphas: 2'
NLO='nlo, alphas: 3'

test_nlo_jets_match_at_any_scales_and_come_back() {
    needs_pineappl
    sed 's/110, 150, 200, 260/200, 260/' "$REFERENCE/three-bins.yaml" |
        mkevents --trials 1000 | accumulate --tol 1e-3 >raw
    exports raw 1,1 2,1 0.5,2
    inspect 'assert orders == [(2, 0, 0, 0), (3, 0, 0, 0), (3, 0, 1, 0), (3, 0, 0, 1)], orders
assert len(grid.channels()) == 7 and len(grid.kinematics) == 3
assert 0.01 < float(grid.metadata["unisigma_mc_errors"]) < 10'
    holds "$(wc -c <out.lz4) < 10 * $(wc -c <raw)"
    frompineappl --xmur 0.5 --xmuf 2 out.lz4 | accumulate | values |
        agree 2e-5 - <(contracted raw "$TOY" 0.5,2)
}

test_nnlo_logarithms_with_kernels_on_both_legs() {
    made_up "$BORN" "$NLO" 'nlo, alphas: 3, kernels: [p0, none]' 'nnlo, alphas: 4' >raw
    exports raw 1,1 3,1 1,0.6 0.7,1.9
    inspect 'assert orders[4:] == [(4, 0, r, f) for f in range(3) for r in range(3 - f)], orders'
}

test_kernels_of_every_flavour_structure() {
    made_up 'born, alphas: 0, kernels: [p2, none]' 'nlo, alphas: 1, kernels: [f2_heavy_nnlo_0, f3_nnlo]' >raw
    exports raw 1,1 1,2
}

test_bins_beams_and_metadata() {
    made_up "$BORN" >raw
    quietly topineappl - out.lz4 <raw
    inspect 'assert grid.bin_limits() == [[(10, 30), (0, 1)], [(30, math.inf), (2, 2)]]
assert list(grid.bin_normalizations()) == [20, 0.5]
assert [leg.pid for leg in grid.convolutions] == [2212, -2212]
notes = grid.metadata
assert notes["description"] == "made \"up\" \\ α" and notes["y_unit"] == "fb"
assert (notes["x1_label"], notes["x2_label"]) == ("pt", "y")
assert "accumulate" in notes["unisigma_history"] and notes["unisigma_folded"] == "true"'
    frompineappl out.lz4 | accumulate | contract -m "$TOY" >back
    column 2 back | agree 2e-5 - <(values raw)
    diff <(cut -d ' ' -f 4- back | grep '^[0-9]') <(contract -m "$TOY" raw | cut -d ' ' -f 4- | grep '^[0-9]')
    topineappl <(gzip <raw) plain.pineappl
    [[ $(head -c 8 plain.pineappl) == PineAPPL ]]
}

test_without_folding_each_beam_keeps_its_partons() {
    BEAMS='pbar, p' FOLD=--no-fold made_up "$BORN" >raw
    exports raw 1,1
    inspect 'assert [leg.pid for leg in grid.convolutions] == [-2212, 2212]
pairs = sorted(ids for channel in grid.channels() for ids, _ in channel)
assert pairs == [[2, -1], [4, 3], [21, 1], [21, 21]], pairs'
}

test_merged_and_joined_grids() {
    made_up "$BORN" >born
    SEED=2 made_up "$BORN" >again
    SEED=3 made_up "$NLO" >nlo
    BINS='[[[1, 2], [0, 1]], [[2, 3], [0, 1]]]' made_up 'born, alphas: 0' 'nlo, alphas: 1' >other
    mergegrid born again nlo | mergegrid --join - other >raw
    exports raw 1,1 2,0.7
}

test_the_user_chooses_the_flavour_thresholds() {
    NF='nf: 5' made_up "$BORN" "$NLO" >fixed
    warns 'change nothing' topineappl --nf 4 fixed out.lz4
    NF='' made_up "$BORN" 'nlo, alphas: 3, kernels: [none, p0]' >raw
    warns 'charm above 1.41421 GeV.* bottom above 4.5 GeV.*--masses' topineappl raw out.lz4
    matches raw "$TOY" 2,1.5
    toy_with 's/bottom: 4.5/bottom: 3, top: 20/' >light.yaml
    quietly topineappl --masses 1.4,3,20 raw out.lz4
    matches raw light.yaml 2,1.5
    toy_with 's/masses: .*/nf: 4/' >four.yaml
    quietly topineappl --nf 4 raw out.lz4
    matches raw four.yaml 2,1.5
    inspect 'assert grid.metadata["unisigma_flavours"] == "4 flavours at all scales"'
}

test_logarithms_that_cannot_be_rebuilt_are_left_out() {
    made_up "$BORN" "$NLO" 'ew, alphas: 2' >raw
    warns 'without scale logarithms.*term ew' topineappl raw out.lz4
    matches raw "$TOY" 1,1
    inspect 'assert orders == [(2, 0, 0, 0), (3, 0, 0, 0), (2, 1, 0, 0)], orders
assert grid.metadata["unisigma_scale_logarithms"] == "false"'
    made_up "$NLO" >raw
    warns 'without scale logarithms.*born' topineappl raw out.lz4
}

test_a_failure_names_its_cause_and_keeps_the_old_output() {
    made_up "$BORN" "$NLO" >raw
    echo old >out.lz4
    refuses '^topineappl: .*Sigma.*accumulate' topineappl "$TOP/tests/formats/sigma-1.bin" out.lz4
    refuses 'format 1.*accumulate' topineappl "$TOP/tests/formats/grid-1.bin" out.lz4
    refuses 'events' topineappl "$TOP/tests/formats/chain-1.events" out.lz4
    refuses 'missing: .*No such file' topineappl missing out.lz4
    head -c -50 raw >short
    refuses 'short.*(truncated|cut)' topineappl short out.lz4
    refuses 'out.lz4: cannot be written in full' bash -c 'ulimit -f 4; topineappl raw out.lz4'
    [[ $(wc -l <refused.err) == 1 ]]
    [[ $(cat out.lz4) == old && -z $(find . -name '.topineappl*') ]]
    refuses 'nowhere/out.lz4: No such file' topineappl raw nowhere/out.lz4
    refuses 'raw: .*not overwritten' topineappl raw raw
    refuses 'plain file' topineappl raw .
    local masses status
    for masses in 4,1 nan x 1,2,3,4; do
        status=0
        topineappl --masses $masses raw out.lz4 2>said || status=$?
        [[ $status == 2 ]]
        grep -q 'charm, bottom and top' said
    done
}

run_tests
