# The drag of a sphere over time in both runs, and its published value. Needs `folder`, with the
# tables of experiment.mk.

width = 1000; height = 460
eval canvas(width, height)
set datafile separator tab
published = 1.087
stats folder.'/history.tsv' using 'time' name 'run' nooutput
stats folder.'/history.tsv' using 'drag' every ::(run_records - 1) name 'last' nooutput
set grid linestyle 100
set key at graph 0.5, 1.02 center bottom horizontal
eval frame(110, 70, 860, 340)
# The blow of the impulsive start would take up the whole scale.
set xrange [0:run_max]; set yrange [0.85*last_min:1.3*last_min]
set xlabel 't'; set ylabel 'drag coefficient'
plot folder.'/full-history.tsv' using 'time':'drag' with lines linetype 2 title 'full', \
     folder.'/history.tsv' using 'time':'drag' with lines linetype 1 linewidth 1.2 title 'adaptive', \
     published with lines linetype 7 linewidth 1 dashtype 2 title 'published, Re 100'
