# What all figures share. Needs `format`: png, svg or pdf. Lengths are in the pixels of a PNG.

set encoding utf8
canvas(w, h) = \
  format eq 'pdf' ? sprintf("set terminal pdfcairo size %fin,%fin font 'sans,19' linewidth 1.4", w/96., h/96.) : \
  format eq 'svg' ? sprintf("set terminal svg size %.0f,%.0f font 'sans,17' background 'white'", 1.*w, 1.*h) : \
  sprintf("set terminal pngcairo size %.0f,%.0f font 'sans,13'", 1.*w, 1.*h)

# Puts the next plot in a rectangle of a canvas of the size `width` by `height`.
frame(x, y, w, h) = sprintf( \
  'set lmargin at screen %f; set rmargin at screen %f; set bmargin at screen %f; set tmargin at screen %f', \
  1.*x/width, 1.*(x + w)/width, 1.*y/height, 1.*(y + h)/height)

# Okabe and Ito's colours, which stay apart for colour-blind readers.
array line_colour = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#999999']
do for [k = 1:|line_colour|] { set linetype k linecolor rgb line_colour[k] linewidth 2 }

simple_colour = '#2166ac'
full_colour = '#d6302b'
model_palette = 'set palette defined (0 simple_colour, 1 full_colour); set cbrange [0:1]'

set tics out nomirror scale 0.6
set format '%h'
set style line 100 linecolor rgb '#e4e4e4' linewidth 1
set key Left reverse samplen 2.5

# Commands that number a logarithmic axis ('x', 'y' or 'cb') from a to b: at the powers of ten, or at
# 1, 2 and 5 times those, or else evenly. On a short one, gnuplot 6 would crowd its own tics between
# the powers, and 5.4 would leave a colour bar without any.
power_tics(axis, first, last, stride) = sprintf( \
  "set for [e_ = %d:%d:%d] %stics add (sprintf('10^{%%d}', e_) 10.**e_)", first/stride*stride, last, stride, axis)
digit_tics(axis, first, last, digits, minor) = sprintf( \
  "set for [e_ = %d:%d] for [d_ in '%s'] %stics add (d_*10.**e_ %d)", first, last, digits, axis, minor)
decade_tics(axis, first, last, many) = !many ? \
  digit_tics(axis, first, last, '1 2 5', 0).'; '.digit_tics(axis, first, last, '3 4 6 7 8 9', 1) : \
  last - first > 9 ? power_tics(axis, first, last, 1 + (last - first)/9) : \
  power_tics(axis, first, last, 1).'; '.digit_tics(axis, first, last, '2 3 4 5 6 7 8 9', 1)
round_down(x, unit) = unit*(x >= 5*unit ? 5 : x >= 2*unit ? 2 : 1)
even_tics(axis, a, b, step) = sprintf( \
  "set format %s '%%.%dh'; set for [e_ = 0:%d] %stics add (%.17g + e_*%.17g)", \
  axis, 2 + floor(log10(b/step)), ceil((b - a)/step), axis, step*floor(a/step), step)
log_tics(axis, a, b) = sprintf("set format %s '%%h'; set %stics (); ", axis, axis).(b > 10*a ? \
  decade_tics(axis, floor(log10(a)), floor(log10(b)) + 1, b > 101*a) : \
  even_tics(axis, a, b, round_down((b - a)/4., 10.**floor(log10((b - a)/4.)))))

# Commands that fit the logarithmic axes, 'y' or 'x y', to what a plot command would draw, and then
# draw that. The margin keeps the tics at the ends, whatever their rounding.
log_range(axis, a, b) = sprintf('set %srange [%.17g:%.17g]; ', axis, a, b).log_tics(axis, a, b)
fitted(axis) = axis eq 'x' ? log_range('x', GPVAL_X_MIN/1.000001, GPVAL_X_MAX*1.000001) : \
  log_range('y', GPVAL_Y_MIN/1.000001, GPVAL_Y_MAX*1.000001)
log_plot(axes, command) = (axes eq 'x y' ? 'set logscale x; set autoscale x; set xtics autofreq; ' : ''). \
  'set logscale y; set autoscale y; set ytics autofreq; set table $dry_run; '.command.'; unset table; '. \
  (axes eq 'x y' ? "eval fitted('x'); " : '')."eval fitted('y'); ".command
