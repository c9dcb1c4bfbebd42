#!/usr/bin/env bats
# Names and paths stay text in make, the shell, gnuplot, VTK's XML and NetCDF.
# shellcheck disable=SC2016 # nothing here is to be expanded

load helpers
load states

ODD='a  b "c" '\''d'\'' `touch ran` $(touch ran) $(shell touch ran) $e <f>&%*,:'
SMALL='time.end=0.01 time.snapshots=0.01 output.frame_interval='

teardown() {
  [[ -z ${listener:-} ]] || kill "$listener"
  [[ -z $(find "$BATS_TEST_TMPDIR" -name ran) ]]
}

# The plate, with its first boundary renamed and everything in a folder of an odd name.
odd_mesh() {
  NAME='hot `touch ran` $(touch ran) it'\''s <a&b>'
  mkdir "$ODD"
  NAME=$NAME awk '/^1 [0-9]+ "/ && !done++ { $0 = $1 " " $2 " \"" ENVIRON["NAME"] "\"" } 1' \
    "$ROOT/tests/meshes/plate-22-text.msh" >"$ODD/my mesh.msh"
}

@test "an experiment takes any checkout, OUT, mesh file and boundary name" {
  full_size
  mkdir "checkout $ODD" && cd "checkout $ODD"
  ln -s "$ROOT"/{Makefile,lib,tools,pipelines,data} "$DYMA_BUILD" .
  odd_mesh
  unset MAKEFLAGS MAKELEVEL
  variation="$SMALL mesh.shape=gmsh mesh.x= mesh.y= mesh.cells= mesh.periodic=
    mesh.file=$PWD/$ODD/my mesh.msh boundary.u=0 boundary.$NAME.u=7"
  out="|$ODD;#=\\"
  experiment() { make BUILD="${DYMA_BUILD##*/}" burgers2d "OUT=$out" FORMAT=svg "$@"; }
  experiment SET="$variation"
  [[ -s $out/burgers2d/history.svg && -s $out/burgers2d/error-0000.svg ]]
  dyma-table "$out/burgers2d/full/final.nc" --boundary "$NAME" | column flux | holds '$1 < -1'
  experiment SET="$variation" --question
  refused 'FORMAT is png, svg or pdf' experiment 'FORMAT=$(shell touch ran)'
}

@test "a case, a run's folder and a boundary may have any name, which leaves the XML valid" {
  odd_mesh
  printf '%s\n' '[model]' 'equations = burgers' '[mesh]' 'shape = gmsh' 'file = my mesh.msh' \
    '[initial]' 'u = 1' '[boundary]' "[boundary.$NAME]" 'u = 1' '[time]' 'end = 1e-3' >"$ODD/$ODD.ini"
  dyma-run "$ODD/$ODD.ini" -d "-$ODD"
  dyma-table --boundary "$NAME" -- "-$ODD/final.nc" | column u | holds 'abs($1 - 1) < 1e-12'
  dyma-vtk -o "$ODD.vtu" -- "-$ODD/final.nc"
  { sed '/<AppendedData/Q' "$ODD.vtu" && echo '</VTKFile>'; } |
    /usr/bin/python3 -c 'import sys, xml.etree.ElementTree as xml; xml.parse(sys.stdin)'
}

@test "no name opens a connection or starts a command" {
  full_size # the leak checker cannot run under strace
  start wave >state.nc
  mkfifo announced
  /usr/bin/python3 -c 'import socket
server = socket.create_server(("127.0.0.1", 0))
print(server.getsockname()[1], flush=True)
while True: server.accept()[0].close()' >announced 3>&- &
  listener=$!
  read -r port <announced
  watched() { strace -f -qq -A -o trace -e trace=connect,execve "$@"; }
  for scheme in http dap4; do
    url=$scheme://127.0.0.1:$port/x.nc
    run watched dyma-table "$url"
    [[ $status -eq 2 && $output == *'No such file'* ]]
    mkdir -p "${url%/*}"
    watched dyma-step state.nc -o "$url#mode=bytes"
    watched dyma-run "$url#mode=bytes" -d "$url"
  done
  cp state.nc '<touch ran'
  watched dyma-plot '<touch ran' --format svg -o '|touch ran'
  grep -q '</svg>' '|touch ran'
  [[ $(count AF_INET trace) == 0 && $(count 'execve("[^"]*/sh"' trace) == 0 ]]
  grep -q 'execve.*gnuplot' trace
}
