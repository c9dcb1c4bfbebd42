/* F(u, t): the operator as Newton's method sees it, at a solution plus a change. Changes and
 * residuals are vectors of the unknowns. All but the first function are collective. */
#pragma once

#include "newton/totals.h"
#include "newton/unknowns.h"
#include "scheme/scheme.h"

/* Of the drift in a difference. Factors with this shift then leave GMRES no outlier. */
static const double DRIFT_WEIGHT = 1e-5;

/* What the caller adds to the operator's rates. A cell's may depend on its neighbours across faces.
 * A zeroed Term is none. */
typedef struct {
  void (*add)(const void *context, Arena arena, const Vec *u, Vec *rate);
  const void *context;
} Term;

/* Where it is taken. The caller owns all of it. */
typedef struct {
  Vec *u;
  double time;
  double flux_step;     /* for Richtmyer's flux */
  const Totals *totals; /* that each change keeps */
  Term term;
} Base;

typedef struct {
  Scheme *scheme;
  Unknowns unknowns;
  Base at;
  double drift[MAX_FIELDS]; /* of the last change; see totals_restore */
  Vec *trial, *rate;        /* nodal values: where the operator is evaluated, and what it gives */
  Vec *base;                /* [cell batch][field][unknown's node]: the residual of the base */
} Residual;

bool residual_create(Residual *residual, Scheme *scheme, const Weighting *weighting, Pool *pool,
                     Error *error);

/* Moves to a base, and gives its residual. */
bool residual_rebase(Residual *residual, Base at, float *out, Error *error);

/* Sets the trial to the base plus a multiple of a change, with the totals that are held. */
void residual_displace(Residual *residual, const float *change, double factor);

/* Whether the shock sensor reads the trial, or stays as it last was. */
typedef enum { SENSOR_FOLLOWS, SENSOR_STAYS } Sensing;

/* Finds the rate of the trial; false if the source is not defined there. */
bool residual_evaluate(const Residual *residual, Sensing sensing);

/* Both use that rate up. They give the residual, and a multiple of its difference from the base's.
 * In the difference the drift stands in for the equation that a held total makes redundant. */
void residual_collect(const Residual *residual, float *out);
void residual_difference(const Residual *residual, double factor, float *out);

/* Finds the totals that the operator conserves, near a base that holds none. */
bool residual_find_totals(Residual *residual, Base at, Totals *totals, Error *error);
