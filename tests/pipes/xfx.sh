#!/usr/bin/env bash
# xfx, and through it the model card.
# shellcheck source=tests/harness.bash
source "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/kinds.bash
source "$TOP/tests/kinds.bash"
FITTED=$TOP/tests/formats/model-1.yaml

# matches_hoppet NAME TOLERANCE SED
matches_hoppet() {
    sed "$3" "$TOY" >model.yaml
    matches_evolution model.yaml "evolution-$1" "$2"
}

test_lo_matches_hoppet() {
    matches_hoppet lo-vfn 1e-5 's/order: nlo/order: lo/'
}

test_nlo_matches_hoppet() {
    matches_hoppet nlo-vfn 1e-5 ''
}

test_four_fixed_flavours_match_hoppet() {
    matches_hoppet nlo-ffn4 1e-5 's/masses:.*/nf: 4/'
}

test_nnlo_matches_hoppet() {
    matches_hoppet nnlo-vfn 1e-4 's/order: nlo/order: nnlo/'
}

# The trapezoidal rule in ln(x/(1-x)) converges exponentially.
test_evolution_keeps_the_sum_rules_in_x_space() {
    awk 'BEGIN { for (u = -46; u < 12; u += 0.25) printf "%.17g 500\n", 1 / (1 + exp(-u)) }' >points
    xfx -m "$FITTED" -p 'g+sea+uv+dv+s-sbar+c-cbar+b-bbar+t-tbar' points |
        awk '!/^#/ { sum += 0.25 * $1 * (1 - $1) * $4 } END { printf "%.12f\n", sum }' >momentum
    agree 1e-8 momentum <(echo 1)
}

test_the_input_and_alphas_come_back_at_q0() {
    echo 0.1 1.4142135623730951 | xfx -m "$TOY" -p 'g, uv, min(d, u)/dbar' | grep -v '^#' |
        cut -d ' ' -f 3- | tr ' ' '\n' >values
    awk 'BEGIN { OFMT = "%.12g"; print 0.35; print 1.7 * 0.1^-0.1 * 0.9^5
        print 5.1072 * 0.1^0.8 * 0.9^3; print 1 + 3.06432 / 0.1939875 * 0.1^0.9 / 0.9^2 }' >expected
    agree 1e-9 values expected
}

# A term too small to count still moves the contour, away from the evolution's singularity.
test_the_smallest_x_does_not_depend_on_the_contour() {
    sed 's/a: -0.1/a: 0.1/; s/order: nlo/order: nnlo/' "$TOY" >near.yaml
    sed 's/b: 5}\]/b: 5}, {norm: 1e-40, a: -0.15, b: 5}]/' near.yaml >far.yaml
    printf '%s 1e5\n' 1e-9 4e-11 3e-11 1e-15 1e-20 >points
    agree 1e-8 <(xfx -m near.yaml -p g points | column 4) <(xfx -m far.yaml -p g points | column 4)
    echo 1e-21 10 | refuses 'from 1e-20' xfx -m "$TOY"
}

test_a_scan_runs_between_the_given_x() {
    xfx -m "$TOY" -q 10 -p g --x-min 0.01 --x-max 0.7 | column 1 >x
    [[ $(sed -n '1p; $p' x | xargs) == '0.01 0.7' ]]
    sort -gc x
    refuses 'between 0 and 0.1' xfx -m "$TOY" -q 10 --x-min 0.2 --x-max 0.1
    refuses 'highest x' xfx -m "$TOY" -q 10 --x-max 2
}

test_top_adds_two_columns() {
    printf '0.01 173\n0.01 1000\n' | xfx -m "$FITTED" --top | awk '!/^#/ { print NF, ($4 > 0), ($16 > 0) }' >out
    diff out <(printf '16 0 0\n16 1 1\n')
}

test_charm_is_an_input_only_above_its_mass() {
    { cat "$TOY" && echo '  c: [{norm: 0.01, a: 1, b: 2}]'; } >low.yaml
    refuses 'low.yaml:15: c cannot be an input' xfx -m low.yaml -q 2
    sed 's/q0: .*/q0: 2/' low.yaml >high.yaml
    echo 0.5 2 | xfx -m high.yaml -p c | column 4 | agree 1e-9 - <(echo 0.00125)
}

