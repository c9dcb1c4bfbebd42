/* The implicit stage u = u* + γ div σ̂(u), on the viscous set alone.
 *
 * The capacities do not diffuse, so the stage is linear in each process's variables in turn: in a
 * gas first the velocity, then the temperature, which sees the work and the new kinetic energy.
 * Coefficients that depend on those variables are iterated to their fixed point. */
#pragma once

#include "scheme/scheme.h"

typedef struct {
  double gamma;
  const Vec *guess; /* an estimate of the rate, or NULL */
  Vec *rate;        /* gets div σ̂(u) */
  Vec *diffused;    /* gets the diffused variables of u */
} ImplicitStage;

/* Turns state->u from u* into u. It is the flux divergence which is added, so the totals do not
 * depend on the solver's tolerance. Returns false if the iteration does not converge. Collective.
 */
bool implicit_solve(const Scheme *scheme, Arena arena, const ImplicitStage *stage);
