# shellcheck shell=bash
# Against Sedov's similarity solution, whose front is at (E t²/0.984 ρ)^¼ for γ = 1.4.

front=1.004

# The radius and the density, by the reduced velocity V.
exact() {
  awk -v front="$front" -v OFS='\t' 'BEGIN {
    for (k = 1; k <= 200; k++) {
      v = 1/2.8 + (1/2.4 - 1/2.8)*(k/200)^7
      core = 6*(2.8*v - 1); rim = 2.4*(1 - 1.4*v)
      print front*core^(1/7)/sqrt(2.4*v*rim), 6*core^(5/7)*(rim/(6*(1 - 2*v)))^(10/3)
    }
    print front, 1; print 1.2, 1
  }'
}

solve sedov.ini mesh.cells="$(size 60 24)" constants.core="$(size 0.03 0.1)"
positive blast
near 'total energy' "$(past | over last '4*total_energy')" 1 1 0.001
for ray in axis:1.2,0 diagonal:0.85,0.85; do
  name=${ray%:*}
  dyma-table run/final.nc --line "0,0:${ray#*:}:1201" >ray.tsv
  near "radius along the $name" "$(over most 'sqrt(x^2 + y^2)' 'density > 2' <ray.tsv)" "$front" "$front" 0.03
  curve 'sqrt(x^2 + y^2)' density <ray.tsv >"$name.tsv"
  exact >"$name-reference.tsv"
  chart "$name" radius density Sedov
done
picture density
