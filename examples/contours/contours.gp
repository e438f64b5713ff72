# The nodes of each rule for forward Tevatron jets of 260 to 330 GeV.
set terminal svg size 1100,480 background "white" font "sans,13"
set multiplot layout 1,2
set xlabel "Re z"
set ylabel "|Im z|"
set zeroaxis
rules = "tuned parabola surface line"
do for [leg = 1:2] {
    set title (leg == 1 ? "leg 1, the harder parton" : "leg 2, the softer parton")
    if (leg == 1) { set xrange [-60:40]; set yrange [-3:70] } else { set xrange [-15:15]; set yrange [-1:25] }
    if (leg == 1) { set key top right reverse Left } else { unset key }
    plot for [r = 1:4] word(rules, r) . ".nodes" using ($2 == leg ? $3 : NaN):(abs($4)) \
            linetype (r == 3 ? 7 : r) pointtype (r == 3 ? 1 : 2 * r + 3) pointsize 0.6 title word(rules, r), \
        "< seq -60 1" using 1:(0) with points pointtype 2 pointsize 0.4 linecolor "black" title "poles"
}
unset multiplot
