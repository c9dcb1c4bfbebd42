#!/usr/bin/env bats
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load pages

# stand_in NAME: makes the script on standard input a command of that name.
stand_in() {
  mkdir -p "$BATS_TEST_TMPDIR/bin"
  { echo '#!/bin/sh' && cat; } >"$BATS_TEST_TMPDIR/bin/$1"
  chmod +x "$BATS_TEST_TMPDIR/bin/$1"
  PATH=$BATS_TEST_TMPDIR/bin:$PATH
}

@test "a page fails if a command does, or if it misquotes one" {
  page() { printf '```%s\n%s\n```\n' sh "$1" text "$2" >page.md && ROOT=$PWD follow page.md; }
  page 'echo l2 -0.1249 1.26e-03 101' 'l2  -0.124 1.25e-03 100'
  local printed
  for printed in 'l2 -0.126 1.25e-03 100' 'l2 -0.124 1.25e-04 100' 'l2 -0.124 1.25e-03 104' \
    'l1 -0.124 1.25e-03 100' 'l2 nan 1.25e-03 100' 'l2 -0.124 1.25e-03'; do
    run page "echo $printed" 'l2 -0.124 1.25e-03 100'
    [[ $status -eq 1 && $output == *"the page says"* ]]
  done
  run page $'false | cat\necho 1' 1
  [[ $status -eq 1 ]]
}

@test "the tutorial runs as written, and prints what it quotes" {
  full_size
  follow docs/tutorial.md
  local file
  for file in {mesh,history,error,rod,cp}.png rod.pvd rod-0004.vtu; do [[ -s $file ]]; done
  dyma-table first/final.nc | column viscous_share | holds '$1 > 0.5'
  column shear <wall.tsv | holds '$1 == $1 + 0'
  column shear <wall.tsv | awk 'NR > 1 && $1 * last < 0 { changes++ } { last = $1 } END { print changes }' |
    holds '$1 == 1'
}

@test "the recipes run as written, and print what they quote" {
  full_size
  block README.md ini >wave.ini
  stand_in python3 <<<'exec /usr/bin/python3 "$@"'
  stand_in sbatch <<<'echo "$1" >>submitted && exec sh "$1"'
  # The first job runs out of time.
  stand_in timeout <<'END'
shift
[ -e expired ] && exec "$@"
touch expired
command -p timeout 0.05 "$@"
exit 124
END
  follow docs/recipes.md
  [[ -s profile.png && -s post.png && $(wc -l <submitted) -eq 2 ]]
  cmp long/final.nc run/final.nc
  cmp long/history.nc run/history.nc
  column time <sweep.tsv | grep -cx 2 | holds '$1 == 3'
  make -q -f sweep.mk
  dyma-table onwards/final.nc quadratic/final.nc | column time | holds '$1 == 2'
}

@test "the manual's new system builds and runs, and a change in it compiles it alone" {
  full_size
  local page=docs/extending.md
  cp -a "$ROOT"/{Makefile,lib,tools,pipelines} .
  mkdir build
  cp -a "$DYMA_BUILD"/{lib,systems,tools,pipelines,*.flags} build
  block $page 'c elastic.h' >lib/equations/elastic.h
  block $page c >>lib/equations/table.h
  make
  touch lib/equations/elastic.h
  [[ $(make | awk '$1 == "CC" { print $2 }') == lib/equations/elastic.h ]]
  PATH=$PWD/build/bin:$PATH
  follow $page
}
