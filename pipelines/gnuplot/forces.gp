# The force on the body over time, in both runs. Needs `folder`, with the tables of experiment.mk.

width = 1000; height = 680
eval canvas(width, height)
set datafile separator tab
adaptive = folder.'/history.tsv'
full = folder.'/full-history.tsv'
stats adaptive using 'time' name 'run' nooutput
set grid linestyle 100
set key at graph 0.5, 1.02 center bottom horizontal
set multiplot

do for [k = 0:1] {
  force = k ? 'force_y' : 'force_x'
  # The blow of an impulsive start would take up the whole scale.
  set xrange [run_max/20:*]; set yrange [*:*]
  stats adaptive using 'time':force name 'a' nooutput
  stats full using 'time':force name 'b' nooutput
  low = a_min_y < b_min_y ? a_min_y : b_min_y
  high = a_max_y > b_max_y ? a_max_y : b_max_y
  margin = high > low ? (high - low)/10 : 1
  set xrange [0:run_max]; set yrange [low - margin:high + margin]

  eval frame(130, k ? 70 : 365, 840, 270)
  set label 1 force noenhanced at screen 20./width, graph 0.5 center rotate
  if (k) { set format x '%h'; set xlabel 't'; unset key } else { set format x '' }
  plot full using 'time':force with lines linetype 2 title 'full', \
       adaptive using 'time':force with lines linetype 1 linewidth 1.2 title 'adaptive'
}
unset multiplot
