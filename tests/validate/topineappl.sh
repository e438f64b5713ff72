#!/usr/bin/env bash
# topineappl on every generator, on published tables and with published sets, against the
# convolution of the Python package pineappl.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/export.bash
. "$TOP/tests/pipes/support/export.bash"

SCALES=('1,1' '2,1' '1,0.5' '2,2' '0.6,1.7')

# generated CARD OPTION...: exports a run, and reads it back.
generated() {
    needs_pineappl
    mkevents "$@" | accumulate -m "$TOY" >raw
    exports raw "${SCALES[@]}"
    frompineappl --xmur 0.6 --xmuf 1.7 out.lz4 | accumulate | values |
        agree 2e-5 - <(contracted raw "$TOY" 0.6,1.7)
}

test_jets_from_proton_and_antiproton() {
    generated "$REFERENCE/three-bins.yaml" --trials 20000
}

test_jets_from_two_protons() {
    sed 's/pbar/p/; s/1960/13000/; s/110, 150, 200, 260/100, 120/' "$REFERENCE/three-bins.yaml" >lhc.yaml
    generated lhc.yaml --trials 20000
}

test_w() {
    generated "$REFERENCE/tevatron-wplus.yaml" --trials 20000
}

test_jets_in_dis() {
    generated "$REFERENCE/hera-jets.yaml" --trials 20000
}

test_nnlo_structure_functions() {
    generated "$REFERENCE/dis-f2.yaml" --order nnlo
}

test_a_fastnlo_table_with_two_scales() {
    needs_shared
    needs_pineappl
    fromfastnlo --bins 0-5 "$SHARED/tables/fnh5001_I1301218.tab.gz" | accumulate >raw
    exports raw "${SCALES[@]}"
    inspect 'assert len(grid.kinematics) == 3'
}

# The set is read by NeoPDF, and differs from the model by its interpolation.
test_an_lhapdf_set_gives_its_model() {
    needs_pineappl
    mkevents "$REFERENCE/three-bins.yaml" --trials 5000 | accumulate >raw
    topineappl raw out.lz4
    tolhapdf -m "$TOY" Toy
    convolve out.lz4 Toy 1,1 0.5,2 | agree 2e-4 - <(contracted raw "$TOY" 1,1 0.5,2)
}

# unpack SET: its central member, as NeoPDF needs it.
unpack() {
    mkdir "$1"
    cp "$SHARED/data/lhapdf/$1/$1"{.info,_0000.dat*} "$1"
    gunzip -qr "$1"
}

# The reference is LHAPDF's own sum over the events, whose scales alone are interpolated.
test_ct18_gives_the_star_jets() {
    needs_shared
    needs_pineappl
    accumulate "$SHARED"/events/InclusiveNJets_fnr0001*.events.gz >grid
    topineappl --masses 1.3,4.75 grid out.lz4
    unpack CT18NNLO
    convolve out.lz4 CT18NNLO 1,1 | agree 3e-5 - <(column 2 "$SHARED/reference/ct18-star-jets.txt")
    convolve out.lz4 CT18NNLO 2,0.5 | agree 2e-4 - <(contract --lhapdf CT18NNLO --xmur 2 --xmuf 0.5 grid | column 2)
}

# Left out are the grids that reach below the set's lowest scale, where NeoPDF has its own rules.
test_published_grids_match_pineappl_with_nnpdf40() {
    needs_shared
    needs_pineappl
    local grid set=NNPDF40_nnlo_as_01180
    unpack $set
    for grid in $(find "$SHARED/data/grids" -name '*.lz4' | grep -v 'bin_[1-9]\|NUTEV\|EAVG' | sort); do
        frompineappl "$grid" | accumulate | contract --lhapdf $set | column 2 >found
        convolve "$grid" $set 1,1 >expected
        echo "${grid##*/grids/}: $(largest_error found expected)"
        agree 2e-6 found expected
    done
}

run_tests
