# shellcheck shell=bash
# The bounds against the true error: on seeded random problems, and on the paper's Test 1.

# Park and Miller's generator, so that every shell draws the same problems.
seed=20240229

# whole NAME LOW HIGH: sets that variable to a random whole number, ends included.
whole() {
  seed=$((seed * 48271 % 2147483647))
  printf -v "$1" %d $(($2 + seed % ($3 - $2 + 1)))
}

# real NAME LOW HIGH: likewise, with the ends in thousandths.
real() {
  whole "$@"
  printf -v "$1" '(%de-3)' "${!1}"
}

# one_of NAME WORD...
one_of() {
  local index
  whole index 2 $#
  printf -v "$1" %s "${!index}"
}

# Each family adds its keys to `keys`, and sets `u`: the solution or, for Burgers, the initial data.
declare eps mean a b phase cx cy k m cells cells_y degree flux stepper marking tol ramp grading limiter
advection_periodic() {
  keys+=(model.equations=advection "model.velocity=$cx" 'mesh.x=0,2*pi' mesh.periodic=x)
  u="$mean + $a*exp(-$eps*$k^2*t)*sin($k*(x - $cx*t) + $phase) + $b*exp(-$eps*$m^2*t)*cos($m*(x - $cx*t))"
}

# Between fixed ends, a mode leans downstream by exp(velocity x/2ε).
advection_dirichlet() {
  keys+=(model.equations=advection "model.velocity=2*$eps*$cx" 'mesh.x=0,pi' "boundary.u=$mean")
  u="$mean + exp($cx*(x - $eps*$cx*t))*($a*exp(-$eps*$k^2*t)*sin($k*x) + $b*exp(-$eps*$m^2*t)*sin($m*x))"
}

plane_periodic() {
  keys+=(model.equations=advection "model.velocity=$cx,$cy" 'mesh.x=0,2*pi' 'mesh.y=0,2*pi'
    mesh.periodic=both "mesh.cells=$((cells / 6 + 3)),$cells_y")
  u="$mean + $a*exp(-$eps*($k^2 + $m^2)*t)*sin($k*(x - $cx*t) + $phase)*cos($m*(y - $cy*t))"
}

plane_dirichlet() {
  keys+=(model.equations=advection "model.velocity=2*$eps*$cx,2*$eps*$cy" 'mesh.x=0,pi' 'mesh.y=0,pi'
    "boundary.u=$mean" "mesh.cells=$((cells / 6 + 3)),$cells_y")
  u="$mean + $a*exp($cx*x + $cy*y - $eps*($cx^2 + $cy^2 + $k^2 + $m^2)*t)*sin($k*x)*sin($m*y)"
}

burgers_periodic() {
  keys+=(model.equations=burgers 'mesh.x=0,2*pi' mesh.periodic=x)
  u="$mean + $a*sin($k*x + $phase) + $b*cos($m*x)"
}

burgers_dirichlet() {
  keys+=(model.equations=burgers 'mesh.x=0,pi' boundary.u=0)
  u="$a*sin($k*x) + $b*sin($m*x)"
}

draw_problem() {
  whole eps -2500 -500 && eps="(10^($eps/1000))"
  real mean -500 500 && real a 200 1000 && real b -300 300 && real phase 0 6283
  real cx -1500 1500 && real cy -1500 1500 && whole k 1 2 && whole m 1 3
  whole cells 12 60 && whole cells_y 4 10 && real grading 500 2000 && whole degree 1 4
  one_of flux rusanov richtmyer hll && one_of stepper imex1 imex3 ssp2 ssp3 split2
  ((degree == 1)) || stepper=${stepper/ssp2/ssp3}
  one_of limiter none none shock && one_of marking bulk maximum budget full simple
  one_of tol 1e-1 1e-2 1e-3 && one_of ramp 0 0 3
  keys=("model.viscosity=$eps" "mesh.cells=$cells" "mesh.grading=$grading" "scheme.degree=$degree"
    "scheme.flux=$flux" "scheme.stepper=$stepper" "scheme.limiter=$limiter" "adapt.model=$marking")
  [[ $marking == full || $marking == simple ]] || keys+=("adapt.tol=$tol" "adapt.ramp=$ramp")
}

