#!/usr/bin/env bats
# State files and histories: in other programs, damaged, and on their way through files and pipes.

load helpers
load states

estimated() {
  start "$@" | dyma-step | dyma-reconstruct | dyma-estimate
}

copy() {
  dyma-step --steps 0 "$@"
}

@test "xarray finds the mesh, the cell means and the history" {
  start hump --set 'initial.u=x*y' --set mesh.periodic=none >box.nc
  run_case wave -d run
  /usr/bin/python3 - <<'END'
import numpy as np
import xarray as xr

box = xr.open_dataset("box.nc")
topology = box[box.u.attrs["mesh"]].attrs
assert topology["topology_dimension"] == 2 and box.u.attrs["location"] == "face"
corners = box[topology["face_node_connectivity"]].values.astype(int)
x, y = (box[name].values[corners] for name in topology["node_coordinates"].split())
areas = (x * np.roll(y, -1, 1) - y * np.roll(x, -1, 1)).sum(1) / 2
assert np.allclose(areas, 4 / (13 * 11))  # positive only if anticlockwise
assert np.allclose(box.u, box.u.x * box.u.y)
assert np.allclose(box.u_nodes, (box.x + box.node_xi / 13) * (box.y + box.node_eta / 11))

line = xr.open_dataset("run/final.nc")
assert line.time == 0.03 and line.model.attrs["location"] == "edge"
assert line[line.mesh.attrs["edge_node_connectivity"]].shape == (43, 2)
history = xr.open_dataset("run/history.nc")
assert history.e_model.sel(time=0.03) == line.e_model
for data in box, line, history:
    assert all(variable.attrs["long_name"] for variable in data.variables.values())
for data, cells in (box, "face"), (line, "edge"):  # what Iris needs to load a mesh
    for names in data.mesh.attrs["node_coordinates"], data.mesh.attrs[cells + "_coordinates"]:
        for axis, name in zip("xy", names.split(), strict=True):
            assert data[name].standard_name == f"projection_{axis}_coordinate" and data[name].units == "1"
line.to_netcdf("saved.nc")
END
  copy saved.nc | cmp - run/final.nc
}

@test "a state holds its own stage and no more, and the manual names each variable" {
  estimated blast | dyma-mark >estimated.nc
  [[ $(ncdump -k estimated.nc) == '64-bit offset' ]]
  names=$(ncdump -h estimated.nc | sed -En 's/^\s(double|int) (\w+).*/\2/p' |
    sed -E 's/^(density|momentum_[xy]|energy)/F/; s/F_face_work/energy_face_work/')
  [[ $names == *F_face_flux*rate_if_simple_heat?rate_numerical?refine ]]
  manual=$(<"$ROOT/docs/files.md")
  for name in $names; do [[ $manual == *"\`$name\`"* ]]; done
  dyma-step estimated.nc --set adapt.heat=together -o stepped.nc
  has_variable energy_nodes stepped.nc
  [[ $(ncdump -h stepped.nc | count -E 'rate_|_face_|model_heat|refine\(|root|bulge|part\(') == 0 ]]
}

@test "a state comes back exactly from every NetCDF format, by file and by pipe" {
  estimated blast >state.nc
  for kind in classic cdf5 'nc4 -d4'; do
    read -ra options <<<"$kind"
    nccopy -k "${options[@]}" state.nc other.nc
    copy other.nc -o again.nc
    cmp again.nc state.nc
    copy <other.nc | cmp - state.nc
  done
}

@test "a state in CDF-5 may have 64-bit indices, and one that is too large is not cut down" {
  start hump --set mesh.refine=1 --set mesh.cells=3 >state.nc
  with_64_bit_indices state.nc wide.nc
  copy wide.nc | cmp - state.nc
  copy <wide.nc | cmp - state.nc
  head -c -1 wide.nc >cut.nc
  refused 'cut.nc: the file is cut short' copy cut.nc
  ncap2 -s 'cell_vertices(0,0)=cell_vertices(0,0)+4294967296ll' wide.nc far.nc
  refused 'cell_vertices: it is 4294967296 at cell 0' copy far.nc
}

@test "ncap2 may set the model, in any type, within [0, 1]" {
  start wave --set adapt.model=fixed >start.nc
  ncap2 -s 'model=byte(x > 0.1)' start.nc half.nc
  dyma-step half.nc -o stepped.nc
  paste <(values x stepped.nc) <(values previous_model stepped.nc) | holds "\$2 == (\$1 > 0.1)"

  ncap2 -s 'model=1' start.nc all.nc
  dyma-step all.nc -o edited.nc
  dyma-step start.nc --set adapt.model=full -o full.nc
  [[ $(values u_nodes edited.nc) == "$(values u_nodes full.nc)" ]]

  ncap2 -s 'model(7)=1.5' start.nc over.nc
  refused 'over.nc: variable model: it is 1.5 at cell 7' dyma-step over.nc
}

@test "both processes of a gas follow an edit of the model, unless they are switched apart" {
  start blast --set adapt.heat=together >start.nc
  ncap2 -s 'model(:)=1' start.nc edited.nc
  dyma-step edited.nc -o edited.nc
  dyma-step start.nc --set adapt.model=full -o full.nc
  [[ $(values energy_nodes edited.nc) == "$(values energy_nodes full.nc)" ]]
}

