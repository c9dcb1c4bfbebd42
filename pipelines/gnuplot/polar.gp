# Lift over the angle of attack and over drag, and the moment. Needs `table`, as polar.sh writes it,
# and `heading`. An angle without a steady state leaves a gap, and a cross on the axis.

width = 1440; height = 560
eval canvas(width, height)
set datafile separator tab
set datafile columnheaders
stats table using 'angle' name 'angle' nooutput
stats table using 'lift' name 'lift' nooutput
stats table using 'drag' name 'drag' nooutput
stats table using 'moment' name 'moment' nooutput

# A range with a margin. It is at least `least` wide, so that rounding errors do not fill a panel.
larger(a, b) = a > b ? a : b
margin(low, high, least) = larger(0.06*(high - low), (least - (high - low))/2.)
span(axis, low, high, least) = \
  sprintf('set %srange [%g:%g]', axis, low - margin(low, high, least), high + margin(low, high, least))

set multiplot
set grid linestyle 100
set style data linespoints
set key at graph 0, 1.01 left bottom
set label 1 heading noenhanced at screen 0.5, screen 1 - 24./height center

eval frame(115, 75, 340, 425)
eval span('x', angle_min, angle_max, 2)
eval span('y', lift_min, lift_max, 0.1)
set y2range [0:1]
set xlabel 'angle of attack, in degrees'; set ylabel 'lift coefficient'
plot table using 'angle':'lift' linetype 1 pointtype 7 notitle, \
     table using 'angle':(valid(2) ? NaN : 0.03) axes x1y2 with points linetype 2 pointtype 2 \
       title (lift_records < angle_records ? 'no steady state' : '')
unset label 1

eval frame(1075, 75, 340, 425)
eval span('y', moment_min, moment_max, 0.02)
set ylabel 'moment coefficient, nose up'
plot table using 'angle':'moment' linetype 1 pointtype 7 notitle

# From 0, and no finer than 100 drag counts: an inviscid flow's spurious drag is to look as small as it is.
eval frame(585, 75, 340, 425)
most = larger(1.1*drag_max, 0.01)
set xrange [(drag_min < 0 ? drag_min : 0) - most/25:most]
decade = 10.**floor(log10(most/2.5))
set xtics decade*(most > 12*decade ? 5 : most > 5*decade ? 2 : 1)
eval span('y', lift_min, lift_max, 0.1)
set xlabel 'drag coefficient'; set ylabel 'lift coefficient'
plot table using 'drag':'lift' linetype 1 pointtype 7 notitle
unset multiplot
