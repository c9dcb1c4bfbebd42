#!/usr/bin/env bats
# A sector that is periodic by rotation has the flow of the whole ring.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load mpi

# ring QUARTERS: a mesh of the ring 1 < r < 2, with 3 by 4 cells to a quarter, whose ends are a and b.
ring() {
  awk -v rays=$((4 * $1)) 'function node(i, j) { return 1 + i + 4 * (j % 16) }
    BEGIN {
      print "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n1 1 \"a\"\n1 2 \"b\"\n$EndPhysicalNames\n$Nodes\n64"
      for (j = 0; j < 16; j++) for (i = 0; i < 4; i++)
        printf "%d %.17g %.17g 0\n", node(i, j), (1 + i/3)*cos(j*atan2(1, 1)/2), (1 + i/3)*sin(j*atan2(1, 1)/2)
      print "$EndNodes\n$Elements\n" 3*rays + 6*(rays < 16)
      for (j = 0; j < rays; j++) for (i = 0; i < 3; i++)
        print ++count, 3, 2, 3, 3, node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)
      for (k = 0; k < 2*(rays < 16); k++) for (i = 0; i < 3; i++)
        print ++count, 1, 2, k + 1, k + 1, node(i, k*rays), node(i + 1, k*rays)
      print "$EndElements"
    }' >"ring-$1.msh"
}

# A swirl with four pulses, which are strong enough for subcells, on a mesh that adapts.
setup() {
  enter_scratch
  for quarters in 1 2 4; do ring $quarters; done
  cat >ring.ini <<'END'
[model]
equations = nsf
viscosity = 0.002
[mesh]
file = ring-4.msh
[initial]
density = 1
velocity_x = -y/2
velocity_y = x/2
pressure = 1 + 3*((1 + cos(4*atan2(y, x) + 0.7))/2)^4
[boundary]
type = wall
[scheme]
degree = 2
stepper = ssp3
[time]
end = 0.1
step = 0.002
[adapt]
model = full
mesh = maximum
levels = 1
mesh_every = 20
reference_length = 4
END
}

# agree FOLDER POINT: with the whole ring there, in the solution, its reconstruction and the indicator.
agree() {
  for name in density velocity_x velocity_y momentum_x_hat rate_disc; do
    paste <(dyma-table whole/final.nc --at "$2" | column $name) <(dyma-table "$1/final.nc" --at "$2" | column $name) |
      holds 'abs($1/$2 - 1) < 1e-8'
  done
}

@test "a quarter and a half of a ring have the flow of the whole, on any ranks" {
  dyma-run ring.ini -d whole | column cells | holds '$1 > 48 && $1 < 192'
  for quarters in 1 2; do
    dyma-run ring.ini --set=mesh.{file=ring-$quarters.msh,periodic=a:b} -d part --force
    for point in 1.3,0.02 0.03,1.8 1.01,0.005; do agree part $point; done
  done
  on 3 dyma-run ring.ini --set=mesh.{file=ring-2.msh,periodic=a:b} -d shared
  cmp part/final.nc shared/final.nc
}

@test "so has an extruded quarter" {
  full_size
  local solid=(ring.ini --set={mesh.z=0\,1,mesh.layers=1,scheme.degree=1,time.end=0.05,initial.velocity_z=0.1*z})
  dyma-run "${solid[@]}" -d whole
  dyma-run "${solid[@]}" --set=mesh.{file=ring-1.msh,periodic=a:b} -d part
  for point in 1.3,0.02,0.3 0.03,1.8,0.9; do agree part $point; done
}

@test "a scalar law, which has a direction of its own, is refused" {
  refused 'by a rotation' dyma-mesh "$ROOT/data/burgers2d.ini" --set=mesh.{shape=,x=,y=,cells=,file=ring-1.msh,periodic=a:b}
}
