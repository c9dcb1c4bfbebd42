# From a run's bench.tsv or summary.tsv, and then the manual's record: the new record. The variable
# RUN of the environment describes the run. `low` and `high` are the range over a benchmark's rounds,
# or the range that a check allows.

function column(name) { return name in place ? $place[name] : "" }

function add(row, line) {
  if (!(row in lines)) order[++rows] = row
  lines[row] = lines[row] line "\n"
}

BEGIN { FS = OFS = "\t" }

NR == 1 { for (k = 1; k <= NF; k++) place[$k] = k }
FNR == 1 { next }

NR == FNR && $1 == "machine" {
  if ($2 == "compiler") compiler = ", built with " column("note")
  next
}
NR == FNR && $2 == "broken" { broken[$1] }
NR == FNR {
  if (!($1 in fresh)) measured[++fresh_rows] = $1
  if (column("runs") + 0 > rounds) rounds = column("runs") + 0
  note = column("note")
  if (column("runs") == 1) low = high = ""
  else { low = column("least") column("low"); high = column("most") column("high") }
  fresh[$1] = fresh[$1] "\n" $1 OFS $2 OFS column("median") column("value") OFS column("unit") OFS \
    low OFS high OFS note
  next
}

{ add($1, $0) }

END {
  run = ENVIRON["RUN"] compiler (rounds > 1 ? "; medians of " rounds " rounds" : rounds ? "; one round" : "")
  for (k = 1; k <= fresh_rows; k++) {
    row = measured[k]
    # `models` only repeats the best figure of the rows that happened to run.
    if (row in broken || row == "models") continue
    if (row in lines) lines[row] = ""
    add(row, row OFS "run" OFS OFS OFS OFS OFS run fresh[row])
  }
  print "row", "figure", "value", "unit", "low", "high", "note"
  for (k = 1; k <= rows; k++) printf "%s", lines[order[k]]
}
