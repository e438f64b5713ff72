#!/usr/bin/env bash
# Semi-inclusive DIS.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/kinds.bash
source "$TOP/tests/kinds.bash"

test_the_structure_functions_and_multiplicities_match_the_tables() {
    cp "$REFERENCE"/toy{,-lo}.yaml .
    for order in lo nlo; do
        fragmentation_model $order vfn >model.yaml
        grep -v '^#' "$REFERENCE/sidis-$order.txt" >table
        mkevents --order $order "$REFERENCE/sidis.yaml" | through_sigma model.yaml >f2
        agree 1e-4 f2 <(column 4 table)
        sed 's/quantity: f2/quantity: multiplicity/; s/]$/, 0.5]/' "$REFERENCE/sidis.yaml" |
            mkevents --order $order | in_x_space model.yaml >multiplicity
        agree 2e-5 multiplicity <(column 8 table)
    done
    sed 's/quantity: f2/quantity: fl/' "$REFERENCE/sidis.yaml" | mkevents | in_x_space model.yaml >fl
    agree 2e-5 fl <(column 5 table)
}

# Gauss's rule of two points on 6 by 6 cells, with the inclusive cross section from the process dis.
test_a_bin_is_the_integral_of_its_points() {
    fragmentation_model nlo vfn >model.yaml
    local common="proton: $TOY, target: deuteron, charge: minus, sqrts: 17.35"
    echo "{process: sidis, $common, select: {w: {min: 6}}, bins: {x: [0.1, 0.2], y: [0.1, 0.3], z: [0.3, 0.4]}}" |
        mkevents | through_sigma model.yaml >found
    awk 'function node(k) { return (int(k / 2) + 0.5 + (k % 2 - 0.5) / sqrt(3)) / 6 }
        BEGIN { for (i = 0; i < 12; i++) for (j = 0; j < 12; j++) {
        x = 0.1 + node(i) / 10; low = 36 / (301.0225 * (1 - x)); y = low + (0.3 - low) * node(j)
        printf "%.12g %.12g %.12g %.12g\n", x, x * y * 301.0225, y, (0.3 - low) * x } }' >nodes
    awk 'BEGIN { print "process: dis\nquantity: cross-section\nexchange: photon\nlepton: e-\ntarget: deuteron\npoints:" }
         { print "  - [" $1 ", " $2 ", " $3 "]" }' nodes | mkevents | in_x_space "$TOY" >inclusive
    {
        echo "{process: sidis, $common, observables: [x, q2, z], bins: ["
        awk '{ print "[" $1 ", " $2 ", [0.3, 0.4]]," }' nodes
        echo ']}'
    } | mkevents | in_x_space model.yaml | paste nodes inclusive - |
        awk '{ above += $4 * $5 * $6; below += $4 * $5 } END { printf "%.9g\n", above / below }' >expected
    agree 1e-4 found expected
}

test_the_target_and_the_charge_exchange_the_right_quarks() {
    fragmentation_model lo vfn >model.yaml
    echo "{process: sidis, order: lo, quantity: f2, proton: $TOY, target: neutron, charge: minus, points: [[0.2, 0.4, 1.69]]}" |
        mkevents | in_x_space model.yaml >found
    paste <(xfx -m "$TOY" -p d,dbar,u,ubar,s,sbar <<<'0.2 1.3' | grep -v '^#') \
        <(xfx -m model.yaml -p ubar,u,dbar,d,sbar,s <<<'0.4 1.3' | grep -v '^#') |
        awk '{ for (c = 4; c <= 9; c++) sum += (c < 6 ? 4 : 1) / 9 * $c * $(c + 9) / 0.4; printf "%.9g\n", sum }' >expected
    agree 1e-5 found expected
}

test_the_proton_may_be_a_published_set() {
    fragmentation_model nlo vfn >model.yaml
    tolhapdf -m "$TOY" --x-min 1e-4 --q-min 1.2 --q-max 40 Toy
    sed 's/^proton:.*/proton: {lhapdf: Toy}/; /\[0\.[57],/d' "$REFERENCE/sidis.yaml" >run.yaml
    mkevents run.yaml 2>notices | in_x_space model.yaml >found
    agree 1e-4 found <(awk '!/^#/ && $1 < 0.5 { print $4 }' "$REFERENCE/sidis-nlo.txt")
    [[ ! -s notices ]]
    echo '  - [0.1, 0.3, 1]' >>run.yaml
    mkevents run.yaml 2>&1 >/dev/null | contains 'warning.*extrapolated'
}

test_bad_cards_are_refused() {
    local cards=(
        'points: [[0.1, 0.3, 10]]|a multiplicity needs y'
        $'points: [[0.1, 0.3, 100]]\nsqrts: 17|y is 3.46'
        'points: [[0.1, 10, 0.3, 0.5]]|z is 10'
        'bins: {x: [0.1, 0.2], y: [0.1, 0.3], z: [0.3, 0.4]}|give sqrts'
        $'bins: {x: [0.1, 0.2], q2: [100, 200], z: [0.3, 0.4]}\nsqrts: 17|no event of this bin'
        $'bins: {x: [0.001, 0.2], y: [0.1, 0.3], z: [0.3, 0.4]}\nsqrts: 17|q2 reaches 0.0289'
        $'bins: {x: [0.1, 0.2], q2: 5, z: [0.3, 0.4]}\nsqrts: 17|needs a bin in y or in q2'
    )
    for entry in "${cards[@]}"; do
        printf 'process: sidis\nproton: %s\n%s\n' "$TOY" "${entry%%|*}" >run.yaml
        refuses "${entry#*|}" mkevents run.yaml
    done
    echo "{process: sidis, points: [[0.1, 0.3, 10, 0.5]], proton: $REFERENCE/toy-polarised.yaml}" >run.yaml
    refuses 'needs unpolarised PDFs' mkevents run.yaml
    echo '{process: sidis, points: [[0.1, 0.3, 10, 0.5]], proton: CT18NLO}' >run.yaml
    refuses 'lhapdf: CT18NLO' mkevents run.yaml
}

run_tests
