# What the tests of the jet generator share. Results are files of rows `value error`.
# shellcheck shell=bash

# prepare CARD [OPTION]...: makes `contour`, with these options of mkcontour.
prepare() {
    local card=$1
    shift
    mkevents "$card" --order lo | mkcontour -m "$TOY" "$@" >contour
}

# results [OPTION]...: from a raw grid on stdin, with these options of evolve.
# shellcheck disable=SC2120 # the test files pass them
results() {
    evolve -m "$TOY" "$@" | contract -m "$TOY" | awk '!/^#/ { print $2, $3 }'
}

# compute CARD [OPTION]...: the results of one run, with these options of mkevents.
compute() {
    mkevents "$@" | accumulate contour | results
}

# tevatron_reference lo|nlo
tevatron_reference() {
    awk -v order="$1" '!/^#/ { n = order == "lo" ? 6 : 8; print $n, $(n + 1) }' \
        "$REFERENCE/tevatron-jets.ref.txt"
}

# median_error FILE: relative.
median_error() {
    awk '{ print $2 / ($1 < 0 ? -$1 : $1) }' "$1" | sort -g |
        awk '{ errors[NR] = $1 } END { print (errors[int((NR + 1) / 2)] + errors[int(NR / 2) + 1]) / 2 }'
}

# consistent PRECISION FILE EXPECTED: the median error of FILE is within PRECISION, no pull is beyond
# 4, and the chi-square is within 4 of its standard deviations.
consistent() {
    paste "$2" "$3" | awk -v precision="$1" -v median="$(median_error "$2")" '
        NF != 4 { print "row " NR " is incomplete"; bad = 1; next }
        { pull2 = ($1 - $3)^2 / ($2^2 + $4^2); chi2 += pull2 }
        pull2 > 16 { print "bin " NR - 1 ": " $1 " +- " $2 " is not " $3 " +- " $4; bad = 1 }
        END {
            printf "chi2 %.1f for %d bins, median error %.2f%%\n", chi2, NR, 100 * median
            exit bad || NR == 0 || !(median <= precision) || chi2 > NR + 4 * sqrt(2 * NR)
        }' >&2
}

# scatter FILE...: the chi-square of the seeds about each bin's mean, for one degree of freedom.
scatter() {
    awk '{ n[FNR]++; sum[FNR] += $1; squares[FNR] += $1^2; variance[FNR] += $2^2 }
        END {
            for (bin in n) {
                ratio += (squares[bin] - sum[bin]^2 / n[bin]) / (n[bin] - 1) / (variance[bin] / n[bin])
                bins++
            }
            print ratio / bins
        }' "$@"
}
