# For each of `cases`, the error in `folder`/CASE.tsv over the viscous share and over the time.

rules = 'bulk maximum budget'
array every = [1, 10]
array symbol = [7, 6]
array measure = ['mean viscous share', 'CPU time over that of the full run']
chosen(rule, steps) = strcol('rule') eq rule && column('every') == steps

eval canvas(1200, 400*words(cases))
set multiplot layout words(cases), 2
set ylabel 'L^2 distance from the full run'
set grid linestyle 100
set key top right
do for [name in cases] {
  do for [axis = 1:2] {
    set title name noenhanced
    set xlabel measure[axis]
    if (axis == 1) { set xrange [0:1] } else { set xrange [0:*] }
    eval log_plot('y', "plot for [r = 1:words(rules)] for [e = 1:|every|] folder.'/'.name.'.tsv' \
        using (chosen(word(rules, r), every[e]) ? column(3 + axis) : NaN):'error' \
        with linespoints linetype r dashtype e pointtype symbol[e] pointsize 1.2 notitle, \
      for [r = 1:words(rules)] keyentry with lines linetype r title word(rules, r), \
      for [e = 1:|every|] keyentry with linespoints linecolor 'black' dashtype e \
        pointtype symbol[e] title 'every = '.every[e]")
    unset key
  }
}
unset multiplot
