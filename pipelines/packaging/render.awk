# Prints a page with fresh tables between its markers, `<!-- table: NAME -->` and `<!-- end -->`.
# The variable `part` says what a file is: the layout (see tables.txt), figures, or the page.

function fail(message) {
  print FILENAME ": " message >"/dev/stderr"
  failed = 1
  exit 1
}

function short(number, digits,    text) {
  if (number !~ /[0-9]/) return number
  text = sprintf(number + 0 >= 10 ^ (digits - 1) ? "%.0f" : "%#." digits "g", number)
  sub(/e-0/, "e-", text)
  return text
}

# The text for `ROW: FIGURE` or `ROW: FIGURE @STYLE`. Sets `lacking` if there is no such figure.
function figure(key,    style, digits, text) {
  if (match(key, / @[a-z0-9]+$/)) { style = substr(key, RSTART + 2); key = substr(key, 1, RSTART - 1) }
  # A remark, such as that a solver is not installed, has no value.
  if (!(key in value) || value[key] == "") { lacking = 1; return "not measured" }
  cited = cited " " substr(key, 1, index(key, ":") - 1)
  if (style == "note") return note[key]
  if (style == "percent") return short(100 * value[key], 2) "%"
  digits = style ~ /^[0-9]$/ ? style + 0 : 2
  text = short(value[key], digits) (unit[key] == "" ? "" : " " unit[key])
  if (style == "range" && low[key] != "") text = text " (" short(low[key], 2) " to " short(high[key], 2) ")"
  return text
}

function fill(line,    optional, text, count, names, k, start, width) {
  optional = sub(/^\? /, "", line)
  lacking = 0; cited = ""
  while (match(line, /\{[^}]*:[^}]*\}/)) {
    start = RSTART; width = RLENGTH
    text = text substr(line, 1, start - 1) figure(substr(line, start + 1, width - 2))
    line = substr(line, start + width)
  }
  if (optional && lacking) return ""
  count = split(cited, names, " ")
  for (k = 1; k <= count; k++)
    if (!(names[k] in is_used)) { is_used[names[k]]; used[++used_rows] = names[k] }
  return text line "\n"
}

# The run behind the figures of this page; or each of several, with its rows.
function runs(    k, run, rows_of, listed, count, text) {
  for (k = 1; k <= used_rows; k++) {
    run = note[used[k] ": run"]
    if (run in rows_of) rows_of[run] = rows_of[run] ", `" used[k] "`"
    else { listed[++count] = run; rows_of[run] = "`" used[k] "`" }
  }
  if (count < 2) return count ? "Measured: " listed[1] ".\n" : "Nothing has been measured.\n"
  text = "These figures come from " count " different runs:\n\n"
  for (k = 1; k <= count; k++) text = text "- " rows_of[listed[k]] ": " listed[k] ".\n"
  return text
}

BEGIN { FS = "\t" }

part == "layout" && /^\[.*\]$/ { name = substr($0, 2, length($0) - 2); next }
part == "layout" && !/^(#|$)/ { layout[name, ++height[name]] = $0 }

part == "figures" && FNR > 1 {
  key = $1 ": " $2
  value[key] = $3; unit[key] = $4; low[key] = $5; high[key] = $6; note[key] = $7
}

part != "page" { next }

/^<!-- table: .* -->$/ {
  name = substr($0, 13, length($0) - 16)
  if (inside) fail("the table before '" name "' has no end")
  if (name != "runs" && !(name in height)) fail("tables.txt has no table '" name "'")
  piece[++pieces] = $0 "\n"
  if (name == "runs") runs_piece = ++pieces
  for (k = 1; name != "runs" && k <= height[name]; k++) piece[++pieces] = fill(layout[name, k])
  inside = 1
}
/^<!-- end -->$/ { inside = 0 }
!inside { piece[++pieces] = $0 "\n" }

END {
  if (failed) exit 1
  if (inside) fail("the last table has no end")
  if (!runs_piece) fail("a page with figures must have the table 'runs'")
  piece[runs_piece] = runs()
  for (k = 1; k <= pieces; k++) printf "%s", piece[k]
}