# against_truth LABEL OPTION...: a row for each snapshot of the last run, with its bounds and its
# errors by those options of dyma-compare. What is not there is nan.
against_truth() {
  local state
  for state in run/snapshot-*.nc; do
    paste <(dyma-table "$state") <(dyma-compare "$state" "${@:2}")
  done | awk -F '\t' -v OFS='\t' -v label="$1" '
    function get(name) { return name in at ? $at[name] : "nan" }
    NR % 2 { split("", at); for (k = 1; k <= NF; k++) at[$k] = k; next }
    { print label, get("time"), get("bound_paper"), get("bound_l2"), get("bound_mass"), get("l2"), get("mass") }'
}

# Some draws oscillate, or are stopped as unstable. A bound must hold for those too, so the last good
# state stands in for the snapshots that are missing.
solve_even_if_unstable() {
  local number
  solve bounds.ini "$@" 2>said || grep -q 'the run blew up' said || { cat said >&2 && false; }
  for ((number = 0; number < snapshots; number++)); do
    [[ -e run/snapshot-000$number.nc ]] || cp run/last-good.nc "run/snapshot-000$number.nc"
  done
}

header() {
  printf '%s\ttime\tbound_paper\tbound_l2\tbound_mass\tl2\tmass\n' "$1"
}

families=(advection_periodic advection_dirichlet plane_periodic plane_dirichlet burgers_periodic
  burgers_dirichlet)
problems=$(size 200 6) snapshots=3
header $'problem\tfamily' >random.tsv
for ((problem = 0; problem < problems; problem++)); do
  family=${families[problem % ${#families[@]}]}
  draw_problem
  "$family"
  keys+=("initial.u=${u//\*t)/*0)}")
  echo "$problem ${keys[*]@Q}" >>problems.txt
  solve_even_if_unstable "${keys[@]}"
  case $family in
  burgers*) reference=(--solution=cole-hopf --mass) ;;
  advection*) reference=("--exact=u=$u" --mass) ;;
  *) reference=("--exact=u=$u") ;;
  esac
  against_truth "$problem\t$family" "${reference[@]}" >>random.tsv
done
figure 'random: states compared' "$(over last NR <random.tsv)" $((problems * snapshots)) inf

# ratios BOUND NORM FAMILIES: a bound that is missing makes the least ratio nan.
ratios() {
  local median
  figure "random: least $1 over the error" \
    "$(over least "$1/$2" "family ~ /$3/" <random.tsv)" 1 inf
  median=$(awk -F '\t' -v bound="$1" -v norm="$2" -v families="$3" '
      NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k; next }
      $2 ~ families { print $at[bound]/$at[norm] }' random.tsv | sort -g |
    awk '{ ratio[NR] = $1 } END { print (ratio[int((NR + 1)/2)] + ratio[int(NR/2) + 1])/2 }')
  figure "random: median $1 over the error" "$median" 1 inf
}
ratios bound_paper l2 .
ratios bound_l2 l2 .
ratios bound_mass mass 'advection|burgers'

header run >test1.tsv
solve ../burgers1d.ini adapt.bounds=yes time.end="$(size 2.5 0.5375)" time.step="$(size 1e-4 5e-4)" \
  time.snapshots=0.5375,1.1625,1.55,2.5
against_truth paper --solution=cole-hopf --mass >>test1.tsv
figure 'Test 1, t = 0.5375: bound_mass over the error' \
  "$(over last bound_mass/mass 'time < 1' <test1.tsv)" 1 1.1
figure 'Test 1, t = 0.5375: bound_l2' "$(over last bound_l2 'time < 1' <test1.tsv)" 0 0.1
[[ -z ${QUICK:-} ]] || return 0
figure 'Test 1, t = 2.5: bound_mass' "$(over last bound_mass <test1.tsv)" 0 0.3

# DEGREE:CELLS. At these degrees bulk leaves too narrow a band round the layer, so budget marks.
for finer in 2:1000 3:1000 2:2000; do
  solve ../burgers1d.ini adapt.bounds=yes scheme.degree="${finer%:*}" mesh.cells="${finer#*:}" \
    scheme.flux=rusanov scheme.stepper=imex3 time.cfl=0.8 adapt.model=budget time.snapshots=2.5
  against_truth "$finer" --solution=cole-hopf --mass >>test1.tsv
  figure "Test 1, degree:cells $finer: final bound_mass over the error" \
    "$(over last bound_mass/mass <test1.tsv)" 1 inf
done
