# Curves over x or t, in one panel or several, above a strip for each of `models` models.
#
# data      rows of doubles: the abscissa, a value for each of name[], and with `exact` as many more
# $strips   rows of: the strip's number, two ends, and the model between them
# low[], high[], logarithmic[], reversed[], first_curve[]   of each panel, from the top

curves = |name|
panels = |low|
first(p) = p > panels ? curves + 1 : int(first_curve[p])
entries(p) = first(p + 1) - first(p) + exact
strip = 22
left = 120
# With less, SVG drops the label of the abscissa.
foot = 84
bottom = foot + (models ? models*strip + 10 : 0)
width = 900
longest = 0
do for [k = 1:curves] { if (strlen(prefix.name[k]) > longest) { longest = strlen(prefix.name[k]) } }
key_columns = longest > 20 ? 1 : longest > 14 ? 2 : longest > 10 ? 3 : 4
key_height(p) = entries(p) == 1 ? 0 : 24*((entries(p) + key_columns - 1)/key_columns)
panel_height = panels == 1 ? 400 : 260
base(p) = bottom + (sum [k = p + 1:panels] (panel_height + key_height(k) + 24))
height = base(1) + panel_height + key_height(1) + (title eq '' ? 20 : 50)
eval canvas(width, height)
set multiplot

set label 1 title noenhanced at screen (left + width - 30.)/2/width, screen 1 - 26./height center
# A layer at a boundary would hide behind the frame.
gap = models ? 0.015*(x_high - x_low) : 0
set xrange [x_low - gap:x_high + gap]
if (abscissa eq 'iteration' && x_high - x_low < 8) { set xtics 1 }
set grid linestyle 100
row = sprintf('%%%dfloat64', 1 + curves*(1 + exact))
exact_curves = !exact ? '' : ", for [k = 1:curves] data binary format=row using 1:curves + k + 1 \
  with lines linecolor 'black' linewidth 1.2 dashtype (14, 14) title (k == 1 ? 'exact' : '')"

do for [p = 1:panels] {
  eval frame(left, base(p), width - left - 30, panel_height)
  margin = range_given && p == 1 ? 0 : 0.04
  if (logarithmic[p] > 0) {
    lower = low[p]/(high[p]/low[p])**margin; upper = high[p]*(high[p]/low[p])**margin
  } else {
    lower = low[p] - margin*(high[p] - low[p]); upper = high[p] + margin*(high[p] - low[p])
  }
  unset logscale y
  if (reversed[p] > 0) { set yrange [upper:lower] } else { set yrange [lower:upper] }
  set ytics autofreq; set format y '%h'
  if (logarithmic[p] > 0) { set logscale y; eval log_tics('y', lower, upper) }
  if (first(p + 1) == first(p) + 1) {
    set label 2 prefix.name[first(p)] noenhanced at screen 18./width, graph 0.5 center rotate
  }
  if (models || p < panels) { set format x '' } else { set format x '%h'; set xlabel abscissa }
  if (models) { set xtics scale 0 }
  set key at graph 0.5, 1.015 center bottom horizontal maxcolumns key_columns width 1
  if (entries(p) == 1) { unset key }
  plot for [k = first(p):first(p + 1) - 1] data binary format=row using 1:k + 1 with lines \
    linetype k title prefix.name[k] noenhanced @exact_curves
  unset label
}

if (models) {
  eval frame(left, foot, width - left - 30, models*strip)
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
