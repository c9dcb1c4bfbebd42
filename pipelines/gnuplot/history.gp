# An experiment over time: the indicators and the true errors, above the viscous share.
# Needs `folder`, with the tables of experiment.mk; `field`; and `solution`, which may be empty.

width = 1000; height = 680
eval canvas(width, height)
set datafile separator tab
table(name) = folder.'/'.name.'.tsv'
stats table('history') using 'time' name 'run' nooutput
set xrange [0:run_max > 0 ? run_max : 1]
set grid linestyle 100
set multiplot

# E_M and E_D estimate the square of the error. Values at rounding level would waste the scale.
shown(value) = value > 1e-12 ? value : NaN
root(name) = shown(sqrt(column(name)))
l2(unused) = strcol('field') eq field ? shown(column('l2')) : NaN
set datafile missing NaN

eval frame(100, 230, 620, 420)
set format x ''
set label 1 'indicators, and L² errors in '.field noenhanced at screen 22./width, graph 0.5 center rotate
set key at screen 735./width, graph 1 left top spacing 1.4
errors = 'adaptive-vs-full'.(solution eq '' ? '' : ' adaptive-vs-exact full-vs-exact')
array error_title = ['adaptive − full', 'adaptive − exact', 'full − exact']
eval log_plot('y', "plot table('history') using 'time':(root('e_model')) with lines linetype 1 title 'E_M^{1/2}', \
     table('history') using 'time':(root('e_disc')) with lines linetype 2 title 'E_D^{1/2}', \
     for [k = 1:words(errors)] table(word(errors, k)) using 'time':(l2(0)) \
       with linespoints pointtype 7 pointsize 0.6 linetype 2 + k title error_title[k]")

eval frame(100, 70, 620, 140)
unset logscale
set format '%h'; set xlabel 't'
set yrange [-0.04:1.04]; set ytics 0.5
set label 1 'viscous share'
plot table('history') using 'time':'viscous_share' with lines linecolor rgb full_colour title 'of the cells', \
     table('history') using 'time':'viscous_area_share' with lines linetype 5 linewidth 1.2 title 'of the domain', \
     table('history') using 'time':'mean_viscous_share' with lines linecolor 'black' linewidth 1.2 \
       dashtype (14, 10) title 'of the cells, mean'
unset multiplot
