# shellcheck shell=bash
# Default settings against the full model at its fastest, on three flows with a thin layer and on one
# that is smooth, where there is nothing to gain. The errors are against the full model on cells half as wide.
# shellcheck source=pipelines/bench/harness/baseline.sh
source "$PIPELINES/bench/harness/baseline.sh"

time_both() {
  sample "${flow}_default" seconds solve_case adaptive
  sample "${flow}_full" seconds solve_full full "${fastest[@]}"
}

while read -r flow file field cells finer target; do
  case_file=$DATA/$file.ini
  variation=(mesh.cells="$cells")
  choose_fastest "$field" "$(size 0.15 0.01)"
  rounds time_both
  solve_full own
  solve_full fine mesh.cells="$finer"
  for name in adaptive own; do
    sample "${flow}_error_$name" distance l2 "$field" $name/final.nc fine/final.nc
  done
  sample "${flow}_share" over last mean_viscous_share <adaptive.tsv
  figure "$flow: default run" s "${flow}_default"
  figure "$flow: mean viscous share" '' "${flow}_share"
  figure "$flow: its error over the full model's" '' "${flow}_error_adaptive/${flow}_error_own" '<= 1.15'
  figure "$flow: gain over the full model" '' "${flow}_full/${flow}_default" "$target"
done <<END
front bench/front u $(size '100 200' '10 20') >= 1.5
plate bench/plate velocity_x $(size '80,48 160,96' '10,6 20,12') >= 1.5
shock bench/shock density $(size '2000 4000' '40 80') >= 1.5
hill tradeoff/test2 u $(size '100 200' '10 20')
END
