# shellcheck shell=bash
# Mesh and model adaptation on the paper's Test 4, against the full model on the finest mesh.
# It ends at the fourth of the six snapshots, which already takes that model several minutes.
# shellcheck source=pipelines/bench/harness/baseline.sh
source "$PIPELINES/bench/harness/baseline.sh"

case_file=$DATA/step.ini
read -r -a variation <<<"$(size time.end=0.743 'mesh.cells=6,3 time.end=0.05')"
finest=mesh.refine=$(sed -n 's/^levels *= *//p' "$case_file")

time_step() {
  time_adaptive
  if long_round; then sample full seconds solve_full full "$finest" "${fastest[@]}"; fi
}

choose_fastest density 0.02 "$finest"
rounds time_step
sample error distance relative_l1 density adaptive/final.nc full/final.nc
figure 'adaptive run' s adaptive
figure 'share of that in estimating and marking' '' estimator
figure 'full model on the finest mesh' s full
figure 'gain over the finest mesh' '' full/adaptive '>= 4'
figure 'mean viscous share' '' share
figure 'relative L1 of the density between them' '' error
