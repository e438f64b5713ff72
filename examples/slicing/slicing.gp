# The terms of the slicing against smin, over the Born term. Columns: smin total error born F C R.
set terminal svg size 900,800 font "sans,14" background "white"
set multiplot layout 3,2 columnsfirst
set logscale x
set xrange [0.007:14]
set lmargin 10
set grid
array scans = ["w.scan", "gluons.scan"]
array names = ["W^+ with lepton cuts", "jets in quarkless QCD"]
do for [i = 1:2] {
    set title names[i]
    set ylabel "term / Born"
    unset xlabel
    set autoscale y
    plot scans[i] using 1:($7 / $4) with linespoints pt 7 lc rgb "#0072b2" title "R", \
         "" using 1:($5 / $4) with linespoints pt 9 lc rgb "#d55e00" title "F"
    unset title
    set ylabel "C / Born"
    plot scans[i] using 1:($6 / $4) with linespoints pt 5 lc rgb "#009e73" notitle
    set ylabel "(F + C + R) / Born"
    set xlabel "s_{min} / GeV^2"
    stats [*:*][*:*] scans[i] using ($2 / $4 - 1) nooutput
    set yrange [0.5 * STATS_mean:1.5 * STATS_mean]
    plot scans[i] using 1:($2 / $4 - 1):($3 / $4) with yerrorbars pt 7 ps 0.5 lc rgb "black" notitle
}
unset multiplot
