# shellcheck shell=bash
# Each tool on a mesh and on ten times its cells. The domain grows, so the work per cell stays the same.

tools=()

# use TOOL ARGUMENT...: samples its wall time and peak memory at the present size.
use() {
  [[ " ${tools[*]} " == *" $1 "* ]] || tools+=("$1")
  sample "$1_time_$mesh" seconds command time -f %M -o peak "dyma-$1" "${@:2}"
  sample "$1_memory_$mesh" cat peak
}

# use_all MESH ACROSS UP
use_all() {
  local mesh=$1 domain
  read -r -a domain <<<"$(tiles "$2" "$3") time.end=0.003"
  use mesh "$DATA/bench/blasts.ini" "${domain[@]/#/--set=}" -o mesh.nc
  use init mesh.nc -o start.nc
  use step start.nc --steps 3 -o stepped.nc
  use reconstruct stepped.nc -o reconstructed.nc
  use estimate reconstructed.nc -o estimated.nc
  use mark estimated.nc --set=adapt.{mesh=bulk,mesh_every=1,mesh_tol_coarsen=0} -o marked.nc
  use refine marked.nc -o refined.nc
  sample "refined_$mesh" over last cells < <(dyma-table refined.nc)
  use compare stepped.nc refined.nc
  use table stepped.nc --cells
  use vtk stepped.nc
  use plot stepped.nc -o density.png
  rm ./*.nc
}

# use_run MESH ACROSS UP
use_run() {
  local mesh=$1 domain
  read -r -a domain <<<"$(tiles "$2" "$3") time.end=0.003"
  solve run "$DATA/bench/blasts.ini" "${domain[@]}"
  sample "run_time_$mesh" profiled run '(total - start - record)/steps'
  sample "run_last_$mesh" profiled run last_turn
  sample "run_memory_$mesh" profiled run peak_bytes
}

use_both() {
  use_all small "$(size 8 1)" "$(size 5 1)"
  use_all large "$(size 20 5)" "$(size 20 2)"
  # The solves work on a sixteenth of the cells, and of 100,000 that would stay in a large cache.
  use_run small "$(size 10 1)" "$(size 10 1)"
  use_run large "$(size 40 5)" "$(size 25 2)"
}

rounds use_both
figure 'growth of the cells after dyma-refine' '' refined_large/refined_small
for tool in "${tools[@]}" run; do
  for cost in time memory; do
    figure "dyma-$tool: growth of the $cost" '' "${tool}_${cost}_large/${tool}_${cost}_small" '<= 12'
  done
done
figure 'dyma-run: growth of the time of the last step' '' run_last_large/run_last_small '<= 12' \
  'without the first use of the memory'
