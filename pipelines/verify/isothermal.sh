# shellcheck shell=bash
# Order q + 1 on a manufactured viscous flow, with both limiters on.

exact=$(formulas isothermal-gradient.ini initial)
meshes=$(size '1:16,24,36 2:16,24,32 3:12,16,20 4:8,12,16' 1:16,24)
full_order isothermal-gradient "$exact" "$meshes" isothermal-gradient.ini
full_order isothermal-newtonian "$exact" "$meshes" isothermal-newtonian.ini

# At such a boundary imex3 is of second order in time, which would hide the order in space.
full_order isothermal-dirichlet "$exact" "$(size '1:16,24,36 2:16,24,32' 1:16,24)" isothermal-newtonian.ini \
  mesh.periodic=x mesh.y=0.5,4.5 boundary.type=dirichlet scheme.stepper=ssp3
