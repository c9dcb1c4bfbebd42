# Lays out bench.tsv for reading.

function short(number) {
  return number == "NaN" ? number : sprintf(number >= 1000 ? "%.0f" : "%.3g", number)
}

BEGIN { FS = "\t" }
NR == 1 { next }

$1 != row { print (row ? "\n" : "") $1; row = $1 }

$4 == "" { printf "  %-48s %s\n", $2, $10; next }

{
  spread = $7 > 1 ? short($5) " to " short($6) ", " $7 " runs" : "run once"
  text = sprintf("  %-48s %9s %-3s %-28s %-8s %-6s %s", $2, short($4), $3, "(" spread ")", $8,
    $9 == "yes" ? "met" : $9 == "no" ? "MISSED" : "", $10)
  sub(/ +$/, "", text)
  print text
  verdicts[$9]++
}

END { print "\n" verdicts["yes"] + 0 " targets met, " verdicts["no"] + 0 " missed" }
