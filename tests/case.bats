# Case files and the command line, as the tools meet them. tests/unit has the details.

load helpers

setup() {
  enter_scratch
  cat >wave.ini <<'END'
# Une onde à la Burgers
[model]
equations = burgers
viscosity = 5e-3
[mesh]
x = -pi, pi
cells = 8
[initial]
u = sin(x)
[boundary]
[boundary.left]
type = outflow
[time]
end = 1
END
}

@test "a case gives the same file however it was saved" {
  dyma-mesh wave.ini -o plain.nc
  iconv -f UTF-8 -t UTF-16 wave.ini >wide.ini
  iconv -f UTF-8 -t LATIN1 wave.ini | tr '\n' '\r' >old.ini
  sed 's/= \(.*\)/=\t"\1" ; note/; s/^/  /; s/$/\r/' wave.ini | tr '[:lower:]' '[:upper:]' >loud.ini
  printf '\xef\xbb\xbf%s' "$(<wave.ini)" >marked.ini
  sed 's/5e-3/5.0D-3/' wave.ini | dyma-mesh | dyma-init | dyma-step | dyma-table >fortran.tsv
  dyma-init plain.nc | dyma-step | dyma-table | cmp - fortran.tsv
  for name in wide old loud marked; do
    dyma-mesh "$name.ini" -o "$name.nc"
    cmp plain.nc "$name.nc"
  done
}

@test "no locale changes a result, a table or a figure" {
  full_size
  # Turkish has a decimal comma, and its capital I is not that of i.
  localedef -i tr_TR -f ISO-8859-9 "$PWD/tr_TR"
  cp "$ROOT/data/naca0012.dat" "$ROOT/tests/meshes/plate-41-text.msh" .
  sed 's/sin(x)/sin(0.5*x + 1.5d0)/' wave.ini | tr '[:lower:]' '[:upper:]' >loud.ini
  results() {
    dyma-run loud.ini -d "$1" --set time.end=0.25
    dyma-table "$1/final.nc" --at 0.5
    dyma-plot "$1/final.nc" --field u -o "$1/u.svg"
    cat "$1/u.svg"
    dyma-mesh loud.ini --set mesh.shape=aerofoil --set mesh.file=naca0012.dat --set mesh.y=-1,1 \
      --set mesh.cells=16
    sed '/^X\|^CELLS\|LEFT\|TYPE/d' loud.ini | dyma-mesh --set mesh.file=plate-41-text.msh
  }
  LC_ALL=C results plain >plain.out
  export LOCPATH=$PWD
  [[ $(env LC_ALL=tr_TR printf %.1f 1) == 1,0 ]]
  LC_ALL=tr_TR results turkish >turkish.out
  cmp plain.out turkish.out
}

@test "--set gives the same file as an edit" {
  sed 's/cells = 8/cells = 16/; /viscosity/d' wave.ini >edited.ini
  dyma-mesh edited.ini -o edited.nc
  dyma-mesh --set mesh.cells=16 wave.ini --set model.viscosity= -o set.nc
  cmp edited.nc set.nc
}

# refused_edit SED_SCRIPT TEXT
refused_edit() {
  sed "$1" wave.ini >bad.ini
  refused "$2" dyma-mesh bad.ini -o out.nc
}

@test "a bad case is refused with its line, and leaves no file" {
  refused_edit s/viscosity/viscocity/ \
    "dyma-mesh: bad.ini:4: unknown key 'viscocity' in [model]; did you mean 'viscosity'?"
  refused_edit s/5e-3/-1/ "bad.ini:4: model.viscosity: -1 is out of range; it must be >= 0"
  refused_edit s/5e-3/0,005/ "bad.ini:4: model.viscosity: one value is needed"
  refused_edit 's/sin(x)/sin(x/' "bad.ini:9: initial.u: broken formula"
  refused_edit 7p "bad.ini:8: mesh.cells is given twice"
  refused_edit /^equations/d "bad.ini: model.equations is missing"
  refused_edit s/burgers/burger/ "dyma-mesh: bad.ini:3: model.equations: 'burger' is unknown"
  refused_edit s/left/lfet/ "dyma-mesh: bad.ini:11: [boundary.lfet]: the mesh has no such boundary; did you mean 'left'?"
  refused_edit 's/^u =/density =/' "dyma-mesh: bad.ini:9: initial.density: the burgers equations take no"
}

@test "a bad override, a bad option or a binary file is refused" {
  refused "--set: scheme.degree: 5 is out of range" dyma-mesh wave.ini --set scheme.degree=5 -o out.nc
  refused "did you mean '--set'?" dyma-mesh wave.ini --ste scheme.degree=2 -o out.nc
  gzip wave.ini
  refused "wave.ini.gz: not a case file" dyma-mesh wave.ini.gz -o out.nc
}

@test "every tool has a help with an example, and a version" {
  for source in "$ROOT"/tools/*.c; do
    tool=$(basename "$source" .c)
    [[ $("$tool" --help) == "Usage: $tool "*"Example:"*"$tool"*"Exit status"* ]]
    [[ $("$tool" --version) =~ ^$tool\ [0-9]+\.[0-9]+\.[0-9]+\ \([a-z0-9]+\)$ ]]
  done
}
