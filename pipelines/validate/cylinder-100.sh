# shellcheck shell=bash
# The vortex street at Re 100, against the range of published values.

solve cylinder.ini constants.reynolds=100 constants.eddy=2 mesh.cells="$(size 24 12)" \
  mesh.wake_size="$(size 1 1.5)" time.end="$(size 120 60)" mesh.x="$(size -40,40 -15,15)" \
  mesh.y="$(size -40,40 -15,15)"
past >history.tsv
awk -f "$PIPELINES/shedding.awk" -v diameter=1 -v speed=1 -v density=1 run=default history.tsv >shedding.tsv
near 'Strouhal number' "$(over last strouhal <shedding.tsv)" 0.164 0.166 "$(size 0.03 0.1)"
near 'mean drag' "$(over last drag <shedding.tsv)" 1.33 1.35 "$(size 0.03 0.15)"
curve time '2*force_x' 'time > 10' <history.tsv >drag.tsv
printf '%s\t%s\n' 100 1.33 100 1.35 >drag-reference.tsv
chart drag time 'drag coefficient' 'published means'
picture vorticity --field vorticity --window=-3,-4:20,4 --range=-2:2
