# Errors over cells from `table`.tsv: a colour for each degree, a symbol for each field.

file = table.'.tsv'
distinct(k) = system(sprintf("awk 'NR > 1 && !seen[$%d]++ { print $%d }' %s", k, k, file))
degrees = distinct(1)
fields = distinct(3)
rows(degree, field) = sprintf("< awk '$1 == %s && $3 == \"%s\"' %s", degree, field, file)
array symbol = [7, 5, 9, 11, 13, 15, 1, 2]

eval canvas(900, 600)
set title table noenhanced
set logscale x 2
set xlabel 'cells in each direction'
set ylabel 'error in L^'.distinct(4)[2:2]
set autoscale xfix
set offsets graph 0.04, graph 0.04, 0, 0
set grid linestyle 100
set key outside right top noenhanced
eval log_plot('y', "plot for [q in degrees] for [k = 1:words(fields)] \
    rows(q, word(fields, k)) using 2:5:xtic(2) \
    with linespoints linetype q + 0 pointtype symbol[k] pointsize 1.3 notitle, \
  for [q in degrees] keyentry with lines linetype q + 0 title 'degree '.q, \
  for [k = 1:words(fields)] keyentry with points linecolor 'black' pointtype symbol[k] \
    pointsize 1.3 title word(fields, k)")
