# shellcheck shell=bash
# Blasius's skin friction, 0.664/√Re. The theory does not hold at the leading edge.

solve plate.ini mesh.cells="$(size 28,24 10,10)"
dyma-table run/final.nc --boundary body >wall.tsv
for pick in least most; do
  near "$pick skin friction over that of Blasius" \
    "$(over "$pick" '2*shear*sqrt(1e4*x)/0.664' 'x >= 0.2 && x <= 1' <wall.tsv)" 1 1 "$(size 0.03 0.1)"
done
curve x '2*shear' 'x > 0.01' <wall.tsv >friction.tsv
curve x '0.664/sqrt(1e4*x)' 'x > 0.01' <wall.tsv >friction-reference.tsv
chart friction x 'skin friction coefficient' Blasius
picture velocity --field velocity_x --window=-0.1,0:1.25,0.3
