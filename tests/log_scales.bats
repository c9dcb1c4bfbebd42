#!/usr/bin/env bats
# The numbers on logarithmic axes and colour bars, which gnuplot's versions would each choose differently.
load helpers
load shipped

# The texts of the SVG figure on standard input, with 10^{-2} as 10-2.
texts() {
  tr -d '\n' | sed 's/<\/text>/\n/g' | sed 's/.*<text>//; s/<[^>]*>//g' | xargs
}

@test "an axis and a colour bar have true numbers over any range" {
  first_state burgers1d line.nc mesh.cells=2 initial.u=1
  first_state burgers2d box.nc mesh.cells=2 initial.u=1
  local -A numbers=([2.05:2.95]='2.2 2.4 2.6 2.8' [1.5:45]='2 5 10 20' [0.002:0.7]='10-2 10-1'
    [2e-12:3]='10-10 10-8 10-6 10-4 10-2 100' [101324.9:101326.1]='101325 101325.2')
  for range in "${!numbers[@]}"; do
    for state in line.nc box.nc; do
      found=$(dyma-plot $state --log --range "$range" --format svg | texts)
      [[ " $found " == *" ${numbers[$range]} "* ]]
    done
  done
}

@test "so has a pipeline's figure whose errors lie within one decade" {
  printf 'degree\tcells\tfield\tnorm\terror\n1\t8\tu\tl2\t8e-3\n1\t16\tu\tl2\t2e-3\n' >errors.tsv
  found=$(gnuplot -e "format = 'svg'; table = 'errors'" "$ROOT"/pipelines/gnuplot/{style,verify}.gp | texts)
  [[ $found == '0.001 0.002 0.005 0.01 8 16 '* ]]
}
