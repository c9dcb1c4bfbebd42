# shellcheck shell=bash
# Model adaptation on a viscous shock tube. The simple model's distance shows that viscosity matters.
# shellcheck source=pipelines/bench/harness/baseline.sh
source "$PIPELINES/bench/harness/baseline.sh"

case_file=$DATA/bench/tube.ini
read -r -a variation <<<"$(size '' mesh.cells=40)"
conserved='density|momentum_x|energy'

choose_fastest density 0.2
rounds time_models
model_figures
sample error distance relative_l1 "$conserved" adaptive/final.nc own/final.nc
sample simple_error distance relative_l1 "$conserved" simple/final.nc own/final.nc
figure 'relative L1 from the full run, worst field' '' error '<= 0.01'
figure 'the same for the simple model' '' simple_error
