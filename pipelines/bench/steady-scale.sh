# shellcheck shell=bash
# dyma-steady on a mesh and on one of ten times its cells: the cylinder at degree 2, and a cubic
# cavity at degree 1. The domain stays and all cells shrink, so the linear systems get harder as well
# as larger.
# shellcheck source=pipelines/bench/harness/steady.sh
source "$PIPELINES/bench/harness/steady.sh"

# weigh MESH CASE [SECTION.KEY=VALUE]...
weigh() {
  local launcher=(command time -f %M -o peak)
  sample "time_$1" seconds solve_steady "$1" "$DATA/bench/steady-$2.ini" "${@:3}"
  sample "memory_$1" cat peak
  sample "cells_$1" over last cells <"$1.tsv"
  sample "iterations_$1" over last step <"$1.tsv"
}

# sqrt(10) times as many cells round the body, and that root of the growth. A wake_size as large as
# the domain sets no limit.
weigh_all() {
  local cylinder=(cylinder "${PLAIN_MESH[@]}" scheme.degree=2 mesh.wake_size=100)
  weigh small "${cylinder[@]}" mesh.cells="$(size 24 8)" mesh.growth="$(size 1.4 2)"
  weigh large "${cylinder[@]}" mesh.cells="$(size 76 12)" mesh.growth="$(size 1.112 1.7)"
  weigh small_solid cavity mesh.cells="$(size 12,12,10 3)"
  weigh large_solid cavity mesh.cells="$(size 25,24,24 4)"
}

rounds weigh_all
for mesh in small large small_solid large_solid; do
  figure "${mesh/_/ } mesh" s "time_$mesh" '' "$(over last cells <$mesh.tsv) cells"
  figure "its peak memory" MiB "memory_$mesh/1024"
  figure "its iterations" '' "iterations_$mesh"
done
figure 'growth of the cells' '' cells_large/cells_small
figure 'growth of the memory' '' memory_large/memory_small '<= 12'
figure 'growth of the time' '' time_large/time_small '<= 14'
figure 'growth of the time in 3D' '' time_large_solid/time_small_solid '<= 14'
