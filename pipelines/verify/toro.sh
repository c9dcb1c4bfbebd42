# shellcheck shell=bash
# Toro's five Riemann problems with default settings.

# plateau FROM TO DENSITY: the largest relative error of density, velocity and pressure in the middle
# third of a star state.
plateau() {
  local samples field
  samples=$(dyma-table run/final.nc --line "(2*$1 + $2)/3:($1 + 2*$2)/3:50")
  for field in "density/$3" "velocity_x/($velocity)" "pressure/$pressure"; do
    over most "abs($field - 1)" <<<"$samples"
  done | pick most
}

# Each row has the exact star states, and where the left wave ends, the contact stands and the right
# wave begins. Problem 2 has next to nothing there, so no relative error is asked of it.
while read -r problem pressure velocity left right start contact end; do
  for degree in $(size '1 2 3' 1); do
    name="problem $problem, degree $degree"
    convergence "toro-$problem" l1 riemann "$degree:$(size 100,200,400 100,400)" "toro-$problem.ini"
    positive "$name"
    figure "$name: order in L1" "$(over least order "degree == $degree && cells == 400 &&
      field ~ /density|pressure/" <"toro-$problem.tsv")" 0.5 1.5
    if ((problem == 2)); then
      figure "$name: L1 error of density" "$(error l1 density riemann)" 0 0.005
    else
      figure "$name: left star state" "$(plateau "$start" "$contact" "$left")" 0 0.02
      figure "$name: right star state" "$(plateau "$contact" "$end" "$right")" 0 0.02
    fi
  done
  picture "toro-$problem-density" --solution riemann --field density
done <<END
1 0.30313  0.92745 0.42632 0.26557 0.4824 0.7319 0.9380
2
3 460.894  19.5975 0.57506 5.99924 0.3332 0.7352 0.7822
4 46.0950 -6.19633 5.99242 0.57511 0.2397 0.2831 0.6539
5 1691.64  8.68975 14.2823 31.0426 0.5276 0.8041 0.9288
END
