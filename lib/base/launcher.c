#include "base/launcher.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* 0 unless the variable holds a count. */
static int count_in(const char *name) {
  const char *text = getenv(name);
  const long count = text ? strtol(text, NULL, 10) : 0;
  return count > 0 && count <= INT_MAX ? (int)count : 0;
}

/* PMIx has no variable for the count. Slurm's holds only if Slurm serves PMIx itself: in another
 * launcher's processes it counts that launcher's daemons. */
static int count_under_pmix(void) {
  static const char OF_SLURM[] = "slurm.pmix.";
  const char *job = getenv("PMIX_NAMESPACE");
  return job && strncmp(job, OF_SLURM, strlen(OF_SLURM)) == 0 ? count_in("SLURM_STEP_NUM_TASKS")
                                                              : 0;
}

/* A launcher within a Slurm step inherits Slurm's variables, so those come last. */
Launcher launcher_find(void) {
  if (getenv("OMPI_COMM_WORLD_SIZE"))
    return (Launcher){.offers_mpi = true,
                      .count = count_in("OMPI_COMM_WORLD_SIZE"),
                      .index = count_in("OMPI_COMM_WORLD_RANK")};
  if (getenv("PMI_SIZE") || getenv("PMI_RANK") || getenv("PMI_PORT"))
    return (Launcher){.offers_mpi = true,
                      .is_hydra = getenv("MPI_LOCALNRANKS"),
                      .count = count_in("PMI_SIZE"),
                      .index = count_in(getenv("PMI_RANK") ? "PMI_RANK" : "PMI_ID")};
  if (getenv("PMIX_RANK"))
    return (Launcher){
        .offers_mpi = true, .count = count_under_pmix(), .index = count_in("PMIX_RANK")};
  return (Launcher){.count = count_in("SLURM_STEP_NUM_TASKS"), .index = count_in("SLURM_PROCID")};
}

bool launcher_to_join(Launcher *launcher, Error *error) {
  const char *alone = getenv("DYMA_ALONE");
  *launcher = (Launcher){.count = 1};
  if (alone && strcmp(alone, "yes") == 0) return true;
  if (alone && *alone && strcmp(alone, "no") != 0)
    return refuse(error, "DYMA_ALONE is yes or no, and not '%.60s'", alone);
  *launcher = launcher_find();
  return true;
}
