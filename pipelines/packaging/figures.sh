#!/bin/bash
# Writes the measured figures into the manual, whose root is the current folder.
#   figures.sh record bench|validate TABLE   takes the rows of that run into docs/figures/, and renders
#   figures.sh render                        fills the manual's tables from docs/figures/*.tsv
# A run replaces all figures of the rows that it has measured, and leaves the other rows alone. Each
# row keeps a description of its run, which the pages print. tables.txt lays the tables out.
# shellcheck source=pipelines/common/strict.sh
source "$(dirname "$0")/../common/strict.sh"
export LC_ALL=C
HERE=$(dirname "$0")

# The manual's own changes do not count, or the first of two runs would mark the second as edited.
revision() {
  [[ -e .git ]] && git rev-parse --quiet --verify HEAD >/dev/null 2>&1 || return 0
  printf ' at commit %s' "$(git rev-parse --short HEAD)"
  [[ -z $(git status --porcelain -- Makefile data lib pipelines tools) ]] || printf ' with changes'
}

describe_run() {
  local version
  version=$(dyma-run --version)
  printf '%s, dyma %s%s, on %s cores of %s' "$(date -u '+%F %R UTC')" "${version#* }" "$(revision)" \
    "$(getconf _NPROCESSORS_ONLN)" "$(lscpu | sed -n 's/^Model name: *//p' | sed -n 1p)"
}

# replace FILE: with FILE.draft, if that differs.
replace() {
  if cmp -s "$1.draft" "$1"; then rm "$1.draft"; else mv "$1.draft" "$1" && printf '  %-6s %s\n' WRITE "$1"; fi
}

record() {
  local kept=docs/figures/$1.tsv
  RUN=$(describe_run) awk -f "$HERE/record.awk" "$2" "$kept" >"$kept.draft"
  replace "$kept"
  render
}

render() {
  local page
  for page in README.md docs/*.md; do
    grep -q '^<!-- table: ' "$page" || continue
    awk -f "$HERE/render.awk" part=layout "$HERE/tables.txt" part=figures docs/figures/*.tsv \
      part=page "$page" >"$page.draft" || { rm "$page.draft" && return 1; }
    replace "$page"
  done
}

"$@"
