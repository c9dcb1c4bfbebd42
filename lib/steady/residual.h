/* The steady equations, as Newton's method sees them: the rate of the operator at state->u plus a
 * change, tested with the polynomials of a degree that may be lower than the scheme's.
 *
 * A change and a residual are vectors of floats, [cell][field][node], with Gauss's nodes of that
 * degree. A change is in the units of the fields, and a residual is the change that one explicit
 * step of each cell's own length would make. All but the first function are collective. */
#pragma once

#include "steady/local_steps.h"
#include "steady/totals.h"

typedef struct {
  Scheme *scheme;
  int degree, nodes, block;                   /* of the unknowns; a block is those of a cell */
  double interpolation[MAX_NODES][MAX_NODES]; /* [scheme's node][unknown's node] */
  double projection[MAX_NODES][MAX_NODES];    /* the other way */
  LocalSteps local;
  double flux_step; /* for Richtmyer's flux */
  Totals totals;
  double excess[MAX_FIELDS]; /* that the last change had over them */
  Vec *share;                /* [cell batch][node]: J over its mean */
  Vec *trial, *rate;         /* nodal values: where the operator is evaluated, and what it gives */
  Vec *base;                 /* [cell batch][field][unknown's node]: the residual of state->u */
} Residual;

bool residual_create(Residual *residual, Scheme *scheme, Pool *pool, Error *error);

/* Takes up the state's model and the totals of its solution. */
bool residual_restart(Residual *residual, int degree, Error *error);

/* Finds the local steps of state->u, and its residual. */
bool residual_rebase(Residual *residual, float *out, Error *error);

/* Sets the trial to state->u plus a multiple of a change, with the totals that are held. */
void residual_displace(Residual *residual, const float *change, double factor);

/* Does that to state->u itself, which must then be rebased. */
void residual_accept(Residual *residual, const float *change);

/* Whether the shock sensor reads the trial, or stays as it last was. */
typedef enum { SENSOR_FOLLOWS, SENSOR_STAYS } Sensing;

/* Finds the rate of the trial; false if the source is not defined there. */
bool residual_evaluate(const Residual *residual, Sensing sensing);

/* Each of the three uses that rate up. They give the residual of a batch, as [field][node]; that of
 * all cells; and a multiple of its difference from the base. In the difference the excess stands in
 * for the equation that a held total makes redundant. */
void residual_of_batch(const Residual *residual, int batch, Vec *out);
void residual_collect(const Residual *residual, float *out);
void residual_difference(const Residual *residual, double factor, float *out);

/* Root mean square. */
double residual_norm(const Residual *residual, const float *vector);

static inline size_t residual_length(const Residual *residual) {
  return (size_t)residual->scheme->state->mesh->cell_count * residual->block;
}
