#include "base/ranks.h"

#include <mpi.h>
#include <omp.h>
#include <stdlib.h>

/* Open MPI never frees much of what it takes as it starts and ends. */
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
static void ignore_leaks(bool ignore) { (ignore ? __lsan_disable : __lsan_enable)(); }
#else
static void ignore_leaks(bool ignore) { (void)ignore; }
#endif

#if defined(OPEN_MPI)
static const char OWN_MPI[] = "Open MPI";
static const bool SPEAKS_TO_HYDRA = false;
#else
static const char OWN_MPI[] = "MPICH or a relative";
static const bool SPEAKS_TO_HYDRA = true;
#endif

/* A process that is on its own needs none of what Open MPI would set up for it. The user's own
 * values of these variables stand. */
static void prepare_to_run_alone(void) {
  static const struct {
    const char *name, *value;
  } settings[] = {
      {"OMPI_MCA_pml", "ob1"}, /* no search for networks */
      {"OMPI_MCA_btl", "self"},
      {"OMPI_MCA_orte_create_session_dirs", "0"}, /* the tools of a pipe would race for them */
      {"HWLOC_COMPONENTS", "no_os,stop"},         /* no probing of devices and displays */
  };
  for (size_t k = 0; k < sizeof settings / sizeof *settings; k++)
    setenv(settings[k].name, settings[k].value, false);
  /* Open MPI 4 would take it for a rank of srun's, and abort. */
  unsetenv("SLURM_STEP_ID");
}

static void prepare_to_start(void) {
  /* If no launcher answers, start no daemon, which would need ssh. */
  setenv("OMPI_MCA_ess_singleton_isolated", "1", false);
  if (!launcher_find().offers_mpi) prepare_to_run_alone();
  /* Open MPI's own MPI-IO takes a failed write for a short one, and PnetCDF would not notice. This
   * puts ROMIO before it. */
  setenv("OMPI_MCA_io_ompio_priority", "1", false);
#if defined(OPEN_MPI) && OMPI_MAJOR_VERSION < 5
  /* The job's data in shared memory serve only the first program that a rank runs. With this, each
   * tool of a script asks mpirun for a copy. */
  if (getenv("OMPI_COMM_WORLD_SIZE")) setenv("PMIX_MCA_gds", "hash", false);
#endif
}

static void end_ranks(void) {
  ignore_leaks(true);
  MPI_Finalize();
  ignore_leaks(false);
}

bool ranks_start(Error *error) {
  int started = 0, threading = 0;
  MPI_Initialized(&started);
  if (started) return true;
  prepare_to_start();
  ignore_leaks(true);
  const int status = MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading);
  ignore_leaks(false);
  return (status == MPI_SUCCESS && atexit(end_ranks) == 0) ||
         fail(error, "cannot start MPI, which p4est and the ranks need; check its installation");
}

static bool refuse_launcher(Error *error) {
  return refuse(error,
                "the launcher belongs to another MPI, so each process would do the whole run; use "
                "the mpirun of the MPI that dyma was built with (%s), or set DYMA_ALONE=yes for "
                "separate runs",
                OWN_MPI);
}

bool ranks_join(Ranks *ranks, Launcher launcher, Error *error) {
  *ranks = (Ranks){.count = 1, .on_machine = 1};
  if (!launcher.offers_mpi || launcher.count == 1) return true;
  /* Within a Slurm job, Open MPI would abort before it could be asked for the count. */
  if (launcher.is_hydra && !SPEAKS_TO_HYDRA) return refuse_launcher(error);
  if (!ranks_start(error)) return false;
  MPI_Comm_rank(MPI_COMM_WORLD, &ranks->index);
  MPI_Comm_size(MPI_COMM_WORLD, &ranks->count);
  if (ranks->count == 1 && (launcher.count > 1 || launcher.index > 0))
    return refuse_launcher(error);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &ranks->on_machine);
  MPI_Comm_free(&machine);
  /* Ranks that share their cores would each start a thread for every one. */
  if (ranks->count > 1 && !getenv("OMP_NUM_THREADS")) omp_set_num_threads(1);
  return true;
}

static void combine(Ranks *ranks, double *values, int count, MPI_Op operation) {
  if (!ranks) return;
  const double since = MPI_Wtime();
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, operation, MPI_COMM_WORLD);
  ranks->traffic.seconds += MPI_Wtime() - since;
  ranks->traffic.reductions++;
}

void ranks_max(Ranks *ranks, double *values, int count) { combine(ranks, values, count, MPI_MAX); }

void ranks_add(Ranks *ranks, double *values, int count) { combine(ranks, values, count, MPI_SUM); }

double ranks_largest(Ranks *ranks, double value) {
  ranks_max(ranks, &value, 1);
  return value;
}

void ranks_broadcast(Ranks *ranks, void *bytes, int size) {
  if (ranks) MPI_Bcast(bytes, size, MPI_BYTE, 0, MPI_COMM_WORLD);
}

bool ranks_any(Ranks *ranks, bool holds) { return ranks_largest(ranks, holds) > 0; }

bool ranks_all_good(Ranks *ranks, bool good, Error *error) {
  if (!good && error->agreed) return false;
  const int first = (int)-ranks_largest(ranks, good ? -ranks->count : -ranks->index);
  if (first == ranks->count) return true;
  MPI_Bcast(error, sizeof *error, MPI_BYTE, first, MPI_COMM_WORLD);
  error->agreed = true;
  return false;
}
