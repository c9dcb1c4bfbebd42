#!/usr/bin/env bats
# The tools that show and compare states, in 3D.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load shipped
load surface

CYLINDER=$ROOT/tests/cases/cylinder.ini
# The section that the eight parabolic arcs of its body enclose.
SECTION='(sqrt(2)/2 + 8/3*sin(atan2(1, 1)/2)*(1 - cos(atan2(1, 1)/2)))'

# Both print a first state, and take more assignments.
cylinder() { first "$CYLINDER" mesh.z=0,2 mesh.layers=2 mesh.cells=8 "$@"; }
cube() {
  first "$CYLINDER" mesh.{shape=box,radius=,x=0\,1,y=0\,1,z=0\,1,cells=3\,2\,2} output.forces= \
    initial.pressure=4 scheme.limiter=none "$@"
}

read_vtu() { /usr/bin/python3 "$ROOT/tests/read_vtu.py" "$@"; }

pieces() {
  dyma-plot "$@" -o map.svg
  /usr/bin/python3 "$ROOT/tests/read_svg.py" map.svg >pieces
}

@test "a slice cuts spheres in circles, in a window of its own coordinates" {
  cube 'initial.pressure=1 + x^2 + y^2 + z^2' scheme.degree=2 >state.nc
  pieces state.nc --field pressure --slice 'x = 3/10' --window 0,0:1,0.1 --range 1.09:1.59 --contours 1
  holds 'abs($1^2 + ($2/10)^2 - 0.25) < 1e-3' <pieces
  grep -q '>pressure,  x = 0.3,  t = 0<' map.svg
  grep -q '>y<' map.svg
  grep -q '>z<' map.svg
}

@test "a slice on a boundary has the streamlines of the velocity in its plane" {
  cube initial.velocity_{x=-z*y,y=5,z=x} scheme.degree=1 >state.nc
  pieces state.nc --slice y=1 --streamlines
  awk '$5 > 3' pieces | holds 'abs($3^2 + $4^2 - $1^2 - $2^2) < 1e-4 && $1*$4 > $2*$3'
}

@test "a slice on faces shows the cells above them, and by default lies in the middle" {
  cube 'initial.pressure=z < 0.5 ? 4000 : 8000 + 4000*x' scheme.degree=1 >state.nc
  dyma-plot state.nc --window 0,0:1,0.01 -o map.svg
  grep -q '>density,  z = 0.5,  t = 0<' map.svg
  grep -Eo '>[0-9]{4}<' map.svg | tr -d '<>' | holds '$1 >= 2000 && $1 <= 3000'
}

@test "a slice of a mesh has each edge once, within cells, on faces and on boundaries" {
  edges() { dyma-plot "$@" --field mesh --format svg | sed -n '/id="gnuplot_plot_1"/,/^\t<\/g>/p' | grep -o 'L[0-9]' | wc -l; }
  cube mesh.periodic=z >box.nc
  local plane
  for plane in z=0.2 z=0.5 z=1 y=0; do [[ $(edges box.nc --slice $plane) -eq $((4 * 2 + 3 * 3)) ]]; done
  [[ $(edges box.nc --slice x=1) -eq $((3 * 2 + 2 * 3)) ]]
  # The step's top and the cells before it.
  cube mesh.shape=step mesh.corner=1/3,0.5 >step.nc
  [[ $(edges step.nc --slice y=0.25) -eq $((2 * 2 + 3)) && $(edges step.nc --slice y=0.5) -eq 17 ]]
}

@test "slices that show nothing are refused" {
  cylinder >solid.nc
  rotating_gas plane.nc
  refused "z runs from 0 to 2" dyma-plot solid.nc --slice z=2.001 -o u.png
  refused "write x=, y= or z=" dyma-plot solid.nc --slice 0.5 -o u.png
  refused "cannot depend on x" dyma-plot solid.nc --slice z=x -o u.png
  refused "write X0,Z0:X1,Z1" dyma-plot solid.nc --slice y=0 --window 0,0,0:1,1,1 -o u.png
  refused "outside the mesh" dyma-plot solid.nc --slice y=0 --window 0,3:1,4 -o u.png
  refused "give a --slice that does" dyma-plot solid.nc --boundary back -o u.png
  refused "this is 2D" dyma-plot plane.nc --slice z=0 -o u.png
}

@test "a boundary is drawn along its cut with the slice" {
  cylinder 'initial.pressure=1000*(3 + y + z)' >state.nc
  dyma-plot state.nc --boundary body --slice z=1.7 -o cut.svg
  grep -q '>body,  z = 1.7,  t = 0<' cut.svg
  grep -Eo '>[0-9]{4}<' cut.svg | tr -d '<>' | sort | sed -n '1p;$p' | xargs |
    holds 'abs($1 - 4200) <= 200 && abs($2 - 5200) <= 200'
}

