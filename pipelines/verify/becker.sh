# shellcheck shell=bash
# Becker's viscous shock: the full model converges to it, and the adaptive one keeps it.

full_order becker becker "$(size '1:400,800,1600 2:200,400,800 3:200,400,600' 1:400,600)" \
  becker.ini --solution=becker adapt.model=full adapt.every=0 time.end=0.25

solve becker.ini --solution=becker time.end="$(size 4 0.25)"
figure 'adaptive: largest viscous share' "$(past | over most viscous_share)" 0.01 0.15
figure 'adaptive: velocity error over its jump' \
  "$(calculate "$(error linf velocity_x becker)/(1 - 7/27)")" 0 0.01
picture adaptive --field velocity_x --solution becker
