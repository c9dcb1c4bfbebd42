/* The memory that a tool will take for a mesh, and the limits on its size. */
#pragma once

#include "base/ranks.h"
#include "case/case.h"
#include "mesh/piece.h"

/* Each includes those before it. */
typedef enum {
  WORK_MESH,  /* to make a mesh */
  WORK_STATE, /* to hold a solution on it */
  WORK_SOLVER /* to advance and estimate that */
} Work;

typedef struct {
  Work work;
  Ranks *ranks; /* that share it, or NULL */
} Job;

typedef struct {
  const Case *settings;
  Job job;
  int dim;
  double cells;       /* of the whole mesh */
  bool includes_held; /* the process holds nothing but this state, or one that it replaces */
  double roots;       /* which each of several ranks keeps */
} Footprint;

/* Of a solver on so many cells, in a process that holds nothing but a state on this mesh. */
static inline Footprint solver_footprint(const Case *settings, const Mesh *mesh, double cells) {
  return (Footprint){.settings = settings,
                     .job = {WORK_SOLVER, mesh_ranks(mesh)},
                     .dim = mesh->dim,
                     .cells = cells,
                     .includes_held = true,
                     .roots = mesh_roots(mesh)->cell_count};
}

/* Refuses what is past the limits or past the machine's memory. It allocates nothing. */
bool footprint_check(Footprint footprint, Error *error);

/* That takes even shares. This checks the piece that a rank has really got. */
bool footprint_check_share(const Mesh *mesh, int degree, Error *error);
