/* The check of the solution between steps: is it admissible, and how long may the next step be? The
 * answers are collective. */
#pragma once

#include "dg/range.h"
#include "scheme/scheme.h"

typedef enum {
  NO_FAILURE,
  NOT_FINITE,
  NOT_POSITIVE,
  TOO_LARGE,
  UNSTABLE,
  NOT_CONVERGED,
  TOO_STIFF,
  INACCURATE,
  OUTRUN /* the data or the source has sped up within the step */
} FailureKind;

typedef struct {
  FailureKind kind;
  GlobalIndex cell; /* where it is in the whole mesh, or NONE */
} Failure;

typedef struct {
  const Scheme *scheme;
  Vec *crossing_rate; /* by cell batch: Σ_d |λ_d|/h_d */
  /* Likewise: infinite if a value is not finite; else for a scalar law the distance of u from the
   * middle of its data's range, and for a system the negative of its least constraint. */
  Vec *violation;
  Range *range; /* of the solution, if states within it may be faster than those at the nodes */
} CflCheck;

bool cfl_create(CflCheck *check, const Scheme *scheme, Pool *pool, Error *error);

/* Checks state->u. A scalar law is too large if it is outside the tolerated range. */
Failure check_solution(const CflCheck *check);

/* The largest Σ_d |λ_d|/h_d on this rank, from the last check and the boundary data as it is. */
double crossing_rate(const CflCheck *check);

/* The same for each cell. */
void crossing_rates(const CflCheck *check, Vec *by_batch);

/* At least the largest eigenvalue of the diffusion at u, on this rank's part of the viscous set.
 * Each cell's goes into `by_batch`, unless that is NULL. */
double diffusion_rate(const Scheme *scheme, Arena arena, const Vec *u, Vec *by_batch);
