# shellcheck shell=bash
# On Woodward and Colella's step, the adaptive mesh is nearly as accurate as the uniformly finest one.
# The reference is half as fine again.

uniform=(adapt.mesh=none adapt.every=0 output.history_every=1000)
solve forward-step.ini "${uniform[@]}" mesh.cells=720,240
mv run/final.nc reference.nc

distance() {
  dyma-compare run/final.nc reference.nc | over last l1 'field == "density"'
}

solve forward-step.ini "${uniform[@]}" mesh.refine=3
finest=$(distance)
solve forward-step.ini
figure 'L1 error of the density over that of the finest mesh' "$(calculate "$(distance)/$finest")" 0 1.5
