#include "base/ranks.h"

#include <mpi.h>
#include <stdlib.h>

/* Open MPI never frees much of what it takes as it starts and ends. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
static void ignore_leaks(bool ignore) { (ignore ? __lsan_disable : __lsan_enable)(); }
#else
static void ignore_leaks(bool ignore) { (void)ignore; }
#endif

/* A process that is on its own needs none of what Open MPI would set up for it. The user's own
 * values of these variables stand. */
static void prepare_to_run_alone(void) {
  static const struct {
    const char *name, *value;
  } settings[] = {
      {"OMPI_MCA_ess_singleton_isolated", "1"}, /* no daemon, which would need ssh */
      {"OMPI_MCA_pml", "ob1"},                  /* no search for networks */
      {"OMPI_MCA_btl", "self"},
      {"OMPI_MCA_orte_create_session_dirs", "0"}, /* the tools of a pipe would race for them */
      {"HWLOC_COMPONENTS", "no_os,stop"},         /* no survey of devices and displays */
  };
  for (size_t k = 0; k < sizeof settings / sizeof *settings; k++)
    setenv(settings[k].name, settings[k].value, false);
}

static bool has_launcher(void) { return getenv("PMIX_RANK") || getenv("PMI_RANK"); }

static void end_ranks(void) {
  ignore_leaks(true);
  MPI_Finalize();
  ignore_leaks(false);
}

bool ranks_start(Error *error) {
  int started = 0, threading = 0;
  MPI_Initialized(&started);
  if (started) return true;
  if (!has_launcher()) prepare_to_run_alone();
  ignore_leaks(true);
  const int status = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
  ignore_leaks(false);
  return (status == MPI_SUCCESS && atexit(end_ranks) == 0) ||
         fail(error, "cannot start MPI, which p4est needs; check the installation of Open MPI");
}
