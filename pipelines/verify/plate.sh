# shellcheck shell=bash
# Under the adaptive model a flat plate has Blasius's skin friction, 0.664/√Re. The theory does not
# hold at the leading edge.

solve plate.ini
for pick in least most; do
  figure "$pick skin friction over that of Blasius" "$(dyma-table run/final.nc --boundary body |
    over "$pick" '2*shear*sqrt(1e4*x)/0.664' 'x >= 0.1 && x <= 1')" 0.95 1.05
done
figure 'viscous share of the area' "$(past | over last viscous_area_share)" 0 0.5
picture velocity --field velocity_x --window=-0.1,0:1.25,0.3
