#!/usr/bin/env bash
# Inclusive DIS, from the run card through the whole chain.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"

# predict CARD [MODEL]: the value at each point.
predict() {
    local model=${2:-$TOY}
    mkevents "$1" >dis.events
    mkcontour -m "$model" dis.events >dis.contour
    accumulate dis.contour dis.events | evolve -m "$model" | contract -m "$model" | column 2
}

# card LINE...: writes run.yaml.
card() {
    printf '%s\n' 'process: dis' "$@" >run.yaml
}

# The 15 columns of a reference table, to 1e-4 of the same exchange's F2.
matches_hoppet() {
    local order=$1 table=$REFERENCE/dis-$1.txt exchange quantity c
    sed "s/order: nlo/order: $order/" "$TOY" >model.yaml
    card "order: $order" 'points:' "$(awk '!/^#/ { print "  - [" $1 ", " $2 "]" }' "$table")" 'sets:'
    for exchange in photon gamma-z z 'cc, lepton: e+' 'cc, lepton: e-'; do
        for quantity in f2 fl xf3; do
            echo "  - {quantity: $quantity, exchange: $exchange}" >>run.yaml
        done
    done
    for c in {3..17}; do
        paste <(column "$c" "$table") <(column $((c / 3 * 3)) "$table")
    done >expected
    predict run.yaml model.yaml | paste - expected | awk '
        { miss = ($1 - $2) / $3; if (miss * miss > worst * worst) worst = miss }
        NF != 3 || /nan/ { bad = 1 }
        END { print "worst", worst; exit bad || NR != 375 || worst * worst > 1e-8 }'
}

test_nlo_structure_functions_match_hoppet() {
    matches_hoppet nlo
}

test_nnlo_structure_functions_match_hoppet() {
    matches_hoppet nnlo
}

test_the_photon_f2_card_matches_hoppet() {
    predict "$REFERENCE/dis-f2.yaml" >values
    agree 1e-4 values <(column 3 "$REFERENCE/dis-nlo.txt")
}

test_nnlo_hera_cross_sections_match_hoppet() {
    local table=$REFERENCE/hera-xfitter-nnlo.txt
    sed 's/order: nlo/order: nnlo/' "$REFERENCE/hera-form.yaml" >model.yaml
    card 'order: nnlo' 'electroweak: {mw: 80.385, sin2w: 0.23127, gf: 1.16638e-5}' 'sets:'
    awk '/^#/ { next }
        $1 != set {
            set = $1
            print "  - lepton:", (set ~ /ep/ ? "e+" : "e-")
            print "    exchange:", substr(set, 1, 2)
            print "    quantity:", (set ~ /^NC/ ? "reduced" : "cross-section")
            print "    points:"
        }
        { print "      - [" $3 ", " $2 ", " $4 "]" }' "$table" >>run.yaml
    predict run.yaml model.yaml >values
    agree 1e-3 values <(column 7 "$table")

    [[ -d $SHARED ]] || skip "the points agree; their chi-square needs ../shared"
    local files=("$SHARED"/data/hera-1506.06042/HERA1+2_{NCep_{920,820,575,460},NCem,CCep,CCem}-thexp.dat)
    awk '{ print NR - 1, $1 }' values | chi2 --scaling hera --cut 'q2>=3.5' "${files[@]}" |
        tail -n 1 | awk '{ print } $3 != 1145 || ($2 - 1552.1)^2 > 2^2 { exit 1 }'
}

# The expected values are HOPPET 2.3.0's (dy = 0.1), with the settings of dis-nnlo.txt.
test_varied_scales_match_hoppet() {
    local order
    card 'quantity: f2' 'exchange: photon' 'points: [[0.001, 400], [0.3, 400]]'
    mkevents run.yaml | mkcontour -m "$TOY" >dis.contour
    for order in nlo nnlo; do
        sed "s/order: nlo/order: $order/" "$TOY" >model.yaml
        mkevents run.yaml --order "$order" | accumulate dis.contour |
            evolve -m model.yaml --xmur 2 --xmuf 0.5 | contract -m model.yaml | column 2
    done >values
    agree 1e-4 values <(printf '%s\n' 2.048928 0.2250040 2.206481 0.2179124)
}

test_points_come_from_data_files_with_cuts() {
    printf '%s\n' 'x Q2 value stat' '0.1 2 0.4 0.01' '0.1 10 0.4 0.01' '0.7 10 0.02 0.001' >fixed.txt
    local kind=('quantity: f2' 'exchange: photon' 'target: deuteron')
    weights "${kind[@]}" 'data: [fixed.txt, fixed.txt]' 'cuts: [q2>=3.5, w2>=12.5]' >values
    weights "${kind[@]}" 'points: [[0.1, 10], [0.1, 10]]' >expected
    agree 0 values expected
    echo '0.1 0.1 0.4 0.01' >>fixed.txt
    card "${kind[@]}" 'data: fixed.txt'
    refuses 'fixed.txt, point 4: q2 is 0.1.*cuts' mkevents run.yaml
}

