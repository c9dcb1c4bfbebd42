/* Bounds on the error of a scalar law's fully discrete solution against the exact solution of the
 * full model. docs/bounds.md has their hypotheses and proofs. */
#pragma once

#include "estimate/space_time.h"
#include "scheme/scheme.h"

/* The running numbers of the bounds, with e = u - v̂. */
typedef struct {
  double levels;           /* the time levels that they cover, from the initial one on */
  double fingerprint;      /* of the last of them */
  double step_size;        /* that led to it */
  double squares;          /* ‖e(0)‖² + E_M + E_D, by the accurate quadrature */
  double gradient;         /* the largest |∇v̂| so far */
  double l2;               /* on ‖e‖ */
  double mass, drift;      /* on the oscillation of ∫e dx and, on a circle, on its total apart */
  double gap_l2, gap_mass; /* the same norms of v̂ - v_h */
} BoundSums;

/* Why no bound holds for this state; NULL if they hold, or if its case does not ask for them. */
const char *bounds_obstacle(const State *state, const BoundSums *sums);

typedef struct {
  double paper, l2; /* on ‖u - v_h‖ */
  double mass;      /* on the largest |∫(u - v_h)| over an interval; in 1D */
} Bounds;

/* False if there are none. */
bool bounds_of(const State *state, const BoundSums *sums, Bounds *bounds);

typedef struct {
  Scheme *scheme;
  BoundSums *sums;
  Integrator *integrator; /* NULL if the case rules bounds out */
  SpaceTime room;
  int *votes; /* see corners.h */
} Bounder;

bool bounder_create(Bounder *bounder, Scheme *scheme, BoundSums *sums, Pool *pool, Error *error);

/* Takes the face states of the solution's reconstruction. Starts the bounds at step 0, and carries
 * them over the last step if they held before it. */
bool advance_bounds(const Bounder *bounder, Vec *face_state, Error *error);
