#!/usr/bin/env bash
# Polarised PDFs: their evolution, their first moments, and g1.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/kinds.bash
source "$TOP/tests/kinds.bash"
SPIN=$REFERENCE/toy-polarised.yaml

# At NNLO the table's kernel for q - qbar differs from the published one by 0.012 in its moments.
test_evolution_matches_the_tables() {
    polarised_model lo >model.yaml
    matches_evolution model.yaml polarised-lo-vfn 1e-6
    matches_evolution "$SPIN" polarised-nlo-vfn 1e-6
    polarised_model nlo ffn4 >model.yaml
    matches_evolution model.yaml polarised-nlo-ffn4 1e-6
    polarised_model nnlo ffn4 >model.yaml
    matches_evolution model.yaml polarised-nnlo-ffn4 5e-4
    polarised_model nnlo >model.yaml
    refuses 'crosses the charm mass' xfx -m model.yaml -q 10
}

# g1_card ORDER QUANTITY: for the rows 'x q2' of the input, on a proton and then on a neutron.
g1_card() {
    printf 'process: dis\norder: %s\nquantity: %s\nsets: [{}, {target: neutron}]\npoints:\n' "$1" "$2"
    awk '{ print "  - [" $1 ", " $2 "]" }'
}

test_g1_matches_the_tables() {
    polarised_model nlo >nlo.yaml
    polarised_model nnlo ffn4 >nnlo.yaml
    for order in nlo nnlo; do
        grep -v '^#' "$REFERENCE/g1-$order.txt" >table
        g1_card $order g1 <table | mkevents | through_sigma $order.yaml >both
        split -l "$(wc -l <table)" -d both part
        close_to 2e-4 part00 table 3 3 4
        close_to 2e-4 part01 table 4 3 4
    done
}

# Larin and Vermaseren, Phys. Lett. B259 (1991) 345. The trapezoidal rule in ln(x / (1 - x)).
test_the_bjorken_sum_rule_holds() {
    polarised_model nnlo ffn4 | sed 's/norm: 1.3,/norm: triplet,/' >model.yaml
    awk 'BEGIN { for (u = -22; u < 6; u += 0.5) printf "%.17g 25\n", 1 / (1 + exp(-u)) }' >points
    cat points points >both
    g1_card nnlo plain-g1 <points | mkevents | in_x_space model.yaml | paste - both |
        awk -v n="$(wc -l <points)" '{ sum += (NR <= n ? 0.5 : -0.5) * $2 * (1 - $2) * $1 }
                                     END { printf "%.9g\n", sum }' >found
    xfx -m model.yaml <<<'0.1 5' |
        awk '!/^#/ { a = $3 / 3.14159265; printf "%.9g\n", 1.2754 / 6 * (1 - a - (55 / 12 - 4 / 3) * a * a) }' >expected
    agree 2e-5 found expected
}

helicity() {
    awk -v name="$1" '$2 == "helicity" && $3 == name { print $4 }'
}

test_the_decay_constants_fix_two_norms_and_do_not_evolve() {
    sed 's/norm: 1.3,/norm: Triplet,/; s/norm: -0.5,/norm: octet,/; s/^theory:/&\n  a8: 3 * F - D\n  a3: F + D/' "$SPIN" >model.yaml
    echo 'parameters: {F: 0.46, D: 0.8}' >>model.yaml
    xfx -m model.yaml --sum-rules -q 1.41421356,100 >table
    agree 1e-7 <(helicity a3 <table) <(printf '1.26\n1.26\n')
    agree 1e-7 <(helicity a8 <table) <(printf '0.58\n0.58\n')
    # 1.5 B(1/2, 6)
    agree 1e-7 <(helicity g <table | head -n 1) <(echo 1.10822511)
}

test_a_fit_finds_a_decay_constant_and_reports_the_moments() {
    sed 's/norm: 1.3,/norm: triplet,/; s/norm: -0.5,/norm: octet,/; s/^theory:/&\n  a3: gA/; s/a: 0.7, b: 4/a: 0.7, b: B/' "$SPIN" >form.yaml
    cat form.yaml - >true.yaml <<<'parameters: {gA: 1.2, B: 4}'
    cat form.yaml - >start.yaml <<<'parameters: {gA: 1.4, B: 3}'
    printf '%s 10\n' 0.01 0.05 0.1 0.3 0.5 >points
    g1_card nlo g1 <points | mkevents | accumulate >raw
    cat points points | awk 'BEGIN { print "x q2 value stat" } { print $0, 1, 0.001 }' >g1.txt
    echo '{model: start.yaml, compare: {grid: raw, data: g1.txt}}' >fit.yaml
    fitpdf --pseudo-data true.yaml --hessian fit.yaml >best.yaml
    contains '^    a3: {value: 1.20000, low: 1.1[0-9]*, high: 1.2' best.yaml
    contains '^  helicities:' best.yaml
    xfx -m best.yaml --band -q 3 -p g,u+ubar | plotfit | contains 'Δ'
}

test_an_exported_set_gives_the_same_g1_even_if_it_does_not_state_its_kind() {
    tolhapdf -m "$SPIN" --x-min 1e-4 --q-max 100 Spin
    printf '%s 10\n' 0.05 0.1 0.3 | g1_card nlo g1 | mkevents | accumulate >raw
    contract -m "$SPIN" raw | column 2 >expected
    contract --lhapdf ./Spin raw | column 2 >found
    agree 2e-4 found expected
    sed -i '/^Polarized: true/d' Spin/Spin.info
    contract --lhapdf ./Spin raw 2>notice | column 2 | cmp - found
    contains 'taken as polarised' notice
    fromlhapdf ./Spin >back.yaml
    contract -m back.yaml raw | column 2 >found
    agree 3e-3 found expected
}

test_bad_cards_are_refused() {
    sed 's/norm: 1.5,/norm: triplet,/' "$SPIN" >model.yaml
    refuses 'g does not enter the triplet' xfx -m model.yaml -q 3
    sed 's/norm: 1.5,/norm: momentum,/' "$SPIN" >model.yaml
    refuses 'polarised PDFs have no momentum' xfx -m model.yaml -q 3
    sed 's/^theory:/&\n  a3: 1.27/' "$TOY" >model.yaml
    refuses "unknown key 'a3'" xfx -m model.yaml -q 3
    echo '{process: dis, points: [[0.1, 10]], sets: [{quantity: g1}, {quantity: f2, exchange: photon}]}' >run.yaml
    refuses 'separate cards' mkevents run.yaml
    echo '{process: dis, points: [[0.1, 10]], quantity: g1, exchange: nc}' >run.yaml
    refuses 'photon alone' mkevents run.yaml
    echo '{process: dis, points: [[0.1, 10]], quantity: g1, target_mass: true}' >run.yaml
    refuses 'without the masses' mkevents run.yaml
    echo '{process: dis, points: [[0.1, 10]], quantity: g1}' | mkevents | accumulate >raw
    refuses 'for polarised PDFs .* unpolarised' contract -m "$TOY" raw
}

run_tests
