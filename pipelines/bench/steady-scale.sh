# shellcheck shell=bash
# dyma-steady on the cylinder at degree 2, on a mesh and on one of ten times its cells. The domain
# stays and all cells shrink, so the linear systems get harder as well as larger.
# shellcheck source=pipelines/bench/harness/steady.sh
source "$PIPELINES/bench/harness/steady.sh"

# weigh MESH CELLS GROWTH: a wake_size as large as the domain sets no limit.
weigh() {
  local launcher=(command time -f %M -o peak)
  sample "time_$1" seconds solve_steady "$1" "$DATA/bench/steady-cylinder.ini" "${PLAIN_MESH[@]}" \
    scheme.degree=2 mesh.cells="$2" mesh.growth="$3" mesh.wake_size=100
  sample "memory_$1" cat peak
  sample "cells_$1" over last cells <"$1.tsv"
  sample "iterations_$1" over last step <"$1.tsv"
}

# sqrt(10) times as many cells round the body, and that root of the growth.
weigh_both() {
  weigh small "$(size 24 8)" "$(size 1.4 2)"
  weigh large "$(size 76 12)" "$(size 1.112 1.7)"
}

rounds weigh_both
for mesh in small large; do
  figure "$mesh mesh" s "time_$mesh" '' "$(over last cells <$mesh.tsv) cells"
  figure "its peak memory" MiB "memory_$mesh/1024"
  figure "its iterations" '' "iterations_$mesh"
done
figure 'growth of the cells' '' cells_large/cells_small
figure 'growth of the memory' '' memory_large/memory_small '<= 12'
figure 'growth of the time' '' time_large/time_small '<= 25'
