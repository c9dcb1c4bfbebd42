/* The difference between a state and a reference: another state, formulas, or an exact solution. */
#pragma once

#include "analysis/locate.h"
#include "exact/exact.h"

typedef struct {
  const State *state;
  bool compared[MAX_QUANTITIES];

  /* The reference is one of these. */
  const State *other;
  const Formula *formula[MAX_QUANTITIES];
  Exact exact;

  const State *host; /* the finer of the states, in whose cells the difference is taken */
  Locator *locator;  /* of the coarser mesh; NULL if there is only one */
  double slack;      /* between their boundaries */
  Location *recent;  /* where the locator last found a point */
  int degree;        /* that shows the difference well */
  Pool pool;
} Comparison;

/* These borrow the states, which hold solutions. An assignment is "FIELD=FORMULA". */
Comparison *comparison_with_state(const State *state, const State *other, Error *error);
Comparison *comparison_with_formulas(const State *state, int count, const char *const *assignment,
                                     Error *error);
Comparison *comparison_with_solution(const State *state, const char *name, Error *error);
void comparison_destroy(Comparison *comparison);

/* Where a point of the host lies in one of the states. */
bool comparison_locate(const Comparison *comparison, const State *state, Location in_host,
                       Location *location, Error *error);

/* A comparison's difference at the nodes of a state, where it takes the place of the solution. */
typedef struct {
  Vec *values; /* [cell batch][quantity][node] */
  bool compared[MAX_QUANTITIES];
} Difference;

typedef struct {
  Quantities reference, difference; /* the state minus the reference */
} Contrast;

/* At a point of the host, for the quantities that are compared. */
bool comparison_at(const Comparison *comparison, Location in_host, Contrast *contrast,
                   Error *error);
