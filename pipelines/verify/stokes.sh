# shellcheck shell=bash
# A wall that starts to slide makes its own cells viscous, and the layer grows as Stokes found.

for degree in $(size '1 2 3' 1); do
  solve stokes.ini scheme.degree="$degree"
  figure "degree $degree: first viscous share" "$(past | over last viscous_share 'time == 0')" 0 0
  figure "degree $degree: last viscous share" "$(past | over last viscous_share)" 0.1 0.5
  figure "degree $degree: velocity error over the wall speed" \
    "$(calculate "$(error linf velocity_x 'velocity_x=0.1*erfc(y/(2*sqrt(1e-3*t)))')/0.1")" 0 0.02
done
picture velocity --field velocity_x
