# From histories with forces: the Strouhal number, the mean drag coefficient, the amplitude of the
# lift coefficient and the mean viscous shares, over the last whole periods of the lift. Only the
# second half of a run counts. Needs diameter, speed and density, and `run=NAME` before each file.

BEGIN {
  FS = OFS = "\t"
  MOST_PERIODS = 4
  print "run", "periods", "from", "to", "strouhal", "drag", "lift_amplitude", "viscous_share", "viscous_area_share"
}

# Over the rows first to last, by the trapezoidal rule.
function mean(value, first, last, k, sum) {
  for (k = first; k < last; k++) sum += (value[k] + value[k + 1]) / 2 * (time[k + 1] - time[k])
  return last > first ? sum / (time[last] - time[first]) : value[first]
}

function amplitude(first, last, k, least, most) {
  least = most = lift[first]
  for (k = first; k <= last; k++) {
    if (lift[k] < least) least = lift[k]
    if (lift[k] > most) most = lift[k]
  }
  return (most - least) / 2
}

# Finds where the lift rises through its mean, and returns how often. It must have been well below
# in between, so that a ripple is no period.
function find_rises(first, k, level, low, was_low, count) {
  level = mean(lift, first, rows)
  low = level - amplitude(first, rows) / 4
  for (k = first; k < rows; k++) {
    if (lift[k] < low) was_low = 1
    if (!was_low || lift[k + 1] < level) continue
    was_low = 0
    rise_row[++count] = k
    rise_time[count] = time[k] + (level - lift[k]) / (lift[k + 1] - lift[k]) * (time[k + 1] - time[k])
  }
  return count
}

function report(half, rises, periods, first, last, from, to) {
  for (half = 1; time[half] < (time[1] + time[rows]) / 2; half++) continue
  rises = find_rises(half)
  periods = rises > MOST_PERIODS ? MOST_PERIODS : rises - 1
  if (periods < 1) {
    print name, 0, "NaN", "NaN", "NaN", "NaN", "NaN", "NaN", "NaN"
    return
  }
  first = rise_row[rises - periods]; last = rise_row[rises]
  from = rise_time[rises - periods]; to = rise_time[rises]
  print name, periods, from, to, periods / (to - from) * diameter / speed, mean(drag, first, last),
    amplitude(first, last), mean(cells, first, last), mean(area, first, last)
}

FNR == 1 {
  if (rows) report()
  name = run; rows = 0
  for (k = 1; k <= NF; k++) column[$k] = k
  next
}

{
  unit = density * speed * speed * diameter / 2
  time[++rows] = $column["time"] + 0
  drag[rows] = $column["force_x"] / unit
  lift[rows] = $column["force_y"] / unit
  cells[rows] = $column["viscous_share"] + 0
  area[rows] = $column["viscous_area_share"] + 0
}

END { report() }
