# From the tables of cost.sh: the full model's least time over each other method's, at equal error.
# The errors are those of the full model's best runs. Along a curve, time is a power of the error
# from one run to the next. A method that does not reach an error has the gain NaN.

BEGIN {
  FS = OFS = "\t"
  SHORTEST = 0.1 # seconds; below that, starting the process is too much of the time
  ALIKE = 1.02   # errors within this ratio are equal
  method_count = split("bulk maximum balanced balanced+mesh", methods, " ")
  print "case", "error", "full_seconds", methods[1], methods[2], methods[3], methods[4]
}

function least_time(wanted, target,    k, best, time) {
  for (k = 1; k <= rows; k++) {
    if (method[k] != wanted || error[k] > ALIKE * target) continue
    time = seconds[k]
    if (curve[k - 1] == curve[k] && error[k] < target && error[k - 1] > target && seconds[k - 1] > 0)
      time *= (seconds[k - 1] / seconds[k]) ^ (log(target / error[k]) / log(error[k - 1] / error[k]))
    if (!best || time < best) best = time
  }
  return best
}

function report(    k, m, full, time, line) {
  for (k = 1; k <= rows; k++) {
    full = least_time("full", error[k])
    if (method[k] != "full" || full < seconds[k] || full < SHORTEST) continue
    line = name OFS sprintf("%.3g", error[k]) OFS full
    for (m = 1; m <= method_count; m++) {
      time = least_time(methods[m], error[k])
      line = line OFS (time ? sprintf("%.2f", full / time) : "NaN")
    }
    print line
  }
}

FNR == 1 {
  report()
  rows = 0
  name = FILENAME
  gsub(/.*\/|\.tsv$/, "", name)
  next
}

{ method[++rows] = $1; curve[rows] = $1 " " $2 " " $3; seconds[rows] = $6 + 0; error[rows] = $7 + 0 }

END { report() }
