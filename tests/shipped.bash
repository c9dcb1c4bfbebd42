# First states of the shipped cases, for the tests of the tools that look at states.

# first_state CASE FILE [KEY=VALUE...]: from data/CASE.ini.
first_state() {
  local assignments=("${@:3}")
  dyma-mesh "$ROOT/data/$1.ini" "${assignments[@]/#/--set=}" | dyma-init -o "$2"
}

# A gas on the unit square with quadratic conserved fields, which degree 2 holds exactly: its
# velocity is (-y, x), its pressure 3 + x, and its vorticity 2.
rotating_gas() {
  first_state sod "$1" mesh.shape=box mesh.y=0,1 mesh.cells=3,2 initial.density=2 \
    initial.velocity_x=-y initial.velocity_y=x initial.pressure=3+x "${@:2}"
}
