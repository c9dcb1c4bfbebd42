/* What mpirun, mpiexec or srun has left in the environment of the processes that it started. */
#pragma once

#include "base/error.h"

typedef struct {
  bool offers_mpi; /* MPI_Init can reach it, if it belongs to this MPI */
  bool is_hydra;   /* the launcher of MPICH and its relatives */
  int count;       /* of its processes; 0 if it does not say */
  int index;       /* of this one; 0 if it does not say */
} Launcher;

Launcher launcher_find(void);

/* The same, unless DYMA_ALONE=yes has each process work on its own. */
bool launcher_to_join(Launcher *launcher, Error *error);
