# From sorted numbers: `median least most runs target met`. A target is `<= N`, `>= N` or empty.
# Anything but a finite number leaves no median, and meets no target.

BEGIN { OFS = "\t"; OFMT = "%.6g" }

{ value[NR] = $1 + 0 }
$1 !~ /^-?[0-9.]+(e[-+]?[0-9]+)?$/ { broken = 1 }

END {
  if (broken || !NR) {
    print "NaN", "NaN", "NaN", NR, target, target ? "no" : ""
    exit
  }
  median = (value[int((NR + 1) / 2)] + value[int(NR / 2) + 1]) / 2
  limit = substr(target, 3) + 0
  met = target ~ /^<=/ ? median <= limit : median >= limit
  print median, value[1], value[NR], NR, target, !target ? "" : met ? "yes" : "no"
}
