# shellcheck shell=bash
# By the oblique shock relations, Mach 2 over 10° gives a shock at 39.31° and a pressure ratio of 1.7066.

solve ramp.ini

# shock_at Y: where the pressure is half way up.
shock_at() {
  dyma-table run/final.nc --line "0.3,$1:1.45,$1:4000" | over least x 'pressure > 1.3533'
}

figure 'shock angle in degrees' \
  "$(calculate "atan2(0.6, $(shock_at 0.85) - $(shock_at 0.25)) * 45/atan2(1, 1)")" 38.81 39.81
for pick in least most; do
  figure "$pick pressure ratio on the ramp" \
    "$(dyma-table run/final.nc --boundary body | over "$pick" pressure 'x > 0.5')" 1.6895 1.7237
done
picture pressure --field pressure
