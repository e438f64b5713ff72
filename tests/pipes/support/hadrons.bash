# What the tests of hadron production share, after support/jets.bash.
# shellcheck shell=bash
PION=$REFERENCE/toy-fragmentation.yaml

# hadron_card [LINE...]: positive pions at the Tevatron, on both sides.
hadron_card() {
    printf '%s\n' 'process: hadrons' 'beams: [p, pbar]' 'sqrts: 1960' "proton: $TOY" \
        'bins: {y: [-2, 0, 2], pt: [20, 40]}' "$@"
}

# hadron_results MODEL [CONTRACT_OPTION...]: rows `value error` for the stream on stdin.
hadron_results() {
    accumulate -m "$1" | contract -m "$@" | awk '!/^#/ { print $2, $3 }'
}

# scale_dependence ALPHAS GRID: for each bin, how much doubling the fragmentation scale changes the
# Born term, and the whole; with a coupling that runs slowly from the scale 20 GeV.
scale_dependence() {
    local weak=weak-$1.yaml
    sed "s/value: 0.118/value: $1/; s/q0: 5/q0: 20/" "$PION" >"$weak"
    paste <(contract -m "$weak" --terms born "$2" | column 2) \
        <(contract -m "$weak" --terms born --xmuf 2 "$2" | column 2) \
        <(contract -m "$weak" "$2" | column 2) <(contract -m "$weak" --xmuf 2 "$2" | column 2) |
        awk '{ printf "%.9g %.9g\n", $2 / $1 - 1, $4 / $3 - 1 }'
}
