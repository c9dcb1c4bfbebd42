/* Bounds on the error of a scalar law's fully discrete solution against the exact solution of the
 * full model. docs/bounds.md has their hypotheses and proofs. */
#pragma once

#include "estimate/space_time.h"
#include "scheme/scheme.h"

/* Why no bound holds for this state; NULL if they hold, or if its case does not ask for them. */
const char *bounds_obstacle(const State *state);

typedef struct {
  double paper, l2; /* on ‖u - v_h‖ */
  double mass;      /* on the largest |∫(u - v_h)| over an interval; in 1D */
} Bounds;

/* False if there are none. */
bool bounds_of(const State *state, Bounds *bounds);

typedef struct {
  Scheme *scheme;
  Integrator *integrator; /* NULL if the case rules bounds out */
  SpaceTime room;
  int *votes; /* see corners.h */
} Bounder;

bool bounder_create(Bounder *bounder, Scheme *scheme, Pool *pool, Error *error);

/* For a reconstructed state. Starts the bounds at step 0, and carries them over the last step if
 * they held before it. */
bool advance_bounds(const Bounder *bounder, Error *error);
