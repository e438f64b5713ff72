#!/usr/bin/env bash
# Fragmentation functions: their evolution, annihilation, and LHAPDF in and out.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/kinds.bash
source "$TOP/tests/kinds.bash"
PION=$REFERENCE/toy-fragmentation.yaml
CARD=$REFERENCE/annihilation.yaml

test_evolution_matches_the_tables() {
    for order in lo nlo nnlo; do
        fragmentation_model $order >model.yaml
        matches_evolution model.yaml timelike-$order-ffn5 1e-6
    done
    for order in lo nlo; do
        fragmentation_model $order vfn >model.yaml
        matches_evolution model.yaml timelike-$order-vfn 1e-6
    done
}

test_nnlo_refuses_only_to_cross_a_mass() {
    fragmentation_model nnlo | sed 's/nf: 5/masses: {charm: 1.51, bottom: 4.92}/' >model.yaml
    xfx -m model.yaml <<<'0.3 91.2' | column 9 >found
    agree 1e-6 found <(awk '$1 == 91.2 && $2 == 0.3 { print $9 }' "$REFERENCE/timelike-nnlo-ffn5.txt")
    refuses 'crosses the bottom mass.*fixed' xfx -m model.yaml -q 4
}

# The card holds every column of the tables, one after the other.
test_annihilation_matches_the_tables() {
    cat "$CARD" - >run.yaml <<<'sets: [{}, {tag: uds}, {tag: c}, {tag: b}, {tag: udsc}, {part: longitudinal}]'
    for order in lo nlo nnlo; do
        fragmentation_model $order >model.yaml
        mkevents --order $order run.yaml | through_sigma model.yaml >all
        awk '!/^#/ && $2 >= 0.01' "$REFERENCE/annihilation-$order.txt" >table
        split -l 18 -d all part
        for k in 0 1 2 3 4 5; do
            close_to 1e-4 part0$k table $((k + 3)) 3 8
        done
    done
}

test_the_parts_add_up_and_the_charges_too() {
    fragmentation_model nnlo >model.yaml
    cat >run.yaml <<'END'
process: annihilation
order: nnlo
points: [[0.3, 30]]
sets: [{}, {part: transverse}, {part: longitudinal}, {charge: minus}, {charge: sum}]
END
    mkevents run.yaml | in_x_space model.yaml | xargs >row
    agree 1e-9 <(awk '{ printf "%.12g\n%.12g\n%.12g\n", $2 + $3, $4, $5 / 2 }' row) <(awk '{ print $1; print $1; print $1 }' row)
}

# If every parton gives all its energy to the hadron, it does so at every scale.
test_the_evolution_keeps_the_energy_sum_rule() {
    for order in lo nlo nnlo; do
        {
            printf 'theory: {kind: fragmentation, order: %s, q0: 40, nf: 5, alphas: {value: 0.118, scale: 91.2}}\npdf:\n' $order
            for parton in u ubar d dbar s sbar c cbar b bbar; do echo "  $parton: [{norm: 12, a: 1, b: 2}]"; done
            echo '  g: [{norm: 20, a: 1, b: 3}]'
        } >model.yaml
        xfx -m model.yaml --sum-rules -q 91.2 | awk '$3 == "g" { print $4 } $3 == "u+ubar" { print $4 / 2 }' >momenta
        agree 1e-5 momenta <(printf '1\n1\n')
    done
}

test_a_bin_is_the_mean_of_its_points() {
    echo '{process: annihilation, bins: {q: 29, z: [0.1, 0.7, 0.9]}}' >bins.yaml
    mkevents bins.yaml | through_sigma "$PION" >found
    awk 'BEGIN { print "process: annihilation\npoints:"
                 for (i = 0; i <= 400; i++) printf "  - [%.6f, 29]\n", 0.1 + i / 500 }' >points.yaml
    mkevents points.yaml | in_x_space "$PION" |
        awk 'function add(k, i, n) { sum[k] += (i == 0 || i == n ? 1 : i % 2 ? 4 : 2) * $1 / (3 * n) }
             NR <= 301 { add(0, NR - 1, 300) } NR >= 301 { add(1, NR - 301, 100) }
             END { printf "%.9g\n%.9g\n", sum[0], sum[1] }' >expected
    agree 1e-4 found expected
}

# At 10 GeV the photon alone gives 4 pi alpha^2 / Q^2 times 10/9 for udsc.
# A muon pair has 86.8544 nb GeV^2 / Q^2.
test_the_cross_section_is_in_nanobarn() {
    cat >run.yaml <<'END'
process: annihilation
points: [[0.3, 10]]
tag: udsc
electroweak: {alpha: 0.0072973526, mz: 1e6}
sets: [{normalised: false}, {}]
END
    mkevents run.yaml | in_x_space "$PION" | xargs | awk '{ printf "%.9g\n", $1 / $2 }' >total
    xfx -m "$PION" <<<'0.3 10' | awk '!/^#/ { printf "%.9g\n", 86.8544 / 100 * 3 * 10 / 9 * (1 + $3 / 3.14159265) }' >expected
    agree 1e-5 total expected
}

