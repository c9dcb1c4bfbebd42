# Meshes from files, as the tools meet them. tests/unit has the geometry.

load helpers

setup() {
  enter_scratch
  mkdir 'my case'
  cp "$ROOT/tests/meshes/plate-41-binary.msh" "my case/Plate #1 \$x.MSH"
  cat >'my case/plate.ini' <<'END'
[model]
equations = nsf
viscosity = 0.01
[mesh]
file = "Plate #1 $x.MSH"  # beside this file
periodic = Way in:way out
[initial]
density = 1
velocity_x = 0.3
pressure = 1
[boundary]
type = farfield
[time]
end = 0.02
END
}

@test "a mesh file is found beside its case, and is needed only once" {
  dyma-mesh 'my case/plate.ini' -o mesh.nc
  (cd 'my case' && dyma-mesh <plate.ini | cmp - ../mesh.nc)
  refused "Plate #1 \$x.MSH: cannot read" dyma-mesh -o out.nc <'my case/plate.ini'
  mv 'my case'/*.MSH moved.msh
  dyma-mesh 'my case/plate.ini' --set mesh.file=moved.msh -o moved.nc
  rm moved.msh
  dyma-init mesh.nc | dyma-step --steps 5 -o state.nc
  dyma-table state.nc --at 0.5,0.2 --at 1.9,0.5 | column velocity_x | holds "abs(\$1 - 0.3) < 1e-12"
}

@test "coordinates give the same mesh however they were saved" {
  sed '/^file/d; s/^periodic.*/shape = aerofoil\nfile = in\nx = -1, 2\ny = -1, 1\ncells = 16/' \
    'my case/plate.ini' >foil.ini
  # same_mesh CASE FILE FILTER...
  same_mesh() {
    "${@:3}" <"$2" >in
    dyma-mesh "$1" | cmp - "$1.nc"
  }
  sed 's/^file.*/file = in\nshape = gmsh/' 'my case/plate.ini' >plate.ini
  for pair in foil.ini:data/naca0012.dat plate.ini:tests/meshes/plate-{22,41}-text.msh; do
    settings=${pair%:*} file=$ROOT/${pair#*:}
    cp "$file" in
    dyma-mesh "$settings" -o "$settings.nc"
    same_mesh "$settings" "$file" sed -z 's/^/\xef\xbb\xbf/; s/\n$//; s/\n/\r\n/g'
    same_mesh "$settings" "$file" tr '\n' '\r'
    same_mesh "$settings" "$file" iconv -f UTF-8 -t UTF-16
  done
  naca=$ROOT/data/naca0012.dat
  same_mesh foil.ini "$naca" sed -E '1s/$/ \xe9paisse/; s/^/\t/; s/ +/\t/; 1!s/[-.0-9]+/&D0/g'
  same_mesh foil.ini "$naca" sed -E 's/[-.0-9]+/"&"/g; s/" +"/";"/; 2s/$/ # a/; 3s/$/; b/; 4s/$/!c/'
  sed '2,$s/\./,/g' "$naca" >in
  refused 'in:2: expected the two numbers x and y, with decimal points' dyma-mesh foil.ini -o out.nc
}

@test "a tool that makes a mesh reports the thickness and camber of the section that it read" {
  sed '/^file/d; s/^periodic.*/shape = aerofoil\nfile = in\nx = -1, 2\ny = -1, 1\ncells = 16/' \
    'my case/plate.ini' >foil.ini
  # Parabolas: a mean line 3% high, and a thickness of 8%.
  LC_ALL=C awk 'BEGIN { for (s = -1; s < 2; s += 2) for (x = 0; x <= 200; x += 10)
    print x, (0.03 + 0.04 * s) * x * (200 - x) / 50 }' >in
  dyma-mesh foil.ini -o mesh.nc 2>said
  [[ $(<said) == "dyma-mesh: in: thickness 8.00% at x = 0.50, camber 3.00% at x = 0.50; read as two surfaces, with a chord of 200" ]]
  local report
  report=$(cut -d ' ' -f 2- said)
  dyma-run -d run --set time.end=1e-6 <foil.ini 2>said
  grep -Fx "dyma-run: $report" said
  dyma-steady foil.ini -d steady --iterations 0 2>said || true
  grep -Fx "dyma-steady: $report" said
  # A state has its mesh, and needs the file no more.
  rm in
  dyma-run mesh.nc -d later --set time.end=1e-6 2>said
  dyma-run -d run --resume 2>>said
  [[ $(<said) != *thickness* ]]
}

@test "a boundary with no condition, or a damaged mesh file, is refused by name" {
  sed 's/^.boundary.$/[boundary.30]\n[boundary.unnamed]/' 'my case/plate.ini' >'my case/bare.ini'
  refused "hole #1" dyma-run 'my case/bare.ini' -d out
  head -c 6000 "$ROOT/tests/meshes/plate-41-binary.msh" >cut.msh
  refused "cut short" dyma-mesh 'my case/plate.ini' --set mesh.file=cut.msh -o out.nc
  refused "not a regular file" dyma-mesh 'my case/plate.ini' --set mesh.file=. --set mesh.shape=gmsh -o out.nc
}

@test "a free stream passes the cells round a cylinder and an aerofoil unchanged" {
  sed '/^file/d; s/^periodic.*/x = -1, 2\ny = -1, 1\ncells = 16/' 'my case/plate.ini' >body.ini
  dyma-run body.ini -d cylinder --set mesh.shape=cylinder --set mesh.radius=0.2 >cylinder.tsv
  dyma-run body.ini -d aerofoil --set mesh.shape=aerofoil --set mesh.naca=4412 >aerofoil.tsv
  for table in *.tsv; do
    column min_pressure <"$table" | holds "abs(\$1 - 1) < 1e-12"
    column max_pressure <"$table" | holds "abs(\$1 - 1) < 1e-12"
  done
}
