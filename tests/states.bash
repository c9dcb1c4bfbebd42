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

# has_variable VARIABLE FILE
has_variable() {
  ncdump -h "$2" | grep -Eq "^\s(double|int) $1[ (]"
}

# switched VARIABLE FILE: that model is on in some cells and off in others.
switched() {
  [[ $(values "$1" "$2" | sort -u | xargs) == "0 1" ]]
}
