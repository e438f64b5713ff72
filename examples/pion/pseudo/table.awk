# Turns a prediction into a table of pseudo-data. `stat` is their uncorrelated error and `norm` that of
# their normalisation, both relative. With a `seed`, the values scatter by the first.
function gaussian() {
    return sqrt(-2 * log(1 - rand())) * cos(6.283185307179586 * rand())
}

BEGIN { srand(seed) }

/^# columns:/ {
    sub(/.*mc_error, /, "")
    gsub(/[],]/, "")
    print $0, "value", "stat", "norm"
    next
}

!/^#/ {
    value = $2 * (1 + (seed ? stat * gaussian() : 0))
    for (c = 4; c <= NF; c++)
        printf "%s ", $c
    print value, stat * $2, norm * $2
}
