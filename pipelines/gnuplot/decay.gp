# The kinetic energy and its rate of decay in both runs, and in the reference. Needs `folder`, with
# the table of decay.awk.

width = 1000; height = 680
eval canvas(width, height)
set datafile separator tab
decay = folder.'/decay.tsv'
of(run, name) = strcol('run') eq run ? column(name) : NaN
set grid linestyle 100
set key at graph 0.5, 1.02 center bottom horizontal
set multiplot

do for [k = 0:1] {
  name = k ? 'decay_rate' : 'kinetic_energy'
  eval frame(130, k ? 70 : 365, 840, 270)
  set label 1 (k ? '−dE/dt' : 'mean kinetic energy E') at screen 20./width, graph 0.5 center rotate
  if (k) { set format x '%h'; set xlabel 't'; set yrange [0:*]; unset key } else { set format x '' }
  plot decay using 'time':(of('full', name)) with lines linetype 2 title 'full', \
       decay using 'time':(of('adaptive', name)) with lines linetype 1 linewidth 1.2 title 'adaptive', \
       decay using 'time':(of('reference', name)) with points linetype 7 pointtype 7 title 'direct simulation'
}
unset multiplot
