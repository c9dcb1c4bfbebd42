# From SU2's history.csv, and its run's `cells` and `seconds`: a table of `cells seconds drag lift
# iterations`. The iterations are those until both forces stay within 0.1% of their last values, and
# the seconds are their share. A lift that is smaller than the drag is judged on the drag's scale.

function abs(a) { return a < 0 ? -a : a }

BEGIN { FS = ","; OFS = "\t"; OFMT = "%.10g"; band = 0.001 }

{ gsub(/[" \r]/, "") }

NR == 1 {
  for (k = 1; k <= NF; k++) column[$k] = k
  next
}

!("CD" in column && "CL" in column) || ($column["CD"] $column["CL"]) !~ /^[-+0-9.eE]+$/ { broken = 1; exit }

{ last = NR - 1; drag[last] = $column["CD"] + 0; lift[last] = $column["CL"] + 0 }

END {
  if (broken || !last) {
    print "settled.awk: " FILENAME " has no finite CD and CL" >"/dev/stderr"
    exit 1
  }
  drag_band = band * abs(drag[last])
  lift_band = abs(lift[last]) > abs(drag[last]) ? band * abs(lift[last]) : drag_band
  settled = 1
  for (k = 1; k < last; k++)
    if (abs(drag[k] - drag[last]) > drag_band || abs(lift[k] - lift[last]) > lift_band) settled = k + 1
  print "cells", "seconds", "drag", "lift", "iterations"
  print cells, seconds * settled / last, drag[last], lift[last], settled
}