# With a small coupling, what is left of the scales is of the next order: 1/8 for half of it.
test_the_scales_of_a_normalised_cross_section_can_be_varied() {
    echo '{process: annihilation, order: nnlo, points: [[0.3, 20]]}' | mkevents | accumulate --tol 1e-6 >raw
    for alphas in 0.02 0.01; do
        fragmentation_model nnlo | sed "s/value: 0.118/value: $alphas/; s/q0: 5/q0: 20/" >model.yaml
        for factors in '' '--xmur 4' '--xmuf 4'; do
            # shellcheck disable=SC2086
            contract -m model.yaml $factors raw | column 2
        done | xargs
    done | awk '{ r[NR] = $2 - $1; f[NR] = $3 - $1 } END { print r[1] / r[2]; print f[1] / f[2] }' >ratios
    agree 0.15 ratios <(printf '8\n8\n')
}

test_a_grid_and_a_model_of_different_kinds_are_refused() {
    mkevents "$CARD" >events
    accumulate events >raw
    evolve -m "$PION" raw >sigma
    local message='for fragmentation functions .* holds unpolarised PDFs'
    refuses "$message" accumulate -m "$TOY" events
    refuses "$message" contract -m "$TOY" raw
    refuses "$message" evolve -m "$TOY" raw
    refuses "$message" mkcontour -m "$TOY" raw
    refuses 'kind is unpolarised, not fragmentation' contract -m "$TOY" sigma
    mkevents "$REFERENCE/dis-f2.yaml" | accumulate >f2.grid
    refuses 'for unpolarised PDFs .* holds fragmentation' contract -m "$PION" f2.grid
    refuses 'kinds differ' mergegrid raw f2.grid
    restream --text events | sed '/^# kind/d' >unsaid
    refuses "goes with 'beams: .h.'" accumulate unsaid
}

test_an_exported_set_gives_the_same_cross_section_and_comes_back() {
    tolhapdf -m "$PION" --hadron 211 --q-max 200 --x-min 1e-3 Pion
    contains '^SetType: fragfn' Pion/Pion.info
    contains '^Particle: 211' Pion/Pion.info
    sed '/\[0\.0[12], /d; /\[0\.9, /d' "$CARD" | mkevents | accumulate >raw
    contract -m "$PION" raw | column 2 >expected
    contract --lhapdf ./Pion raw | column 2 >found
    agree 1e-4 found expected
    fromlhapdf ./Pion >back.yaml
    contains 'kind: fragmentation' back.yaml
    contract -m back.yaml raw | column 2 >found
    agree 2e-3 found expected
    xfx --lhapdf ./Pion -q 10 -p g,b+bbar | plotfit | contains '>z<'
    mkevents "$REFERENCE/dis-f2.yaml" | accumulate >f2.grid
    refuses 'Pion holds fragmentation' contract --lhapdf ./Pion f2.grid
}

test_stored_files_with_a_divisor_and_a_bottom_input_open() {
    local stored=$TOP/tests/formats/fragmentation-1
    accumulate "$stored.events" | contract -m "$stored.yaml" | column 2 >expected
    mkevents <<<'{process: annihilation, tag: b, points: [[0.3, 91.2]]}' | accumulate |
        contract -m "$stored.yaml" | column 2 | agree 1e-6 - expected
    for file in "$stored".{grid,sigma}; do
        contract -m "$stored.yaml" "$file" | column 2 | agree 1e-4 - expected
    done
}

test_bad_cards_are_refused() {
    local cards=(
        'points: [[1.2, 10]]|:2: z is 1.2'
        'points: [[91.2, 0.3]]|z is 91.2'
        'points: [[0.3, 0.1]]|q is 0.1'
        'points: [[0.3]]|a point is .z, q.'
        $'points: [[0.3, 10]]\ntag: b\nnf: 4|:3: the tag has the quark 5'
        $'points: [[0.3, 10]]\ncharge: neutral|minus, sum, plus'
        'bins: {z: [0.1, 0.2]}|does not state the energy'
        'tag: c|give either'
    )
    for entry in "${cards[@]}"; do
        printf 'process: annihilation\n%s\n' "${entry%%|*}" >run.yaml
        refuses "${entry#*|}" mkevents run.yaml
    done
    sed 's/norm: 438.189/norm: momentum/' "$PION" >model.yaml
    refuses 'fragmentation functions have no momentum sum rule' xfx -m model.yaml -q 10
    refuses 'z is 1e-07' xfx -m "$PION" -q 10 --x-min 1e-7
}

run_tests
