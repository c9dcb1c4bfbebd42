# Turns a tool's --help into its man page. Needs the variables `version` and `tools`, the names of
# all tools.

function replaced(text, old, new, parts, count, k) {
  count = split(text, parts, old)
  text = parts[1]
  for (k = 2; k <= count; k++) text = text new parts[k]
  return text
}

# Hyphens and quotes stay the characters that a shell reads, and no line becomes a request.
function escaped(text) {
  text = replaced(replaced(replaced(text, "[\\\\]", "\\e"), "-", "\\-"), "'", "\\(aq")
  return (text ~ /^\./ ? "\\&" : "") text
}

function begin(section) {
  if (part == "EXAMPLE") print ".EE"
  print ".SH " section
  if (section == "EXAMPLE") print ".EX"
  part = section
}

NR == 1 {
  name = $2
  usage = substr($0, index($0, name) + length(name) + 1)
  print ".TH " toupper(name) " 1 \"\" \"dyma " version "\" \"User Commands\"\n.nh\n.ad l"
  next
}

NR == 2 {
  begin("NAME")
  summary = tolower(substr($0, 1, 1)) substr($0, 2)
  sub(/\.$/, "", summary)
  print escaped(name " - " summary)
  begin("SYNOPSIS")
  print ".B " escaped(name) "\n" escaped(usage)
  begin("DESCRIPTION")
}

$0 == "" { after_gap = 1; next }
$0 == "Options:" { begin("OPTIONS"); next }
$0 == "Example:" { begin("EXAMPLE"); next }
sub(/^Exit status: /, "") { begin("EXIT STATUS") }

part == "DESCRIPTION" && after_gap { print ".PP" }

part == "OPTIONS" && match($0, /^  (-.,|   ) --[a-z-]+/) {
  spellings = substr($0, 1, RLENGTH)
  sub(/^ +/, "", spellings)
  $0 = substr($0, RLENGTH + 1)
  value = ""
  if (match($0, /^ [^ ]+/)) {
    value = " \\fI" escaped($1) "\\fR"
    $0 = substr($0, RLENGTH + 1)
  }
  print ".TP\n\\fB" escaped(spellings) "\\fR" value
}

{
  after_gap = 0
  sub(part == "EXAMPLE" ? "^  " : "^ +", "")
  if ($0 != "") print escaped($0)
}

END {
  begin("SEE ALSO")
  count = split(tools, tool)
  for (k = 1; k <= count; k++) if (tool[k] != name) others[++other_count] = tool[k]
  for (k = 1; k <= other_count; k++)
    print ".BR " escaped(others[k]) " (1)" (k < other_count ? "," : "")
  print ".PP\nThe manual starts at share/doc/dyma/README.md, under the prefix of the installation."
}
