# shellcheck shell=bash
# The steady flow round a cylinder in a channel, against Schäfer and Turek's values for case 2D-1.

settle channel.ini
near drag "$(past | over last drag)" 5.5795 5.5795 0.02
near lift "$(past | over last lift)" 0.010619 0.010619 0.03
near 'difference of pressure across the cylinder' \
  "$(past | over last 'probe1_pressure - probe2_pressure')" 0.11752 0.11752 0.02
picture velocity --field velocity_x
