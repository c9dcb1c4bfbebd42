# What figures of the plane share: a panel of `w` by `h` pixels, at the true aspect ratio.

aspect = (y_high - y_low)/(x_high - x_low)
beside = aspect > 0.6
w = beside ? (aspect > 1.4 ? 644/aspect : 460) : 860
h = w*aspect

set xrange [x_low:x_high]; set xlabel x_name
set yrange [y_low:y_high]; set ylabel y_name norotate offset 1, 0
# A narrow panel has room for few numbers.
if (w < 300) { set xtics (x_low) }
if (w < 300 && w > 60) { set xtics add (x_high) }
if (h < 120) { set ytics (y_low) }
if (h < 120 && h > 20) { set ytics add (y_high) }
unset key
