/* The source s_h at the nodes: the case's formulas, that of the equations, and the sponges. */
#pragma once

#include "dg/sponge.h"

typedef struct {
  const State *state;
  Vec *values; /* nodal values; NULL if there is no source */
  double time; /* of the values; NaN at first */
  bool uses_solution, uses_gradient;
  Vec *position; /* [cell batch][node][direction], if formulas need it more than once; or NULL */
  Vec *by_batch; /* for finding maxima */
  Sponge sponge;
} Source;

bool source_create(Source *source, const State *state, Pool *pool, Error *error);

static inline bool source_is_present(const Source *source) { return source->values; }

/* Brings the values up to date, and refuses any that is not finite where u is. Collective. */
bool source_evaluate(Source *source, Overlay u, double time, Error *error);

/* The same in some batches, where it lets such values pass. */
bool source_evaluate_within(Source *source, const BatchList *list, Overlay u, double time,
                            Error *error);

/* For a scalar law whose source uses the solution: its range on this rank, if u had one value
 * everywhere. That is unbounded if the source is not defined there. */
Range source_range_at(const Source *source, double u, double time);

/* The sizes by which the changes of the state's solution are measured. Collective. */
Scales source_scales(const Source *source);

/* The longest step that the source allows at u, times time.cfl; infinite unless the equations have
 * one, or a formula uses the solution. Collective. */
double source_step_limit(const Source *source, Overlay u, double time, Scales scales);
