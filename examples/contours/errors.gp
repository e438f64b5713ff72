# The worst bin's error against the number of nodes: Born events above, NLO events below.
set terminal svg size 1100,760 background "white" font "sans,13"
set multiplot layout 2,3
set logscale xy
set xrange [2.6:75]
set yrange [1e-10:10]
set format y "10^{%L}"
set xtics (3, 5, 8, 12, 16, 32, 64)
set grid ytics
set xlabel "nodes for each leg"
array cases = ["hera", "central", "forward"]
array titles = ["HERA jets", "central Tevatron jets", "forward Tevatron jets"]
rules = "tuned parabola shared-parabola line surface unfolded-surface"
do for [order = 0:1] {
    do for [c = 1:3] {
        set title titles[c] . (order ? ", NLO" : ", Born")
        set ylabel (c == 1 ? "relative error of the worst bin" : "")
        if (c == 3 && !order) { set key bottom left reverse Left samplen 2 font ",11" } else { unset key }
        plot for [r = 1:(c == 1 ? 4 : order ? 5 : 6)] \
            sprintf("< awk '$1 == \"%s\" && $2 == \"%s\"' errors.txt", cases[c], word(rules, r)) \
            using 3:(column(4 + order)) with linespoints \
            linetype (r == 5 ? 7 : r) pointtype (r + 3) pointsize 0.7 dashtype r linewidth 1.5 title word(rules, r)
    }
}
unset multiplot
