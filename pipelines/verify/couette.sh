# shellcheck shell=bash
# Couette flow, heated by its own friction.

solve couette.ini
figure 'velocity error over the wall speed' "$(error linf velocity_x velocity_x=y)" 0 1e-3
figure 'temperature error over its rise' \
  "$(calculate "16*$(error linf temperature 'temperature=1 + y*(1 - y)/4')")" 0 1e-3
picture temperature --field temperature
