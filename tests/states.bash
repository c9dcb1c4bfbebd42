# For the tests that make state files and look into them with NCO. Load helpers first.

# start CASE [OPTION]...: the initial state of tests/cases/CASE.ini, on standard output.
start() {
  dyma-mesh "$ROOT/tests/cases/$1.ini" "${@:2}" | dyma-init
}

# run_case CASE [OPTION]...: dyma-run on that case.
run_case() {
  dyma-run "$ROOT/tests/cases/$1.ini" "${@:2}"
}

# values VARIABLE FILE: its numbers, one to a line and exact.
values() {
  ncks -H -C -s '%.17g\n' -v "$1" "$2" | grep .
}

# with_64_bit_indices STATE COPY: in the format and the types of a state of billions of cells.
with_64_bit_indices() {
  ncdump -p 9,17 "$1" | sed -E 's/^\tint (cell_vertices|face_cells)\(/\tint64 \1(/' >"$2.cdl"
  ncgen -k nc4 -o "$2.hdf" "$2.cdl" # its own CDF-5 would have ints again
  nccopy -k cdf5 "$2.hdf" "$2"
  [[ $(ncdump -k "$2") == cdf5 && $(ncdump -h "$2" | grep -c int64) -eq 2 ]]
}

# has_variable VARIABLE FILE
has_variable() {
  ncdump -h "$2" | grep -E "^\s(double|int) $1[ (]" >/dev/null
}

# switched VARIABLE FILE: that model is on in some cells and off in others.
switched() {
  [[ $(values "$1" "$2" | sort -u | xargs) == "0 1" ]]
}
