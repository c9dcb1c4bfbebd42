#include "base/launcher.h"

#include <stdlib.h>

#include "base/ranks.h"
#include "check.h"

TEST(mpi_starts_on_its_own_in_a_slurm_step) {
  setenv("SLURM_JOBID", "1", true);
  setenv("SLURM_NODELIST", "localhost", true);
  setenv("SLURM_STEP_ID", "0", true);
  Error error;
  CHECK(ranks_start(&error), "%s", error.message);
}

/* Such a launcher has srun start one daemon on each node. */
TEST(slurm_does_not_count_the_ranks_of_a_launcher_within_its_step) {
  setenv("SLURM_STEP_NUM_TASKS", "1", true);
  setenv("PMIX_RANK", "0", true);
  setenv("PMIX_NAMESPACE", "prterun-node-1@1", true);
  CHECK(launcher_find().offers_mpi && launcher_find().count == 0, "under PMIx");
  setenv("PMI_SIZE", "4", true);
  CHECK(launcher_find().count == 4, "under MPICH's launcher");
  setenv("OMPI_COMM_WORLD_SIZE", "8", true);
  CHECK(launcher_find().count == 8, "under Open MPI's");
}
