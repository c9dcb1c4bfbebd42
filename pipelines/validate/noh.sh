# shellcheck shell=bash
# Against Noh's exact solution. Every scheme overheats the centre, which is left out.

solve noh.ini mesh.cells="$(size 60 24)"
positive implosion
dyma-table run/final.nc --cells >cells.tsv
for pick in least most; do
  near "$pick density ahead of the shock, over the exact one" \
    "$(over "$pick" 'density/(1 + 2/sqrt(x^2 + y^2))' 'x^2 + y^2 > 0.75^2' <cells.tsv)" 1 1 0.03
  near "$pick density behind it" \
    "$(over "$pick" density 'x^2 + y^2 > 0.2^2 && x^2 + y^2 < 0.58^2' <cells.tsv)" 16 16 "$(size 0.03 0.05)"
done
dyma-table run/final.nc --line 0.001,0.0005:1,0.5:1000 >ray.tsv
near 'radius of the shock' "$(over most 'sqrt(x^2 + y^2)' 'density > 10' <ray.tsv)" 2/3 2/3 0.03
curve 'sqrt(x^2 + y^2)' density <ray.tsv >ray-density.tsv
curve 'sqrt(x^2 + y^2)' 'x^2 + y^2 < 4/9 ? 16 : 1 + 2/sqrt(x^2 + y^2)' <ray.tsv >ray-density-reference.tsv
chart ray-density radius density Noh
picture density