test_the_band_is_made_of_the_members() {
    for member in 0 1 2 3 4; do
        echo 0.3 10 | xfx -m "$FITTED" -p g --member $member | column 4
    done | xargs | awk '
        function reach(a, b, sign) { a = sign * (a - $1); b = sign * (b - $1); return a > b ? a : b }
        { OFMT = "%.12g"; print $1; print $1 - sqrt(reach($2, $3, -1)^2 + reach($4, $5, -1)^2)
          print $1 + sqrt(reach($2, $3, 1)^2 + reach($4, $5, 1)^2) }' >expected
    echo 0.3 10 | xfx -m "$FITTED" -p g --band | awk '!/^#/ { print $4; print $7; print $8 }' >band
    agree 1e-9 band expected
    refuses 'no member 5' xfx -m "$FITTED" --member 5 -q 10
    refuses 'two members' xfx -m "$TOY" --band -q 10
}

test_replicas_of_several_jobs_are_joined() {
    sed 's/hessian/replicas/' "$FITTED" >all.yaml
    sed '/- \[0.118/d' all.yaml >first.yaml
    sed '/- \[0.11[79]/d' all.yaml >second.yaml
    echo 0.3 10 >point
    diff <(xfx -m all.yaml --band point | grep -v '^#') \
        <(xfx -m first.yaml -m second.yaml --band point | grep -v '^#')
    refuses 'earlier card has' xfx -m first.yaml -m all.yaml point
    refuses 'all of them hold replicas' xfx -m first.yaml -m "$FITTED" point
    sed -i 's/order: nlo/order: lo/' second.yaml
    refuses 'another theory' xfx -m first.yaml -m second.yaml point
}

test_bad_points_are_refused_by_line() {
    local row
    for row in '0.1' '0.1 10 3' '0 10' '1.5 10' 'nan 10' '0.1 -3' '0.1 0.1' '0,1 10' '0.1 10GeV'; do
        printf '0.1 10\n%s\n' "$row" >points
        refuses 'points:2:' xfx -m "$TOY" points
    done
    refuses 'no rows' xfx -m "$TOY" /dev/null
    refuses 'no formula' xfx -m "$TOY" -q 10 -p gluon
    refuses 'not finite' xfx -m "$TOY" -q 2 -p g/b
}

test_bad_cards_are_refused_with_line_and_cause() {
    local edit message
    while IFS='|' read -r edit message; do
        sed "$edit" "$FITTED" >card.yaml
        refuses "card.yaml:$message" xfx -m card.yaml -q 10
    done <<'END'
s/  ubar:/  ubarr:/|11: .*ubar
s/a: Bg/a: Bgg/|8: unknown parameter 'Bgg'.*'Bg'
s/b: Cg/b: (Cg/|8: '\)' is missing
s/b: Cg/b: -1/|8: .*above -1
s/b: Cg/b: 1e9/|8: .*no exponent above
s/b: Cg/b: 1\/0/|8: .*not finite
s/norm: momentum/norm: number/|8: g has no number sum rule
s/ubar: \[{norm: A/ubar: [{norm: momentum/|11: .*only one
s/number, a: 0.8, b: 3/number, a: 0, b: 3/|[0-9]+: the number sum rule diverges
s/q0: sqrt(2)/q0: Cg/|4: q0 cannot be fitted
s/bottom: 4.5/bottom: 1/|[0-9]+: the masses must
s/  masses:/  nf: 3\n&/|[0-9]+: .*not both
s/  masses:.*/  nf: 0/; s/91.1876/2/|9: uv cannot be an input
s/\[-0.9, .inf\]/[0, 1]/|17: Bg = -0.1 lies outside
s/width: 0.001/width: 0/|16: .*positive
/-0.13, 4.4/d|[0-9]+: Hessian members come in pairs
s/\[alphas, Bg, Cg\]/[alphas, Bg, Dg]/|26: .*Dg
END
}

test_a_card_saved_on_windows_gives_the_same() {
    { printf '\xef\xbb\xbf' && sed 's/$/\r/; s/order: nlo/Order: NLO/; s/Cg: 5/Cg: 0.5D+1/' "$FITTED"; } >dos.yaml
    diff <(printf '# x q\r\n\r\n1.0D-2\t10\r\n' | xfx -m dos.yaml | grep -v '^#') \
        <(echo 0.01 10 | xfx -m "$FITTED" | grep -v '^#')
}

run_tests
