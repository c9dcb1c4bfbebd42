# shellcheck shell=bash
# Woodward and Colella's step on an adaptive mesh. By the pitot formula, the density at the foot of
# the step is 6.03 once the bow shock stands.

solve forward-step.ini
figure 'where the bow shock meets the floor' \
  "$(dyma-table run/final.nc --line 0,0:0.6,0:2401 | over least x 'density > 3.4')" 0.29 0.33
figure 'density at the foot of the step' "$(dyma-table run/final.nc --at 0.6,0 | over last density)" 5.85 6.15
# The uniformly finest mesh has 64512 cells.
figure 'greatest share of the finest cells' "$(past | over most cells/64512)" 0 0.35
picture density --field density
picture level --field level
