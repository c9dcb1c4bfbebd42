# shellcheck shell=bash
# Order q + 1 for the Euler equations, with both limiters on.

full_order vortex "$(formulas vortex.ini boundary)" \
  "$(size '1:32,64,96 2:24,32,48,64 3:16,24,32,48 4:12,16,24,32' 3:24,32)" vortex.ini
picture vorticity --field vorticity