@test "VTK finds a polynomial and a vector inside curved hexahedra, and their volume" {
  cylinder scheme.degree=4 'initial.pressure=40 + x*y + z^3' initial.velocity_{x=0,y=0,z=0} | dyma-vtk -o state.vtu
  read_vtu state.vtu pressure | holds 'abs($4 - 40 - $1*$2 - $3^3) < 1e-11'
  cube initial.velocity_{x=y,y=z,z=x} scheme.degree=1 | dyma-vtk -o flow.vtu
  read_vtu flow.vtu velocity | holds 'abs($4 - $2) + abs($5 - $3) + abs($6 - $1) < 1e-12'
  dyma-mesh "$CYLINDER" --set=mesh.{z=0\,2,layers=1,cells=8} | dyma-vtk -o mesh.vtu
  read_vtu mesh.vtu | holds "\$3 == 2 && abs(\$4 - 2*(20 - $SECTION)) < 1e-10"
}

@test "a linear pressure gives its traction, buoyancy and coefficients" {
  cylinder 'initial.pressure=10 - y + z' boundary.left.{type=inflow,velocity_x=2,pressure=8} \
    output.{reference_size=9,moment_centre=1\,0\,5} >state.nc
  dyma-table state.nc --boundary body >body.tsv
  [[ $(head -n 1 body.tsv | xargs) == "x y z normal_x normal_y normal_z pressure shear heat_flux traction_x traction_y traction_z cp cf" ]]
  [[ $(wc -l <body.tsv) -eq $((1 + 8 * 2 * 9)) ]]
  # The stream has a density of 2, so q is 4.
  tail -n +2 body.tsv | holds 'abs($7 - 10 + $2 - $3) + abs($11 - $7*$5) + abs($6) + abs($13 - ($7 - 8)/4) < 1e-11 && $1*$4 + $2*$5 < -0.49'
  dyma-table state.nc | columns force_{x,y,z} drag lift moment |
    holds "abs(\$1) + abs(\$2 - 2*$SECTION) + abs(\$3) + abs(\$4) + abs(\$5 - \$2/36) + abs(\$6 - \$2/108) < 1e-11"
  cylinder 'initial.pressure=10 - y + z' output.forces=back,front | dyma-table | column force_z |
    holds "abs(\$1 - 2*(20 - $SECTION)) < 1e-10"
}

@test "cf is the friction along the stream, and the shear is its size" {
  cube initial.velocity_{x=3*y,z=4*y} adapt.model=full boundary.left.{type=inflow,velocity_x=1,velocity_z=-1} >state.nc
  dyma-table state.nc --boundary bottom | columns shear traction_x traction_z cf |
    holds 'abs($1 - 0.05) + abs($2 - 0.03) + abs($3 - 0.04) + abs($4 + 0.01/sqrt(2)) < 1e-12'
}

@test "two meshes of a curved domain are compared and interpolated, and two domains are not" {
  cylinder 'initial.pressure=10 + z' mesh.layers=1 >coarse.nc
  dyma-mesh "$CYLINDER" --set=mesh.{z=0\,2,layers=1,cells=12} | dyma-init --from coarse.nc -o fine.nc
  dyma-compare fine.nc --exact 'pressure=10 + z' | column linf | holds '$1 < 1e-11'
  dyma-compare fine.nc coarse.nc -o difference.nc | column linf | holds '$1 < 1e-11'
  dyma-table difference.nc --at 1,1,1 | column pressure | holds 'abs($1) < 1e-11'
  cube >whole.nc
  cube mesh.shape=step mesh.corner=2/3,0.5 >step.nc
  refused "only one holds" dyma-compare whole.nc step.nc
}

@test "a shock tube along z has the errors, the probes and the averages of the plane one" {
  local both=(scheme.degree=1 adapt.model=simple time.{end=0.02,step=2e-3} output.average_from=0.01 boundary.type=slip model.viscosity=0)
  cube "${both[@]}" mesh.cells=1,1,8 'initial.pressure=z < 0.5 ? 4 : 2' output.probes=0.3,0.6,0.55 | dyma-run -d solid >solid.tsv
  cube "${both[@]}" mesh.{z=,cells=8\,1} 'initial.pressure=x < 0.5 ? 4 : 2' output.probes=0.55,0.3 | dyma-run -d plane >plane.tsv
  same() { paste "$@" | holds '$1 > 1e-4 && abs($1 - $2) < 1e-10'; }
  error() { dyma-compare "$1/final.nc" --solution riemann | grep -E "^(field|$2)" | column l1; }
  same <(error solid velocity_z) <(error plane velocity_x)
  same <(column probe1_velocity_z <solid.tsv) <(column probe1_velocity_x <plane.tsv)
  same <(dyma-table solid/final.nc --at 0.1,0.9,0.55 | column rms_velocity_z) \
    <(dyma-table plane/final.nc --at 0.55,0.1 | column rms_velocity_x)
}