# At lowest order, straight from the densities.
test_targets_follow_from_isospin() {
    card 'order: lo' 'quantity: f2' 'exchange: photon' 'points: [[0.3, 10]]' \
        'sets: [{target: proton}, {target: neutron}, {target: deuteron}]'
    predict run.yaml >values
    echo '0.3 3.16227766016838' | xfx -m "$TOY" | awk '!/^#/ {
        u = $7 + $11; d = $8 + $10; rest = $6 + $12 + 4 * ($5 + $13)
        printf "%.10g\n%.10g\n%.10g\n", (4 * u + d + rest) / 9, (u + 4 * d + rest) / 9,
            (2.5 * (u + d) + rest) / 9 }' >expected
    agree 1e-4 values expected
}

# weights LINE...: the weights of a card's rows, one on each line.
weights() {
    card "$@"
    mkevents --text run.yaml | awk '!/^#/ { for (c = 7; c <= NF; c++) print $c }'
}

test_cross_sections_are_multiples_of_the_reduced_ones() {
    local point='points: [[0.1, 1000, 0.5]]'
    weights "$point" 'exchange: nc' 'lepton: e-' 'quantity: cross-section' >values
    weights "$point" 'exchange: nc' 'lepton: e-' 'quantity: reduced' \
        "factor: $(awk 'BEGIN { printf "%.10g", 3.893793721e8 * 6.283185307 * 1.25 / 137.036^2 / 1e5 }')" >expected
    agree 1e-7 values expected
}

test_y_comes_from_the_energy() {
    weights 'exchange: nc' 'lepton: mu+' 'quantity: reduced' 'sqrts: 200' 'points: [[0.1, 1000]]' >values
    weights 'exchange: nc' 'lepton: e+' 'quantity: reduced' 'points: [[0.1, 1000, 0.25]]' >expected
    agree 1e-14 values expected
}

# At y = 1 only a quark of the lepton's helicity scatters, with the amplitude
# e_l e_q + g_l g_q Q^2 / (Q^2 + mz^2) / (sin2w cos2w), where g = T3 - e sin2w.
test_polarised_scattering_is_a_square_of_chiral_couplings() {
    local hand
    for hand in -1 1; do
        card 'order: lo' 'exchange: nc' 'lepton: e-' "polarisation: $hand" 'quantity: reduced' \
            'electroweak: {mz: 100, sin2w: 0.2}' 'points: [[0.5, 1e4, 1]]'
        # The channels are anti-up, anti-down, down and up types.
        mkevents --text run.yaml | column 10 >value
        awk -v left=$((hand < 0)) 'BEGIN {
            amplitude = -2 / 3 + (0.2 - left / 2) * (left / 2 - 0.4 / 3) * 0.5 / 0.16
            printf "%.15g\n", 0.5 * amplitude^2 }' >expected
        agree 1e-12 value expected
    done
    local charged=('exchange: cc' 'lepton: e-' 'quantity: reduced' 'points: [[0.1, 1000, 0.5]]')
    weights "${charged[@]}" 'polarisation: -0.5' >values
    weights "${charged[@]}" 'factor: 1.5' >expected
    agree 1e-14 values expected
}

test_bad_cards_are_refused_with_line_and_cause() {
    local good=('quantity: f2' 'exchange: photon')
    bad() {
        local pattern=$1
        shift
        card "$@"
        refuses "$pattern" mkevents run.yaml
    }
    bad 'run.yaml:4: x is 10.*before q2' "${good[@]}" 'points: [[10, 0.1]]'
    bad 'run.yaml:4: q2 is 0.1' "${good[@]}" 'points: [[0.1, 0.1]]'
    bad 'a point is' "${good[@]}" 'points: [0.1, 10]'
    bad 'no points' "${good[@]}" 'points: []'
    bad "either 'points'" "${good[@]}"
    bad "no 'bins'" "${good[@]}" 'bins: [[0.1, 10]]'
    bad 'sqrts is right' "${good[@]}" 'sqrts: 0.318' 'points: [[0.1, 10]]'
    bad 'not to listed points' "${good[@]}" 'cuts: q2>3' 'points: [[0.1, 10]]'
    bad 'inverse' "${good[@]}" 'electroweak: {alpha: 137}' 'points: [[0.1, 10]]'
    bad 'target' "${good[@]}" 'sets: [{targt: neutron, points: [[0.1, 10]]}]'
    bad 'needs y' 'quantity: reduced' 'exchange: photon' 'points: [[0.1, 10]]'
    bad 'lepton' 'quantity: f2' 'exchange: cc' 'points: [[0.1, 10]]'
    bad 'only structure functions' 'quantity: reduced' 'exchange: z' 'points: [[0.1, 10, 0.1]]'
}

run_tests
