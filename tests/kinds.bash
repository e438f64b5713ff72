# Sourced after harness.bash: the models of the reference tables, and comparisons with those.
# shellcheck shell=bash

# fragmentation_model ORDER [vfn]: the input at 5 GeV with five flavours, or at 1 GeV with three.
fragmentation_model() {
    local light='s/q0: 5/q0: 1/; /^  [cb]\(bar\)\?:/d
        s/alphas:.*/alphas: {value: 0.35, scale: sqrt(2)}/; s/nf: 5/masses: {charm: sqrt(2), bottom: 4.5}/'
    sed -e "s/order: nlo/order: $1/" -e "${2:+$light}" "$REFERENCE/toy-fragmentation.yaml"
}

# polarised_model ORDER [ffn4]
polarised_model() {
    sed -e "s/order: nlo/order: $1/" -e "${2:+s/masses:.*/nf: 4/}" "$REFERENCE/toy-polarised.yaml"
}

# matches_evolution MODEL TABLE TOLERANCE [LOWEST]: for LOWEST <= x <= 0.7, relative to the value or
# to a thousandth of the largest density at that point.
matches_evolution() {
    grep -v '^#' "$REFERENCE/$2.txt" >expected
    awk '{ print $2, $1 }' expected | xfx -m "$1" | grep -v '^#' | paste - expected |
        awk -v tolerance="$3" -v lowest="${4:-0}" '
            function abs(v) { return v < 0 ? -v : v }
            NF != 28 || $1 != $16 || $2 != $15 || abs($3 / $17 - 1) > 1e-9 { print; bad = 1 }
            $1 >= lowest && $1 <= 0.7 {
                floor = 0
                for (c = 18; c <= 28; c++) if (abs($c) / 1000 > floor) floor = abs($c) / 1000
                for (c = 18; c <= 28; c++) {
                    miss = abs($(c - 14) - $c) / (abs($c) > floor ? abs($c) : floor)
                    if (miss > worst) worst = miss
                }
            }
            END { print "worst", worst; exit bad || NR < 20 || !(worst < tolerance) }'
}

# through_sigma MODEL [EVOLVE_OPTION...]: the values that the whole chain gives for a stream.
through_sigma() {
    accumulate | evolve -m "$@" | contract -m "$1" | column 2
}

# in_x_space MODEL [CONTRACT_OPTION...]: the same from the sum in x space.
in_x_space() {
    accumulate --tol 1e-5 | contract -m "$@" | column 2
}

# close_to TOLERANCE VALUES TABLE COLUMN FIRST LAST: relative to that column of the table, or to a
# thousandth of the largest of its columns FIRST to LAST.
close_to() {
    paste "$2" "$3" | awk -v tolerance="$1" -v own="$4" -v first="$5" -v last="$6" '
        function abs(v) { return v < 0 ? -v : v }
        { size = abs($(own + 1))
          for (c = first; c <= last; c++) if (abs($(c + 1)) / 1000 > size) size = abs($(c + 1)) / 1000
          miss = NF > last ? abs($1 - $(own + 1)) / size : 1
          if (NR == 1 || !(miss <= worst)) worst = miss }
        END { print "worst", worst; exit NR < 10 || !(worst < tolerance) }'
}
