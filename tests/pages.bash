# Runs the pages of the manual from their Markdown.

# block PAGE FENCE [N]: the first or the Nth block of code that opens with ```FENCE.
block() {
  awk -v fence='```'"$2" -v n="${3:-1}" '
    /^```/ { inside = $0 == fence && ++count == n; next }
    inside
    END { exit count < n }' "$ROOT/$1"
}

# agrees QUOTED PRINTED: the two files have the same words. A whole number may differ by 3%, and any
# other by one in the last digit quoted, since rounding errors can change the marking of a cell.
agrees() {
  LC_ALL=C awk '
    function slack(number, part) {
      if (number !~ /[.e]/) return 0.03 * number
      split(number, part, "e")
      return 1.5 * 10 ^ (part[2] - (sub(/.*\./, "", part[1]) ? length(part[1]) : 0))
    }
    function same(a, b, number) {
      number = "^-?[0-9.]+(e[-+][0-9]+)?$"
      return a == b || (a ~ number && b ~ number && (a - b) ^ 2 <= slack(a) ^ 2)
    }
    FILENAME == ARGV[1] { for (k = 1; k <= NF; k++) quoted[++words] = $k; next }
    { for (k = 1; k <= NF; k++) if (!same(quoted[++seen], $k)) differs = 1 }
    END { exit differs || seen != words }' "$1" "$2" && return
  printf 'the page says\n%s\nbut the commands print\n%s\n' "$(<"$1")" "$(<"$2")" >&2
  return 1
}

# follow PAGE: does what a reader would, in one shell. A block whose fence has a name after the
# language is saved under that name, an `sh` block is run, and a `text` block must agree with what the
# last one printed.
follow() {
  local script=$BATS_TEST_TMPDIR/page.sh
  awk '
    /^```/ && ending != "" { print ending; ending = ""; next }
    /^```/ && NF == 2 { print "cat >" $2 " <<\\END_OF_BLOCK"; ending = "END_OF_BLOCK"; next }
    /^```sh$/ { print "{"; ending = "} >\"$0.printed\""; next }
    /^```text$/ {
      print "cat >\"$0.quoted\" <<\\END_OF_BLOCK"
      ending = "END_OF_BLOCK\nagrees \"$0.quoted\" \"$0.printed\""
      next
    }
    ending != ""' "$ROOT/$1" >"$script"
  export -f agrees
  OMP_NUM_THREADS=1 bash -e -o pipefail "$script"
}
