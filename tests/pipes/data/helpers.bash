# What the tests of data and predictions share.
# shellcheck shell=bash disable=SC2034 # the variable is for the test files
SAMPLES=$TOP/tests/pipes/data

# bare VALUE...: a prediction without a header.
bare() {
    printf '%s\n' "$@" | awk '{ print NR - 1, $0 }'
}

# prediction UNIT OBSERVABLES ROW...: each row is "value mc_error edges".
prediction() {
    printf '#%%unisigma prediction 1\n# unit: "%s"\n# observables: [%s]\n' "$1" "$2"
    [[ -z ${SIZES:-} ]] || echo "# sizes: [$SIZES]"
    bare "${@:3}"
    echo '#%end'
}

# equals VALUE...: the numbers on stdin are these, to a millionth.
equals() {
    agree "${TOLERANCE:-1e-6}" - <(printf '%s\n' "$@")
}

# total: the chi-square in the table on stdin.
total() {
    tail -n 1 | awk '$1 == "total" { print $2 }'
}
