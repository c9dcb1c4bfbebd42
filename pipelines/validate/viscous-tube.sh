# shellcheck shell=bash
# The height of the main vortex, which is of light gas from the boundary layer, against the range of
# published values. The gas above it is denser than 90.

solve viscous-tube.ini mesh.cells="$(size 120,40 60,20)" scheme.degree="$(size 2 1)"
positive tube
for x in $(seq 0.74 0.005 0.86); do
  printf '%s\t%s\n' "$x" "$(dyma-table run/final.nc --line "$x,0:$x,0.25:501" | over most y 'density < 88 || y == 0')"
done >outline.tsv
near 'height of the main vortex' "$(cut -f 2 outline.tsv | pick most)" 0.165 0.168 "$(size 0.06 0.4)"
printf '0.8\t%s\n' 0.165 0.168 >outline-reference.tsv
chart outline x 'top of the light gas' 'published heights'
picture density --window=0.4,0:1,0.3
