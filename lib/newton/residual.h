/* F(u, t): the operator as Newton's method sees it, at a solution plus a change. Changes and
 * residuals are vectors of the unknowns. All but the first function are collective. */
#pragma once

#include "newton/totals.h"
#include "newton/unknowns.h"
#include "scheme/operator.h"

/* Of the drift in a difference. Factors with this shift then leave GMRES no outlier. */
static const double DRIFT_WEIGHT = 1e-5;

/* What the caller adds to the operator's rates. A cell's may depend on its neighbours across faces.
 * A zeroed ExtraTerm is none. */
typedef struct {
  void (*prepare)(const void *context, const Vec *u); /* collective */
  void (*add)(const void *context, const Vec *u, int batch, Vec *rates);
  const void *context;
} ExtraTerm;

/* Where it is taken. The caller owns all of it. */
typedef struct {
  Vec *u;
  double time;
  double flux_step;     /* for Richtmyer's flux */
  const Totals *totals; /* that each change keeps */
  ExtraTerm term;
} Base;

typedef struct {
  Scheme *scheme;
  Unknowns unknowns;
  Base at;
  double drift[MAX_FIELDS]; /* of the last change; see totals_restore */
  Vec *trial;               /* nodal values: where the operator is evaluated */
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

/* Each evaluates the trial, and is false if the source is not defined there. They give its residual
 * batch by batch; the same as a vector; and a multiple of its difference from the base's. In that
 * the drift stands in for the equation that a held total makes redundant. */
bool residual_evaluate(const Residual *residual, Sensing sensing, Taker taker);
bool residual_collect(const Residual *residual, float *out);
bool residual_difference(const Residual *residual, Sensing sensing, double factor, float *out);

/* The operator's own rates of any solution, at the time of the base, as nodal values. */
bool residual_rates(const Residual *residual, const Vec *u, Vec *rates, Error *error);

/* Finds the totals that the operator conserves, near a base. It must then be rebased. */
bool residual_find_totals(Residual *residual, Base at, Totals *totals, Error *error);
