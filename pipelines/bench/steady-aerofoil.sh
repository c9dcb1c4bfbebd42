# shellcheck shell=bash
# The steady transonic flow round NACA 0012, against SU2's implicit solver.
# shellcheck source=pipelines/bench/harness/steady.sh
source "$PIPELINES/bench/harness/steady.sh"

coarse='mesh.cells=24 mesh.growth=2 mesh.edge_size='
resolved='mesh.cells=192 mesh.growth=1.2 mesh.edge_size='
against_su2 aerofoil 'drag lift' "$coarse scheme.degree=1" "$(size "$resolved" "$coarse") scheme.degree=2"
