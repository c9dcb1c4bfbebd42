# shellcheck shell=bash
# A case in SI units and its non-dimensional twin have the same flow and the same marking.

# Sets two tables side by side. The second one's columns start with si_.
beside() {
  paste "$1" <(sed '1s/[a-z_]\+/si_&/g' "$2")
}

for rule in $(size 'bulk maximum' bulk); do
  for case in twin.ini twin-si.ini; do
    solve "$case" adapt.model="$rule"
    dyma-table run/final.nc --cells -o "$rule-${case%.ini}-cells.tsv"
    past >"$rule-${case%.ini}-history.tsv"
    picture "$rule-${case%.ini}" --field pressure
  done
  cells=$(beside "$rule"-twin{,-si}-cells.tsv)
  history=$(beside "$rule"-twin{,-si}-history.tsv)
  for field in density:1.2 velocity_x:300 velocity_y:300 pressure:108000; do
    figure "$rule: difference in ${field%:*}" \
      "$(over most "abs(si_${field%:*}/${field#*:} - ${field%:*})" <<<"$cells")" 0 1e-8
  done
  figure "$rule: last viscous share" "$(over last viscous_share <<<"$history")" 0.05 0.95
  figure "$rule: difference in the last model" "$(over most 'abs(si_model - model)' <<<"$cells")" 0 0
  figure "$rule: difference in the viscous share, at any step" \
    "$(over most 'abs(si_viscous_share - viscous_share)' <<<"$history")" 0 0
done
