# For each of `cases`, the error in `folder`/cost/CASE.tsv over the CPU time. A method's line joins its
# best runs, of any degree and stepper.

methods = 'full bulk maximum balanced balanced+mesh'
array colour = [7, 5, 4, 1, 2]
array symbol = [5, 8, 10, 6, 7]
best(name, method) = sprintf("< sort -g -k 6,6 '%s/cost/%s.tsv' | " . \
  "awk '$1 == \"%s\" && (!n++ || $7 < least) { least = $7; print $6, $7 }'", folder, name, method)

columns = words(cases) > 1 ? 2 : 1
rows = (words(cases) + columns - 1)/columns
eval canvas(600*columns, 400*rows)
set multiplot layout rows, columns
set xlabel 'CPU seconds'
set grid linestyle 100
set key bottom left
do for [name in cases] {
  set title name noenhanced
  set ylabel name eq 'step' ? 'L^1 error' : 'L^2 error'
  eval log_plot('x y', "plot for [m = 1:words(methods)] best(name, word(methods, m)) using 1:2 \
    with linespoints linetype colour[m] pointtype symbol[m] title word(methods, m)")
  unset key
}
unset multiplot
