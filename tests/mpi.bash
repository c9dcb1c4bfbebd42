# For the tests that run mpirun. Load helpers first.

# The ranks use this machine alone, need no ssh, and share its cores.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_plm=isolated \
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none \
  OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_odls_base_sigkill_timeout=0
# As `mpirun --quiet` of Open MPI 4. Open MPI 5 rejects that option, and ignores this.
export OMPI_MCA_orte_execute_quiet=1

# Open MPI leaks in plugins that it has unloaded by the end. Only a whole stack shows them as its own,
# which makes malloc slow, so the tools that run alone are spared it.
MPIRUN=(env LSAN_OPTIONS="fast_unwind_on_malloc=0:print_suppressions=0:suppressions='$ROOT/tests/mpi.supp'"
  mpirun --oversubscribe --bind-to none --timeout 120)

# on RANKS COMMAND...: standard error has only what the ranks say. When a job fails, mpirun adds a
# notice between two rules, and its event loop may add a warning.
on() {
  {
    "${MPIRUN[@]}" -n "$@" </dev/null 2>&1 >&5 5>&- |
      sed -uE '/^-{70,}$/,/^-{70,}$/d; /^\[warn\] Epoll /d' >&2
  } 5>&1
}
