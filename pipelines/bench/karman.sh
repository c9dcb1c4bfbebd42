# shellcheck shell=bash
# Model adaptation on the vortex street.
# shellcheck source=pipelines/bench/harness/baseline.sh
source "$PIPELINES/bench/harness/baseline.sh"

case_file=$DATA/karman.ini
read -r -a variation <<<"$(size '' 'time.end=0.002 scheme.degree=1 mesh.cells=8 mesh.wake_size=0.3 mesh.far_size=0.5')"

time_karman() {
  time_adaptive
  if long_round; then time_baselines; fi
}

# shedding RUN COLUMN
shedding() {
  dyma-table "$1/history.nc" |
    awk -v diameter=0.1 -v speed=1 -v density=1 -f "$PIPELINES/shedding.awk" | each "$2"
}

choose_fastest momentum_x "$(size 0.15 0.002)"
rounds time_karman
model_figures
for run in adaptive full; do
  sample "${run}_strouhal" shedding $run strouhal
  sample "${run}_drag" shedding $run drag
done
sample area over most viscous_area_share < <(dyma-table adaptive/history.nc)
figure 'Strouhal number of the full run' '' full_strouhal
figure 'relative departure from it' '' 'abs(adaptive_strouhal/full_strouhal - 1)' '<= 0.02'
figure 'mean drag of the full run' '' full_drag
figure 'relative departure from that' '' 'abs(adaptive_drag/full_drag - 1)' '<= 0.03'
figure 'greatest viscous share of the area' '' area '<= 0.5'
