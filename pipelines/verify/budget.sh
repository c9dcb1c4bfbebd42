# shellcheck shell=bash
# Budget marking keeps its tolerance, also when it samples; and a ramp quietens the switch.

# kept NAME CASE [ARGUMENT]...
kept() {
  local tol
  for tol in $(size '1e-1 1e-2 1e-3 1e-4' 1e-2); do
    solve "${@:2}" adapt.model=budget adapt.tol="$tol" adapt.every=1
    figure "$1, tol $tol: dropped part of E_M over tol" \
      "$(past | over last "e_model_dropped/$tol")" 0 1
    [[ "$1 $tol" != 'Test 1 1e-2' ]] ||
      figure "$1, tol $tol: mean viscous share" "$(past | over last mean_viscous_share)" 0 0.2
  done
}

kept 'Test 1' ../burgers1d.ini
kept 'Test 2' ../burgers2d.ini mesh.cells="$(size 100 24)"
kept Becker ../becker.ini --solution=becker
kept 'Sod, from its jump' ../sod.ini model.viscosity=1e-3 time.end=0.02

# sampled NAME CASE [SECTION.KEY=VALUE]...: takes the steps of a run with every = 20 one by one, and
# estimates each on a copy. A copy adds its step's rate times the time since the last marking.
sampled() {
  local every=20 assignments=("${@:3}" adapt.model=budget adapt.tol=1e-2) steps step
  assignments+=("adapt.every=$every")
  solve "$2" "${assignments[@]}"
  steps=$(past | over last step)
  dyma-mesh "$CASES/$2" "${assignments[@]/#/--set=}" | dyma-init -o state.nc
  for ((step = 1; step <= steps; step++)); do
    dyma-step state.nc -o state.nc
    dyma-reconstruct state.nc | dyma-estimate -o copy.nc
    dyma-table copy.nc
    ((step % every)) || dyma-mark copy.nc -o state.nc
  done | awk -F '\t' -v every=$every -v OFMT=%.17g '
    NR % 2 { for (k = 1; k <= NF; k++) at[$k] = k; next }
    {
      time = $at["time"]; dropped = $at["e_model_dropped"]
      sum += $at["step_size"]*(dropped - marked)/(time - marked_at)
      if ($at["step"] % every == 0) { marked = dropped; marked_at = time }
    }
    END { print sum }' >recomputed.txt
  figure "$1, every 20: recomputed over reported" \
    "$(past | over last "$(<recomputed.txt)/e_model_dropped" 'e_model_dropped > 0')" 0.9 1.1
}

sampled 'Test 1, coarse' ../burgers1d.ini scheme.flux=rusanov scheme.stepper=imex3 mesh.cells=200 \
  time.step=1e-2 time.snapshots=0 output.frame_interval= time.end="$(size 2.5 0.25)"

# hyperbolic RAMP: the final ‖R_H‖² of Test 1, made periodic.
hyperbolic() {
  solve periodic-wave.ini adapt.ramp="$1"
  past | over last e_hyperbolic
}
figure 'periodic Test 1: ‖R_H‖² without a ramp over that with 10' \
  "$(calculate "$(hyperbolic 0)/$(hyperbolic 10)")" 5 inf
