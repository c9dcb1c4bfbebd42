/* The limiters. All of them conserve. */
#pragma once

#include "dg/viscous_set.h"

/* The least density and pressure, as shares of the cell's own means. Being relative, it hides no
 * unit. A floor near rounding level would leave velocities m/ρ of any size. */
#define POSITIVITY_FLOOR 1e-3

typedef struct {
  const State *state;
  bool shocks, positivity; /* which of them the case asks for */
  Vec *steep;              /* by face batch: the relative jump, where it counts */
  Vec *moments;            /* [cell batch][direction][mean, then the slope along it][field] */
  /* By side of a cell batch: to it from the neighbours' moments across it; the cells that have no
   * neighbour there; and those whose neighbour's coordinate runs against their own. */
  Routes from_neighbours;
  LaneSet *alone, *opposed;
  int *lost; /* by cell batch: a cell whose mean is not physical, or NONE */
  Vec *gain; /* by cell batch: borrowed energy per volume */
} Limiter;

bool limiter_create(Limiter *limiter, const State *state, Pool *pool, Error *error);

/* Each takes nodal values with their traces, and leaves them so. */

/* Where the solution jumps and overshoots, puts a limited linear function in its place. */
void limit_shocks(const Limiter *limiter, Vec *u, Vec *traces);

/* Draws the listed cells (or all) towards their means until density and pressure are positive at
 * the nodes and the face points. Returns a cell for which that is impossible, or NONE. */
int limit_positivity(const Limiter *limiter, const BatchList *list, Vec *u, Vec *traces);

/* The same on the viscous set, after diffusion has changed it. A cell whose mean has no heat left
 * first borrows from its neighbours, which keeps the total energy. */
int limit_after_diffusion(const Limiter *limiter, const ViscousSet *set, Vec *u, Vec *traces);

/* The means of a batch's fields. */
KERNEL Fields cell_means(Spec spec, const Space *space, int batch, const Vec *u) {
  const CellBatch *cells = &space->batch[batch];
  Fields mean = {0};
  Vec size = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    Vec weight = vec_of(space->weight[node]);
    if (cells->stride) weight /= cells->geometry[node].inverse_jacobian;
    size += weight;
    UNROLLED (f, spec.fields) mean.f[f] += weight * u[f * spec.nodes + node];
  }
  const Vec inverse_size = 1 / size;
  UNROLLED (f, spec.fields) mean.f[f] *= inverse_size;
  return mean;
}

/* Writes a batch's traces after a limiter has changed it; not for inner loops. */
void retrace_batch(const State *state, int batch, const Vec *u, Vec *traces);
