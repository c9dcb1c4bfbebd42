# shellcheck shell=bash
# Order q + 1 on a manufactured viscous flow, and the exact dam break.

full_order shallow-water "$(formulas shallow-water.ini initial)" \
  "$(size '1:16,24,36 2:16,24,32 3:12,16,20 4:8,12,16' 1:16,24)" shallow-water.ini

for degree in $(size '1 2 3' 1); do
  convergence dam-break l1 riemann "$degree:100,200,400" dam-break.ini
  figure "dam break, degree $degree: order in L¹" \
    "$(over least order "degree == $degree && cells == 400" <dam-break.tsv)" 0.8 1.3
  dyma-table run/final.nc --line -1:2.5:100 >middle.tsv
  figure "dam break, degree $degree: largest error of the middle depth" \
    "$(over most 'sqrt((height/1.45384 - 1)^2)' <middle.tsv)" 0 1e-3
  figure "dam break, degree $degree: largest error of the middle speed" \
    "$(over most 'sqrt((velocity_x/1.30583 - 1)^2)' <middle.tsv)" 0 5e-3
done
picture dam-break --field height --field velocity_x --solution riemann
