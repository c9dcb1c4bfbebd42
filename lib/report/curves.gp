# Curves over x or t, above a strip for each of `models` models.
#
# data      rows of doubles: the abscissa, a value for each of name[], and with `exact` as many more
# $strips   rows of: the strip's number, two ends, and the model between them

curves = |name|
strip = 22
left = 120
bottom = 70 + (models ? models*strip + 10 : 0)
width = 900
entries = curves + exact
longest = 0
do for [k = 1:curves] { if (strlen(prefix.name[k]) > longest) { longest = strlen(prefix.name[k]) } }
key_columns = longest > 20 ? 1 : longest > 14 ? 2 : longest > 10 ? 3 : 4
key_height = entries == 1 ? 0 : 24*((entries + key_columns - 1)/key_columns)
height = bottom + 400 + key_height + (title eq '' ? 20 : 50)
eval canvas(width, height)
set multiplot

eval frame(left, bottom, width - left - 30, 400)
set label 1 title noenhanced at graph 0.5, screen 1 - 26./height center
# A layer at a boundary would hide behind the frame.
gap = models ? 0.015*(x_high - x_low) : 0
set xrange [x_low - gap:x_high + gap]
if (logarithmic) { set logscale y }
if (logarithmic && high > 100*low) { set format y '10^{%T}' }
margin = range_given ? 0 : 0.04
if (logarithmic) {
  set yrange [low/(high/low)**margin:high*(high/low)**margin]
} else {
  set yrange [low - margin*(high - low):high + margin*(high - low)]
}
if (curves == 1) { set label 2 prefix.name[1] noenhanced at screen 18./width, graph 0.5 center rotate }
if (models) { set format x ''; set xtics scale 0 } else { set xlabel abscissa }
set grid linestyle 100
set key at graph 0.5, 1.015 center bottom horizontal maxcolumns key_columns width 1
if (entries == 1) { unset key }
row = sprintf('%%%dfloat64', 1 + curves*(1 + exact))
exact_curves = !exact ? '' : ", for [k = 1:curves] data binary format=row using 1:curves + k + 1 \
  with lines linecolor 'black' linewidth 1.2 dashtype (14, 14) title (k == 1 ? 'exact' : '')"
plot for [k = 1:curves] data binary format=row using 1:k + 1 with lines \
  linetype k title prefix.name[k] noenhanced @exact_curves

if (models) {
  eval frame(left, 70, width - left - 30, models*strip)
  unset label; unset grid; unset key; unset colorbox; unset logscale
  set format x '%h'; set xtics scale 0.6; set xlabel abscissa
  set border 1
  set yrange [models + 0.5:0.5]
  set ytics scale 0 ()
  set for [k = 1:models] ytics add (model_name[k] k)
  set label '■ simple' at graph 1, screen 20./height right offset -7, 0 textcolor rgb simple_colour
  set label '■ full' at graph 1, screen 20./height right textcolor rgb full_colour
  eval model_palette
  plot $strips using 2:1:2:3:($1 - 0.5):($1 + 0.5):4 with boxxyerror \
    fillstyle solid noborder fillcolor palette
}
unset multiplot
