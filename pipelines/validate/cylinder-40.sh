# shellcheck shell=bash
# The steady wake at Re 40, against the range of Fornberg's and of Dennis and Chang's values.

solve cylinder.ini mesh.cells="$(size 24 8)" mesh.wake_size="$(size 1.5 8)" time.end="$(size 80 20)"
near drag "$(past | over last '2*force_x')" 1.50 1.55 "$(size 0.03 0.15)"
figure 'largest lift' "$(past | over most 'abs(2*force_y)')" 0 1e-8
dyma-table run/final.nc --line 0.501,0:5,0:900 | curve 'x - 0.5' velocity_x >wake.tsv
near 'length of the wake' "$(awk '$2 < 0 { end = $1 } END { print end }' wake.tsv)" 2.20 2.35 \
  "$(size 0.03 0.15)"
printf '%s\t0\n' 2.20 2.35 >wake-reference.tsv
chart wake 'diameters behind the cylinder' velocity_x 'published ends of the wake'
picture velocity --field velocity_x --window=-3,-3:8,3
