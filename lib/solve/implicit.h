/* The implicit stage u = u* + γ div σ̂(u), on the viscous set alone.
 *
 * The density does not diffuse, so the stage is linear in each process's variables in turn: first
 * the velocity, then the temperature, which sees the work and the new kinetic energy. */
#pragma once

#include "dg/scheme.h"

typedef struct {
  Scheme *scheme;
  Vec *capacity;                     /* [cell batch][node], of one process */
  Vec *residual, *direction, *image; /* of conjugate gradients, for one process */
  Vec *preconditioner, *partial;     /* by listed batch */
} Implicit;

bool implicit_create(Implicit *implicit, Scheme *scheme, Pool *pool, Error *error);

/* Turns state->u from u* into u, and gives the rate div σ̂(u). It is that flux divergence which is
 * added, so the totals do not depend on the solver's tolerance. `guess` is an estimate of the
 * rate, or NULL. Returns false if the iteration does not converge. Leaves the diffused variables of
 * u in the scheme, and works where dg/scheme.h says. Collective. */
bool implicit_solve(const Implicit *implicit, double gamma, const Vec *guess, Vec *rate);
