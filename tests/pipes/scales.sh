#!/usr/bin/env bash
# evolve: scale variations, and the series in the coupling.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/chain.bash
. "$TOP/tests/pipes/support/chain.bash"

# For another xmuf the table has NLO coefficients of its own, with their own Monte Carlo and
# interpolation errors, where we rebuild the logarithm from the Born term. They differ from ours by
# up to 3.5e-4 at xmuf = 2, and 1.4e-3 at 0.5.
declare -A TOLERANCES=([1]=1e-4 [2]=5e-4 [0.5]=2e-3)

check_table() {
    needs_shared
    local events=$SHARED/events/$1.events.gz factors
    mkcontour -m "$TOY" "$events" | accumulate - "$events" >grid
    for factors in '1 1' '2 1' '0.5 1' '2 2' '0.5 0.5' '1 2' '1 0.5'; do
        read -r xmur xmuf <<<"$factors"
        awk -v r="$xmur" -v f="$xmuf" '!/^#/ && $6 == r && $7 == f { print $9 }' \
            "$SHARED/reference/$1.ref.txt" >expected
        evolve -m "$TOY" --xmur "$xmur" --xmuf "$xmuf" grid | values | agree "${TOLERANCES[$xmuf]}" - expected
    done
}

test_star_table_matches_fastnlo() {
    check_table InclusiveNJets_fnr0001midpHT_I723509_v23_fix
}

test_cms_table_matches_fastnlo() {
    check_table fnl1014_I902309_2-2
}

# change GRID ORDER ALPHAS: the largest relative change at (2, 0.5), with this coupling at q0.
change() {
    toy_with "s/value: 0.35/value: $3/; s/order: nlo/order: $2/" >weak.yaml
    evolve -m weak.yaml "$1" | contract -m weak.yaml | column 2 >central
    evolve -m weak.yaml --xmur 2 --xmuf 0.5 "$1" | contract -m weak.yaml | column 2 >varied
    largest_error varied central
}

# falls_as POWER GRID ORDER: halving a weak coupling divides the change by about 2^POWER.
falls_as() {
    local ratio
    ratio="$(change "$2" "$3" 0.02) / $(change "$2" "$3" 0.01)"
    holds "$ratio > 0.8 * 2^$1 && $ratio < 1.1 * 2^$1"
}

test_the_change_is_of_the_next_order() {
    small_run
    mkcontour -m "$TOY" --tol 1e-6 run.born >tight.contour
    accumulate tight.contour run.events >nlo.grid
    grep -v 'name: nlo' run.born | accumulate tight.contour >lo.grid
    falls_as 1 lo.grid nlo
    falls_as 2 nlo.grid nlo
}

test_the_change_is_of_the_next_order_at_nnlo() {
    sed '/^points/q' "$REFERENCE/dis-f2.yaml" >f2.yaml
    printf '  - [%s, 650]\n' 0.01 0.4 >>f2.yaml
    mkevents f2.yaml --order nnlo >f2.events
    mkcontour -m "$TOY" --tol 1e-8 f2.events | accumulate - f2.events >grid
    falls_as 3 grid nnlo
}

test_a_moved_threshold_is_counted() {
    cat >events <<'EOF'
#%unisigma events 1
# beams: [p]
# observables: [x]
# bins: [[[0, 1]]]
# terms: [{name: born, alphas: 1}]
# channels: [[[4, 1], [5, 1]]]
0 0 0 0.01 7.3 7.3 1
0 0 0 0.02 7.7 7.7 1
#%end trials 1
EOF
    mkcontour -m "$TOY" events | accumulate - events >grid
    evolve -m "$TOY" --xmuf 0.5 grid | quietly values >/dev/null
    evolve -m "$TOY" --xmuf 0.6 grid | warns 'measured quadrature error' values >lattice
    sed 's/^# beams/# scales: exact\n&/' events >exact.events
    mkcontour -m "$TOY" events | accumulate - exact.events | evolve -m "$TOY" --xmuf 0.6 |
        quietly values >exact
    local counted
    counted=$(evolve -m "$TOY" --xmuf 0.6 grid | gridinfo | column 5)
    holds "$(largest_error lattice exact) < 3 * $counted"
}

check_couplings() {
    evolve -m "$TOY" --alphas-range default "$1" >range.sigma
    for alphas in 0.095 0.1031 0.118 0.1277 0.13; do
        toy_with "s/alphas: .*/alphas: {value: $alphas, scale: 91.1876}/" >model.yaml
        evolve -m model.yaml "$1" | contract -m model.yaml | column 2 >expected
        contract -m model.yaml range.sigma | column 2 | agree 1e-5 - expected
    done
}

test_the_coupling_is_interpolated_to_a_tenth_of_the_tolerance() {
    small_run
    check_couplings run.grid
    mkevents "$REFERENCE/dis-f2.yaml" >f2.events
    mkcontour -m "$TOY" f2.events | accumulate - f2.events >f2.grid
    check_couplings f2.grid
}

test_the_coupling_is_not_extrapolated() {
    small_run
    evolve -m "$TOY" --alphas-range 0.11:0.115 run.grid >sigma
    refuses 'above the stored range, 0.11 to 0.115' contract -m "$TOY" sigma
    refuses 'narrow --alphas-range' evolve -m "$TOY" --alphas-range 0.1:0.3 run.grid
}

run_tests