@test "a file that is empty, cut short, foreign or of a newer format is refused by name" {
  run_case wave -d run
  nccopy -k nc4 run/final.nc hdf.nc
  : >empty.nc
  refused 'empty.nc: the input is empty' copy empty.nc
  for file in run/final.nc run/history.nc hdf.nc; do
    for length in 2 100 -1; do
      head -c "$length" "$file" >cut.nc
      refused 'cut.nc: the file is cut short' copy cut.nc
    done
    refused 'standard input: the file is cut short' copy <cut.nc
  done
  ncgen -o foreign.nc <<<'netcdf foreign { variables: int u; }'
  refused 'foreign.nc: this NetCDF file is not from dyma' copy foreign.nc
  ncatted -a dyma_format,global,o,i,3 run/final.nc newer.nc
  refused 'newer.nc: the file has format 3' copy newer.nc
  refused 'history.nc: this is a history' dyma-run run/history.nc -d other
  refused 'missing.nc: cannot read' copy missing.nc
  refused 'run: this is a folder' copy run
}

@test "a compressed file, or one with padded records, is refused wherever it is cut" {
  start wave --set mesh.cells=201 >state.nc # NetCDF fills a smaller one up to 16 KiB
  nccopy -k nc4 -d4 state.nc hdf.nc
  ncap2 -s 'model=byte(model)' state.nc bytes.nc
  ncks --mk_rec_dmn cell bytes.nc records.nc
  copy records.nc | cmp - state.nc
  for file in hdf.nc records.nc; do
    for length in 9 50 5000 -5000 -100 -4; do
      head -c "$length" "$file" >cut.nc
      refused 'cut.nc: the file is cut short' copy cut.nc
    done
  done
}

@test "a name that is too long for the NetCDF library never reaches it" {
  # No records, one dimension of length 1 whose name has 400 letters, and nothing else.
  printf 'CDF\1\0\0\0\0\0\0\0\12\0\0\0\1\0\0\1\220%0400d\0\0\0\1' 0 >long.nc
  head -c 16 /dev/zero >>long.nc
  refused 'long.nc: the file is cut short or damaged; copy' dyma-table long.nc
}

@test "wrong shapes, impossible connectivity and values that are not finite are refused" {
  start hump >state.nc
  damaged() {
    "${@:2}" -O state.nc bad.nc
    refused "bad.nc: $1" dyma-step bad.nc -o out.nc
  }
  damaged 'the variable u_nodes is missing' ncks -x -v u_nodes
  damaged 'variable u_nodes: it must have the shape (cell = 143, node = 9)' ncks -d node,0,3
  damaged 'variable u_nodes: it must have the shape' ncpdq -a node,cell
  damaged 'variable u_nodes: it is packed' ncap2 -s 'u_nodes=pack(u_nodes)'
  damaged 'variable u_nodes: it is inf at cell 5' ncap2 -s 'u_nodes(5,2)=1.0/0.0'
  damaged 'variable step: it is -1' ncap2 -s 'step=-1'
  damaged 'impossible mesh' ncks -d cell,0,99
  damaged 'impossible mesh' ncap2 -s 'cell_vertices(3,1)=9999'
  damaged 'impossible mesh' ncap2 -s 'face_cells(0,0)=77'
  damaged 'the attribute case is missing' ncatted -a case,global,d,,
  start wave --set mesh.periodic=x >state.nc
  damaged 'impossible mesh: a face joins cells that do not meet' ncap2 -s 'cell_vertices(3,1)=7'
  start blast >state.nc
  damaged 'impossible mesh: a face joins cells that do not meet' ncap2 -s \
    'face_cells(1,1)=2; face_cells(5,1)=1'
}

@test "any file name is only a name" {
  start wave >state.nc
  mkdir -p file:/data
  for name in "a \"b\" \$(c) \`d\`.nc" 'back\slash.nc' 'file://data/x.nc#mode=zarr' ' [x] '; do
    copy state.nc -o "$name"
    copy "$name" | cmp - state.nc
  done
}

@test "an output goes through links, FIFOs and devices, and leaves them in place" {
  start wave >state.nc
  mkdir store
  ln -s store/target.nc link.nc
  copy state.nc -o link.nc
  [[ -L link.nc ]]
  cmp store/target.nc state.nc

  mkfifo fifo
  copy state.nc -o fifo &
  copy fifo | cmp - state.nc
  wait $!
  [[ -p fifo ]]

  copy state.nc -o /dev/stdout | cmp - state.nc
  (umask 027 && copy state.nc -o private.nc)
  [[ $(stat -c %a private.nc) == 640 ]]
  refused 'cannot write nowhere/out.nc' copy state.nc -o nowhere/out.nc
  refused 'cannot write store: Is a directory' copy state.nc -o store
}

@test "a full disk or a closed pipe is a failure that leaves the old file" {
  start hump --set mesh.cells=40 >state.nc
  echo old >out.nc
  last_block=$((($(stat -c %s state.nc) - 1) / 1024))
  for blocks in 1 "$last_block"; do
    run bash -c "ulimit -f $blocks; dyma-step state.nc -o out.nc"
    [[ $status -eq 1 && $output == *'cannot write out.nc: File too large' ]]
    [[ $(<out.nc) == old && $(find . -type f | wc -l) == 2 ]]
  done
  run bash -o pipefail -c 'dyma-step state.nc | true'
  [[ $status -eq 1 && $output == *'cannot write standard output: Broken pipe' ]]
}

@test "a terminal gets no binary, and is not waited for" {
  start wave >state.nc
  run script -qec 'dyma-step state.nc' /dev/null
  [[ $status -eq 2 && $output == *'standard output is a terminal'* ]]
  run script -qec 'dyma-step -o out.nc' /dev/null
  [[ $status -eq 2 && $output == *'standard input: this is a terminal'* ]]
}
