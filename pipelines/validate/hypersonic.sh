# shellcheck shell=bash
# The bow shock against Billig's correlation, and the nose against Rayleigh's pitot formula. A flux
# that lets the shock break up spoils both. The shock is where the density is halfway from 1.4 to 8.

solve hypersonic.ini mesh.cells="$(size 192 64)" mesh.wall_size="$(size 0.02 0.08)" time.end="$(size 3 2)"
positive cylinder
near 'pressure at the nose' "$(dyma-table run/final.nc --boundary body | over most pressure)" 129.22 129.22 0.03
for y in $(seq 0 0.125 2); do
  wall=$(calculate "$y <= 1 ? -sqrt(1 - $y^2) - 0.05 : 0.5")
  printf '%s\t%s\n' "$y" "$(dyma-table run/final.nc --line "-3,$y:$wall,$y:2001" | over least x 'density > 4.7')"
done >shock.tsv
near 'distance of the shock from the nose' "$(awk 'NR == 1 { print -1 - $2 }' shock.tsv)" 0.4045 0.4045 "$(size 0.03 0.1)"
awk -v OFS='\t' '{
  vertex = 1.386*exp(1.8/9^0.75)
  print $1, -1.4045 + 99*vertex*(sqrt(1 + ($1/vertex)^2/99) - 1)
}' shock.tsv >shock-reference.tsv
chart shock y 'x of the shock' Billig
picture density
