#!/usr/bin/env bats
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load pages

@test "the README's own problem runs as written, and is close to Cole-Hopf" {
  block README.md ini 1 >wave.ini
  block README.md sh 2 | bash -eo pipefail >printed.txt
  tail -n 2 printed.txt | column l2 | holds '$1 < 0.02'
  [[ -s wave.png ]]
  block README.md sh 3 | bash -eo pipefail | column step | holds '$1 == 3'
}

@test "the README says that GSL and p4est are under the GPL" {
  [[ $(tr -s '\n ' ' ' <"$ROOT/README.md") =~ GSL\ and\ p4est[^.]*GPL ]]
}

# anchors PAGE: those of its headings, as GitHub makes them.
anchors() {
  awk '/^```/ { inside = !inside } !inside && sub(/^#+ /, "") {
    $0 = tolower($0); gsub(/[^a-z0-9_ -]/, ""); gsub(/ /, "-"); print }' "$1"
}

@test "every link to a section leads to a heading" {
  local page link target count=0 faults=
  for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
    while read -r link; do
      target=$page
      [[ $link == '#'* ]] || target=$(dirname "$page")/${link%#*}
      anchors "$target" | grep -Fx -- "${link#*#}" >/dev/null || faults+="$page: $link"$'\n'
      count=$((count + 1))
    done < <(awk '{ while (match($0, /\]\([^):]*#[^)]*\)/)) {
      print substr($0, RSTART + 2, RLENGTH - 3); $0 = substr($0, RSTART + RLENGTH) } }' "$page")
  done
  echo "$faults"
  [[ -z $faults && $count -gt 20 ]]
}

@test "every link in the README and the manual leads to a file" {
  local page target count=0
  for page in "$ROOT"/README.md "$ROOT"/docs/*.md; do
    while read -r target; do
      [[ -e $(dirname "$page")/$target ]] || { echo "$page: $target" && false; }
      count=$((count + 1))
    done < <(grep -o '](\([^)#:]\+\)[)#]' "$page" | sed 's/^](//; s/[)#]$//')
  done
  ((count > 20))
}
