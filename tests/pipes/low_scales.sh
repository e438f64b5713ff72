#!/usr/bin/env bash
# Scales near the lower limit, and below the charm mass.
# shellcheck source=tests/harness.bash
. "$(dirname "$0")/../harness.bash"
# shellcheck source=tests/pipes/support/chain.bash
. "$TOP/tests/pipes/support/chain.bash"

# model ALPHAS: with q0 above the charm mass, and charm that carries 0.04 of the momentum.
model() {
    cat <<END
theory: {order: nlo, q0: 1.6, alphas: {value: $1, scale: 1.6}, masses: {charm: 1.59999, bottom: 4.5}}
pdf:
  g: [{norm: momentum, a: -0.1, b: 5}]
  uv: [{norm: number, a: 0.8, b: 3}]
  dv: [{norm: number, a: 0.8, b: 4}]
  c: [{norm: 0.1, a: 0, b: 4}]
  cbar: [{norm: 0.1, a: 0, b: 4}]
END
}

# print_events SCALE: x u(0.01) at 10 GeV in the first bin, and at this scale in the second.
print_events() {
    cat <<END
#%unisigma events 1
# beams: [p]
# observables: [q]
# bins: [[[10, 10]], [[$1, $1]]]
# terms: [{name: born, alphas: 0}]
# channels: [[[2, 1]]]
# scales: exact
0 0 0 0.01 10 10 0.01
0 1 0 0.01 $1 $1 0.01
#%end trials 1
END
}

test_the_lowest_scale_is_served_although_a_raised_alphas_would_not_reach_it() {
    model 0.335 >model.yaml
    print_events 0.5 >events
    refuses 'leaves the range' xfx -m <(model 0.3685) <<<'0.01 0.5'
    mkcontour -m model.yaml events | accumulate - events | evolve -m model.yaml |
        contract -m model.yaml | column 2 |
        agree 1e-4 - <(printf '0.01 10\n0.01 0.5\n' | xfx -m model.yaml -p u | column 4)
}

test_a_scale_out_of_reach_names_its_bin_and_the_cause() {
    model 0.335 >model.yaml
    print_events 0.5 >events
    refuses 'bin 1 \(q 0.4\).*below the limit.*--bins' mkcontour -m model.yaml <(print_events 0.4)
    refuses 'bin 1 .*= 0.42 leaves the range' mkcontour -m <(model 0.42) events
    mkcontour -m model.yaml events | accumulate - events >grid
    refuses 'bin 1 .*top of --alphas-range.*= 0.13 ' evolve -m model.yaml --alphas-range default grid
    refuses 'bin 1 .*scales lowered' evolve -m model.yaml --xmuf 0.5 grid
}

test_momentum_lost_below_the_charm_mass_gets_one_notice() {
    model 0.3 >model.yaml
    quietly xfx -m model.yaml <<<'0.1 1.6' >/dev/null
    warns 'charm mass.* by -0.04 ' xfx -m model.yaml <<<$'0.1 1.5\n0.1 1.2' >/dev/null
    [[ $(wc -l <said) == 1 ]]
    warns 'charm mass.* by -0.04 ' tolhapdf -m model.yaml --q-min 1.2 --q-max 5 --x-min 0.01 set
    print_events 1.2 >events
    mkcontour -m model.yaml events | accumulate - events >grid
    warns 'charm mass.* by -0.04 ' evolve -m model.yaml grid >/dev/null
    quietly xfx -m "$TOY" <<<'0.1 1' >/dev/null
}

run_tests
