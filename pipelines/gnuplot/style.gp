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
