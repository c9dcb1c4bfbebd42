/* The limiters. All of them conserve. */
#pragma once

#include "base/arena.h"
#include "dg/viscous_set.h"
#include "limit/subcells.h"
#include "state/means.h"
#include "state/traces.h"

typedef struct {
  const State *state;
  bool shocks, positivity; /* which of them the case asks for */
  Subcells subcells;       /* zeroed unless it captures shocks */
  LaneSet *lost;           /* by cell batch: the cells whose mean is not physical */
} Limiter;

bool limiter_create(Limiter *limiter, const State *state, Pool *pool, Error *error);

bool limiter_captures_shocks(const State *state);

/* Each of the rest takes nodal values with their traces, and leaves them so. */

/* Draws cells towards their means until the constraints are positive at the nodes and the face
 * points. */
typedef struct {
  const Limiter *limiter;
  const BatchList *list; /* NULL for all */
  const LaneSet *lanes;  /* by cell batch, those that may change; NULL for all */
  const Vec *u;
  Vec *out; /* u itself; or NULL, to change the traces alone */
  Vec *traces;
} PositivitySweep;

Task positivity_task(const PositivitySweep *sweep);

/* The sweeps for all cells, and for those of a viscous set. */
static inline PositivitySweep positivity_of_all(const Limiter *limiter, Vec *u, Vec *traces) {
  return (PositivitySweep){.limiter = limiter, .u = u, .out = u, .traces = traces};
}

static inline PositivitySweep positivity_of_set(const Limiter *limiter, const ViscousSet *set,
                                                Vec *u, Vec *traces) {
  return (PositivitySweep){.limiter = limiter,
                           .list = &set->cells,
                           .lanes = set->touched,
                           .u = u,
                           .out = u,
                           .traces = traces};
}

/* The traces that convection takes of a solution which has been limited. */
void take_admissible_traces(const Limiter *limiter, const BatchList *list, const Vec *u,
                            Vec *traces);

/* The first cell of the whole mesh in which that was last impossible, or NONE. Collective. */
GlobalIndex first_lost_cell(const Limiter *limiter);

/* For equations with an internal energy. Cells of the set whose mean has none left borrow from
 * their neighbours, which keeps the total; then the set is kept positive. Collective. */
void borrow_internal_energy(const Limiter *limiter, Arena arena, const ViscousSet *set, Vec *u,
                            Vec *traces);
