/* The scales of a flow and a step for each cell, which weigh the equations of Newton's method. They
 * are also the pseudo-time of a steady solve. */
#pragma once

#include "newton/unknowns.h"
#include "scheme/scheme.h"

/* A residual is the change that one stable explicit step would make, of each cell on its own. In a
 * slow flow sound is slowed down to match, by Weiss and Smith's preconditioning. */
typedef struct {
  Weighting weighting;
  Scales scales;         /* of sound, in the initial and the boundary data */
  double thermal_spread; /* that the caller expects; see slow_flow.h */
  Vec *pace;             /* by cell batch: that step, over the one in which the cfl number counts */
  Vec *inverse_widths;   /* Σ_d 1/h_d */
  Vec *evenness;         /* about a cell's least width over their geometric mean */
} LocalSteps;

bool local_steps_create(LocalSteps *local, const Scheme *scheme, Pool *pool, Error *error);

typedef struct {
  int degree;           /* of the changes */
  double slowing;       /* of sound; 1 for none */
  const Vec *diffusion; /* by cell batch: the rate of a viscosity that the caller adds; or NULL */
} LocalProblem;

/* For state->u. A scalar law's range is widened to that of its data,
 * as a step in time would. Collective. */
void local_steps_find(LocalSteps *local, const Scheme *scheme, LocalProblem problem);
