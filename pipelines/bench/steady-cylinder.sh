# shellcheck shell=bash
# The steady flow round a cylinder at Re 40, against SU2's implicit solver.
# shellcheck source=pipelines/bench/harness/steady.sh
source "$PIPELINES/bench/harness/steady.sh"

coarse='mesh.cells=12 mesh.growth=2 mesh.wake_size=100'
resolved='mesh.cells=48 mesh.growth=1.2 mesh.wake_size=1'
against_su2 cylinder drag "$coarse scheme.degree=1" "$(size "$resolved scheme.degree=3" "$coarse scheme.degree=2")"
