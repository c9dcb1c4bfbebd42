# The edges of a mesh. With no other panel beside it, a tall one has room to be larger.
#
# data   pairs of doubles, x and y, with a pair of NaN after each edge

if (beside) { w = 1.8*w; h = 1.8*h }
width = 110 + (w < 300 ? 300 : w) + 40
height = 70 + h + 40
eval canvas(width, height)
eval frame((width - w + 70)/2, 70, w, h)
set label 1 title noenhanced at graph 0.5, 1 center offset 0, 1
set clip two
plot data binary format='%2float64' using 1:2 with lines linecolor 'black' linewidth 0.4
