/* The limiters. All of them conserve. */
#pragma once

#include "base/arena.h"
#include "space/traces.h"
#include "space/viscous_set.h"

/* The least value of each constraint, as a share of that of the cell's mean. Being relative, it
 * hides no unit. A floor near rounding level would leave velocities m/ρ of any size. */
#define POSITIVITY_FLOOR 1e-3

typedef struct {
  const State *state;
  bool shocks, positivity; /* which of them the case asks for */
  int watched;             /* the number of fields in which it looks for jumps */
  double threshold_share;  /* of the least jump and overshoot that count */
  Vec *steep;              /* by face batch: the relative jump, where it counts */
  /* By side of a cell batch: to it from the neighbours' moments across it; the cells that have no
   * neighbour there; and those whose neighbour's coordinate runs against their own. */
  GatherPlan from_neighbours;
  LaneSet *alone, *opposed;
  LaneSet *troubled; /* by cell batch: the cells that the shock limiter looks at */
  LaneSet *lost;     /* likewise: those whose mean is not physical */
} Limiter;

bool limiter_create(Limiter *limiter, const State *state, Pool *pool, Error *error);

/* Each takes nodal values with their traces, and leaves them so. */

/* Where the solution jumps and overshoots, puts a limited linear function in its place, and keeps
 * that positive. Collective. */
void limit_shocks(const Limiter *limiter, Arena arena, Vec *u, Vec *traces);

/* Draws the cells of a viscous set, or with NULL all, towards their means until the constraints
 * are positive at the nodes and the face points. */
typedef struct {
  const Limiter *limiter;
  const ViscousSet *set;
  Vec *u, *traces;
} PositivitySweep;

Task positivity_task(const PositivitySweep *sweep);

/* The same for some lanes of one batch. `u` and `traces` are the whole arrays. */
void keep_lanes_positive(const Limiter *limiter, int batch, LaneSet lanes, Vec *u, Vec *traces);

/* The first cell of the whole mesh in which that was last impossible, or NONE. Collective. */
int first_lost_cell(const Limiter *limiter);

/* For equations with a reserve, such as heat. Cells of the set whose mean has none left borrow from
 * their neighbours, which keeps the total; then the set is kept positive. Collective. */
void borrow_reserve(const Limiter *limiter, Arena arena, const ViscousSet *set, Vec *u,
                    Vec *traces);

/* Of a node in its cell's means, but for a factor. The ratio is exactly 1 in an affine cell,
 * whatever its batch is. */
POINTWISE Vec mean_weight(const Space *space, const Metrics *metrics, int node) {
  if (!metrics->stride) return vec_of(space->weight[node]);
  return space->weight[node] * (metrics_at(metrics, node)->jacobian / metrics->first->jacobian);
}

/* The means of a batch's fields. */
KERNEL Fields cell_means(Spec spec, const Space *space, int batch, const Vec *u) {
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Fields mean = {0};
  Vec size = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    const Vec weight = mean_weight(space, &metrics, node);
    size += weight;
    UNROLLED (f, spec.fields) mean.f[f] += weight * u[f * spec.nodes + node];
  }
  const Vec inverse_size = 1 / size;
  UNROLLED (f, spec.fields) mean.f[f] *= inverse_size;
  return mean;
}
