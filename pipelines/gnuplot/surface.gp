# The pressure on the body at the end of both runs. Needs `folder`, with the tables of experiment.mk.

eval canvas(900, 560)
set datafile separator tab
set grid linestyle 100
set key at graph 0.5, 1.02 center bottom horizontal
set tmargin 2.5
set xlabel 'x'; set ylabel 'pressure on the surface'
plot folder.'/full-surface.tsv' using 'x':'pressure' with lines linetype 2 title 'full', \
     folder.'/adaptive-surface.tsv' using 'x':'pressure' with lines linetype 1 linewidth 1.2 title 'adaptive'
