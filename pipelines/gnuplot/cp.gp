# The pressure coefficient on an aerofoil, suction upwards, above its section. Needs `table`, with the
# columns x, y and cp from the trailing edge round the lower side, and `heading`.

width = 900; height = 760
eval canvas(width, height)
set datafile separator tab
set datafile columnheaders
stats table using 'x':'y' name 'body' nooutput
nose = body_index_min_x
set multiplot
set xrange [-0.02:1.02]

eval frame(100, 275, 770, 435)
set title heading noenhanced
set grid linestyle 100
set xzeroaxis linetype 8 linewidth 1
set yrange [*:*] reverse
set format x ''
set ylabel 'pressure coefficient'
set key top right
plot table every ::nose using 'x':'cp' with lines linetype 1 title 'upper side', \
     table every ::0::nose using 'x':'cp' with lines linetype 2 dashtype (8, 4) title 'lower side'

# To scale, which leaves room for a section of a quarter of the chord.
tall = 190
half = 1.04*tall/770/2
middle = (body_min_y + body_max_y)/2
if (body_max_y - middle > half) { half = 1.05*(body_max_y - middle) }
eval frame(100, 70, 770, tall)
unset title; unset key; unset xzeroaxis
set yrange [middle - half:middle + half] noreverse
set ytics 0.1
set format x '%h'
set xlabel 'x/c'; set ylabel 'y/c'
plot table using 'x':'y' with filledcurves closed fillcolor rgb '#e4e4e4', \
     table every ::nose using 'x':'y' with lines linetype 1, \
     table every ::0::nose using 'x':'y' with lines linetype 2
unset multiplot
