# shellcheck shell=bash
# Model adaptation on the paper's Test 2.
# shellcheck source=pipelines/bench/harness/baseline.sh
source "$PIPELINES/bench/harness/baseline.sh"

case_file=$DATA/burgers2d.ini
read -r -a variation <<<"$(size '' 'mesh.cells=10 time.step=0.025')"

worst_snapshot() {
  local state
  for state in adaptive/snapshot-*.nc; do
    distance l2 u "$state" "own/${state#*/}"
  done | pick most
}

choose_fastest u 1.5
rounds time_models
model_figures
sample error worst_snapshot
figure 'L2 from the full run, at the worst snapshot' '' error '<= 0.05'
