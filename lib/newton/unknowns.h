/* The vectors of the linear systems, and how they stand to nodal values. They are floats, laid out
 * as [cell][field][node], with Gauss's nodes of a degree that may be lower than the scheme's. */
#pragma once

#include "state/kernel.h"

/* What makes the equations dimensionless, and alike in small cells and large ones. The caller of
 * Newton's method owns it, and may change it before each rebase. */
typedef struct {
  double unit[MAX_FIELDS]; /* of a change in each field */
  Vec *weight;             /* [cell batch][equation][field]: from the rates to a cell's residuals */
  Vec *span;               /* by cell batch: the time that those weights have as a factor */
  double rounding;         /* of the solution, in those units */
} Weighting;

typedef struct {
  const Space *space;
  const Weighting *weighting;
  int fields, degree, nodes, block;           /* a block is the unknowns of a cell */
  double interpolation[MAX_NODES][MAX_NODES]; /* [scheme's node][unknown's node] */
  double projection[MAX_NODES][MAX_NODES];    /* the other way */
  Vec *share;                                 /* [cell batch][node]: J over its mean */
} Unknowns;

/* Of the scheme's degree. */
bool unknowns_create(Unknowns *unknowns, const State *state, const Weighting *weighting, Pool *pool,
                     Error *error);
void unknowns_set_degree(Unknowns *unknowns, int degree);

static inline size_t unknowns_length(const Unknowns *unknowns) {
  return (size_t)unknowns->space->mesh->cell_count * unknowns->block;
}

/* The residuals of a batch from its rates, both as [field][node]. */
void unknowns_test(const Unknowns *unknowns, int batch, const Vec *rate, Vec *out);

/* Puts such values into a vector. */
void unknowns_store(const Unknowns *unknowns, int batch, const Vec *values, float *vector);

/* out = u + factor × change, in a batch of two arrays of nodal values. */
void unknowns_displace(const Unknowns *unknowns, int batch, const Vec *u, double factor,
                       const float *change, Vec *out);

/* Root mean square. Collective. */
double unknowns_norm(const Unknowns *unknowns, const float *vector);
