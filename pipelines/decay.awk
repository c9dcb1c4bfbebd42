# The decay of the Taylor-Green vortex at Re 1600, as means over the box of taylor-green.ini, from the
# histories that follow `run=NAME`. The run `reference` is the direct simulation that comes with the
# tutorial of FLEXI; its rate is 2ν times its enstrophy, and peaks at 0.01286 at t = 8.97.
function energy_at(t, k) {
  for (k = 2; k < rows && time[k] < t; k++) continue
  return energy[k - 1] + (energy[k] - energy[k - 1]) * (t - time[k - 1]) / (time[k] - time[k - 1])
}

# The rate is a difference over 0.1, which spans the fastest sound in the energy.
function print_run(k, from, to) {
  for (k = 1; k <= rows && rows > 1; k++) {
    from = time[k] - 0.05 > time[1] ? time[k] - 0.05 : time[1]
    to = time[k] + 0.05 < time[rows] ? time[k] + 0.05 : time[rows]
    print name, time[k], energy[k], enstrophy[k], (energy_at(from) - energy_at(to)) / (to - from)
  }
}

BEGIN {
  FS = OFS = "\t"
  volume = atan2(0, -1) ^ 3
  print "run", "time", "kinetic_energy", "enstrophy", "decay_rate"
  count = split("0 0.125 0.375  3 0.12302 0.9012  5 0.11844 3.302  7 0.10702 5.892  9 0.08640 10.28  10 0.07448 9.017", known, " ")
  for (k = 1; k < count; k += 3) print "reference", known[k], known[k + 1], known[k + 2], known[k + 2] / 800
}

FNR == 1 {
  print_run()
  name = run
  rows = 0
  for (k = 1; k <= NF; k++) column[$k] = k
  next
}

{
  time[++rows] = $column["time"]
  energy[rows] = $column["kinetic_energy"] / volume
  enstrophy[rows] = $column["enstrophy"] / volume
}

END { print_run() }
