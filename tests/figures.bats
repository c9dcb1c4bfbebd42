#!/usr/bin/env bats
# The manual's tables of measured figures, which `make bench` and `make validate` write.
# shellcheck disable=SC2016 # the backquotes are Markdown's

load helpers
load examples

figures() {
  pipelines/packaging/figures.sh "$@"
}

# A tree with two rows and two checks that cost nothing, and a manual that shows their figures.
enter_project() {
  local name
  enter_examples
  mkdir -p docs/figures pipelines/packaging
  cp "$ROOT"/pipelines/packaging/{figures.sh,record.awk,render.awk} pipelines/packaging
  for name in bench validate; do echo row >docs/figures/$name.tsv; done
  for name in one two; do
    echo 'take() { sample t echo $((VALUE * ROUND)); }; rounds take; figure time s t' >pipelines/bench/$name.sh
    echo 'figure drag "$VALUE" 1 2' >pipelines/validate/check-$name.sh
  done
  printf '%s\n' '[speed]' 'one {one: time @range}' 'two {two: time}' '? three {three: time}' \
    '[drag]' 'drag {check-one: drag @4}, {check-two: drag @percent}' >pipelines/packaging/tables.txt
  page() { printf '%s\n' before "<!-- table: $1 -->" stale '<!-- end -->' '<!-- table: runs -->' '<!-- end -->' after; }
  page speed >README.md
  page drag >docs/drag.md
}

text_of() {
  grep -v '^<!--' "$1" | paste -s -d '|'
}

@test "the manual's tables are those of its recorded figures" {
  mkdir pipelines
  cp -r "$ROOT"/{README.md,docs} .
  cp -r "$ROOT"/pipelines/{common,packaging} pipelines
  figures render
  diff README.md "$ROOT/README.md"
  diff -r docs "$ROOT/docs"
  diff <(sed -n 's/^\[\(.*\)\]$/\1/p' pipelines/packaging/tables.txt | sort) \
    <(sed -n '/: runs /d; s/^<!-- table: \(.*\) -->$/\1/p' README.md docs/*.md | sort)
}

@test "make bench writes its figures with their machine, and a partial run keeps and names the others" {
  enter_project
  VALUE=10 make bench ROWS='one two'
  local vectors
  vectors=$(dyma-run --version | sed 's/.* //')
  [[ $(text_of README.md) == 'before|one 20 s (10 to 30)|two 20 s|Measured: '*"$vectors"*' cores of '*'3 rounds.|after' ]]
  VALUE=7 make bench ROWS=two REPEATS=1
  [[ $(text_of README.md) == *'|one 20 s (10 to 30)|two 7.0 s|'*'2 different runs'*'`one`: '*'3 rounds.|- `two`: '*'one round.|after' ]]
  VALUE=1 make bench ROWS='one two'
  [[ $(text_of README.md) == *'|two 2.0 s|Measured: '* && $(count time docs/figures/bench.tsv) == 2 ]]
}

@test "a row that breaks, a small run and DOCS=no leave the manual's figures alone" {
  enter_project
  VALUE=10 make bench ROWS='one two'
  cp README.md before.md
  VALUE=1 make bench ROWS=one DOCS=no
  VALUE=1 make bench ROWS=one QUICK=1
  cmp README.md before.md
  echo false >>pipelines/bench/one.sh
  VALUE=1 run make bench ROWS='one two' REPEATS=1
  [[ $status -ne 0 && $(text_of README.md) == *'|one 20 s (10 to 30)|two 1.0 s|'*'2 different runs'* ]]
}

@test "a solver that is no longer installed does not keep its old figure" {
  enter_project
  VALUE=10 make bench ROWS=two
  echo "remark time 'not installed'" >pipelines/bench/two.sh
  make bench ROWS=two
  [[ $(text_of README.md) == *'|two not measured|Nothing has been measured.|after' ]]
}

@test "make validate writes the figures of the checks that it ran, unless one is out of range" {
  enter_project
  VALUE=1.23456 make validate CHECKS=check-one
  [[ $(text_of docs/drag.md) == 'before|drag 1.235, not measured|Measured: '* ]]
  VALUE=1.5 make validate CHECKS=check-two
  [[ $(text_of docs/drag.md) == 'before|drag 1.235, 150%|'* ]]
  cp docs/drag.md before.md
  rm -r out
  VALUE=3 run make validate CHECKS=check-one
  [[ $status -ne 0 ]]
  VALUE=1.1 make validate CHECKS=check-two DOCS=no
  cmp docs/drag.md before.md
}

@test "without a manual, as in the installed examples, both targets still run" {
  enter_project
  rm -r docs README.md pipelines/packaging
  VALUE=1 make bench ROWS=one
  VALUE=1 make validate CHECKS=check-one
  [[ -s out/bench/bench.tsv && ! -e docs ]]
}

@test "a page with an unknown or unended table is refused, and stays as it was" {
  enter_project
  local edit
  cp README.md good.md
  for edit in 's/speed/absent/' '/end/d' '/runs/d'; do
    sed "$edit" good.md | tee README.md >bad.md
    run figures render
    [[ $status -eq 1 && $output == README.md:* && ! -e README.md.draft ]]
    cmp README.md bad.md
  done
}
