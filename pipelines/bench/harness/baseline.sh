# shellcheck shell=bash
# For the rows of bench.sh that set an adaptive run against runs with one model. Such a row sets
# `case_file`, and `variation` to the assignments for all of its runs.
# shellcheck disable=SC2154,SC2034 # the row sets those two, and solve reads the launcher

# No estimator runs, and the history is kept short.
ONE_MODEL=(adapt.every=0 adapt.mesh=none output.history_every=100)

# solve_case FOLDER [ASSIGNMENT]...
solve_case() {
  solve "$1" "$case_file" "${variation[@]}" "${@:2}"
}

# solve_full FOLDER [ASSIGNMENT]...
solve_full() {
  solve_case "$1" "${ONE_MODEL[@]}" adapt.model=full "${@:2}"
}

# choose_fastest FIELD END [ASSIGNMENT]...: sets `fastest` to the assignments with which the full model
# reaches the time END soonest. It tries each stepper with the case's step and at its stability
# limit. One counts only if it ends as near as the adaptive run does to the case's own setting,
# whose run stays in own/. The further assignments are for the full model alone.
choose_fastest() {
  local trial=("time.end=$2" "${@:3}") best allowed stepper step spent gap status launcher=()
  solve_case adaptive "time.end=$2"
  best=$(seconds solve_full own "${trial[@]}")
  allowed=$(distance l1 "$1" adaptive/final.nc own/final.nc)
  fastest=()
  for stepper in split2 ssp2 ssp3 imex3 imex1; do
    for step in time.cfl=1 ''; do
      launcher=(timeout --foreground --signal=KILL "$best")
      status=0
      spent=$(seconds solve_full trial "${trial[@]}" scheme.stepper=$stepper $step 2>/dev/null) || status=$?
      case $status in
      0) ;;
      1 | 2 | 124 | 137) continue ;; # it blew up, was refused, or ran out of time
      *) cat trial.log >&2 && return $status ;;
      esac
      gap=$(distance l1 "$1" trial/final.nc own/final.nc)
      [[ $(calculate "$spent < $best && $gap <= $allowed") == 1 ]] || continue
      best=$spent fastest=("scheme.stepper=$stepper" ${step:+"$step"})
    done
  done
  remark 'fastest setting of the full model' "${fastest[*]:-that of the case}"
}

time_adaptive() {
  sample adaptive seconds solve_case adaptive
  sample share over last mean_viscous_share <adaptive.tsv
  sample estimator profiled adaptive '(reconstruct + estimate + mark)/total'
}

time_baselines() {
  sample full seconds solve_full full "${fastest[@]}"
  sample simple seconds solve_case simple "${ONE_MODEL[@]}" adapt.model=simple
}

time_models() {
  time_adaptive
  time_baselines
}

model_figures() {
  figure 'adaptive run' s adaptive
  figure 'share of that in estimating and marking' '' estimator
  figure 'full model' s full
  figure 'simple model' s simple
  figure 'mean viscous share' '' share
  figure 'adaptive over s T_full + (1 - s) T_simple' '' 'adaptive/(share*full + (1 - share)*simple)' '<= 1.3'
  figure 'gain over the full model' '' full/adaptive
}
