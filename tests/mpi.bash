# For the tests that run mpirun. Load helpers first.

# The ranks use this machine alone, need no ssh, and share its cores.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_plm=isolated \
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none \
  OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_odls_base_sigkill_timeout=0
# With epoll, Open MPI's event loop may print a warning of its own when a job ends in an error.
export EVENT_NOEPOLL=1
# Open MPI leaks in plugins that it has unloaded by the end. Only a whole stack shows them as its own.
export LSAN_OPTIONS="fast_unwind_on_malloc=0:print_suppressions=0:suppressions='$ROOT/tests/mpi.supp'"

# on RANKS COMMAND...
on() {
  mpirun --quiet --oversubscribe --bind-to none --timeout 120 -n "$@" </dev/null
}
