# A field in the plane, and beside or beneath it a panel for each of `models` models.
#
# data   `across` by `up` pixels, row by row, each of three doubles: the field and up to two models.
#        Then `contour_spots` and `streamline_spots` pairs of doubles, as raster.h writes them

panels = 1 + models
bar = h < 120 ? 120 : h
left = 110; right = 140; below = 70; above = 40
panel_width = left + w + right
panel_height = below + bar + above
width = panel_width*(beside ? panels : 1)
height = panel_height*(beside ? 1 : panels)
eval canvas(width, height)
set multiplot

if (centred) {
  # ColorBrewer's PuOr, since blue and red mean the model.
  set palette defined (0 '#2d004b', 1 '#542788', 2 '#8073ac', 3 '#b2abd2', 4 '#d8daeb', 5 '#f7f7f7', \
                       6 '#fee0b6', 7 '#fdb863', 8 '#e08214', 9 '#b35806', 10 '#7f3b08')
} else {
  # Viridis.
  set palette defined (0 '#440154', 1 '#472d7b', 2 '#3b528b', 3 '#2c728e', 4 '#21918c', \
                       5 '#28ae80', 6 '#5ec962', 7 '#addc30', 8 '#fde725')
}
if (logarithmic[1] > 0) { set logscale cb; eval log_tics('cb', low[1], high[1]) }
set cbrange [low[1]:high[1]]
heading = prefix.name[1].(title eq '' ? '' : ',  '.title)

dx = (x_high - x_low)/across
dy = (y_high - y_low)/up
polylines(before, spots, colour, thickness) = spots == 0 ? '' : sprintf( \
  ", data binary skip=%d record=%d format='%%2float64' \
   using (x_low + ($1 + 0.5)*dx):(y_low + ($2 + 0.5)*dy) with lines linecolor '%s' linewidth %f notitle", \
  24*across*up + 16*before, spots, colour, thickness)
lines = polylines(0, contour_spots, 'black', 0.7). \
  polylines(contour_spots, streamline_spots, centred ? '#404040' : 'white', 0.9)
set clip two
do for [k = 0:models] {
  x = left + (beside ? k*panel_width : 0)
  y = below + (beside ? 0 : (models - k)*panel_height)
  eval frame(x, y + (bar - h)/2, w, h)
  set colorbox user origin screen (x + w + 16.)/width, 1.*y/height size screen 18./width, 1.*bar/height
  if (k > 0) {
    unset logscale
    eval model_palette
    set cbtics ('simple' 0, 'full' 1)
    heading = model_name[k]
  }
  set label 1 heading noenhanced at graph 0.5, 1 center offset 0, 1
  eval "plot data binary array=(across, up) format='%3float64' dx=dx dy=dy \
    origin=(x_low + dx/2, y_low + dy/2) using k + 1 with image".(k == 0 ? lines : '')
}
unset multiplot
