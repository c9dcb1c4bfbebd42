#!/usr/bin/env bats
# The files of dyma-vtk, as VTK itself reads them.
# shellcheck disable=SC2016 # $1 in a condition is awk's
load helpers
load shipped

read_vtu() { /usr/bin/python3 "$ROOT/tests/read_vtu.py" "$@"; }

@test "curved cells of degree 4 hold the solution that dyma-table samples" {
  dyma-mesh "$ROOT/tests/cases/cylinder.ini" --set={mesh.cells=8,scheme.degree=4,adapt.model=fixed} \
    --set={'initial.pressure=10 + sin(3*x)*cos(2*y)','initial.model=x > 1'} | dyma-init -o state.nc
  dyma-vtk state.nc -o state.vtu
  read_vtu state.vtu density model >vtk.tsv
  mapfile -t points < <(awk '{ print "--at=" $1 "," $2 }' vtk.tsv)
  dyma-table state.nc "${points[@]}" >own.tsv
  paste vtk.tsv <(column density <own.tsv) <(column model <own.tsv) | holds 'abs($3 - $5) < 1e-11 && $4 == $6'
}

@test "a mesh alone is quadratic where it is curved, and has its area and levels" {
  dyma-mesh "$ROOT/tests/cases/cylinder.ini" --set={mesh.cells=8,mesh.refine=1} | dyma-vtk >mesh.vtu
  # Eight parabolic arcs enclose 0.99925 of their circle.
  read_vtu mesh.vtu | holds '$3 == 2 && abs($4 - (20 - 0.99925*0.785398)) < 1e-4'
  read_vtu mesh.vtu level | holds '$3 == 1'
}

@test "the velocity is a vector, and a difference is written too" {
  rotating_gas state.nc
  dyma-vtk state.nc -o state.vtu
  read_vtu state.vtu velocity vorticity | holds 'abs($3 + $2) + abs($4 - $1) + abs($5) + abs($6 - 2) < 1e-12'
  dyma-compare state.nc --exact 'pressure=3 - y' -o - | dyma-vtk -o difference.vtu
  read_vtu difference.vtu pressure | holds 'abs($3 - $1 - $2) < 1e-12'
}

@test "1D has curves, with the time" {
  first_state burgers1d state.nc mesh.cells=5 scheme.degree=3 'initial.u=x^3'
  dyma-vtk state.nc -o state.vtu
  read_vtu state.vtu u | holds 'abs($3 - $1^3) < 1e-12'
  dyma-step state.nc --steps 2 | dyma-vtk -o later.vtu
  read_vtu later.vtu | holds '$1 == 2e-4 && $2 == 5 && $3 == 3 && abs($4 - 6.283185307) < 1e-8'
}

@test "a .pvd lists each state of a run once, by time, under names that lead to them" {
  dyma-run "$ROOT/tests/cases/wave.ini" -d run --set={output.frame_interval=0.02,time.snapshots='0.01,0.02'} >/dev/null
  mkdir out
  dyma-vtk run -o 'out/a&"b.pvd'
  /usr/bin/python3 - <<'END'
from xml.etree import ElementTree
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

root = ElementTree.parse('out/a&"b.pvd').getroot()
parts = root.findall("Collection/DataSet")
assert root.get("type") == "Collection"
assert [float(part.get("timestep")) for part in parts] == [0, 0.01, 0.02, 0.03]
for part in parts:
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName("out/" + part.get("file"))
    reader.Update()
    assert reader.GetOutput().GetFieldData().GetArray("TimeValue").GetValue(0) == float(part.get("timestep"))
END
  dyma-vtk run/{final,frame-0000}.nc -o ends.pvd
  dyma-vtk run/final.nc | cmp - ends-0001.vtu
  dyma-step run/frame-0000.nc --set time.step=0.01 -o other.nc
  refused "different states at t = 0.01" dyma-vtk run/snapshot-0000.nc other.nc -o bad.pvd
  refused "is a history" dyma-vtk run/*.nc -o bad.pvd
  refused "holds no frame" dyma-vtk out -o bad.pvd
  refused "printable UTF-8" dyma-vtk run -o $'\xe9.pvd'
  refused "give -o NAME.pvd" dyma-vtk run -o run.vtu
}

@test "a case file is refused" {
  refused "dyma-mesh" dyma-vtk "$ROOT/data/sod.ini" -o sod.vtu
}
