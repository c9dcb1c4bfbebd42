/* Burgers' equation: f(u) = (1, ..., 1) u²/2. */
#pragma once

#include "equations/scalar_law.h"

POINTWISE Vec burgers_speed(int dim, Fields u, Direction n) {
  Vec sum = n.x[0];
  UNROLLED (d, dim - 1) sum += n.x[d + 1];
  return sum * u.f[0];
}

POINTWISE Fields burgers_flux(PHYSICS, Fields u, Direction n) {
  return (Fields){{0.5 * u.f[0] * burgers_speed(dim, u, n)}};
}

POINTWISE Fields burgers_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  return (Fields){{burgers_speed(dim, u, n) * du.f[0]}};
}

POINTWISE Speeds burgers_speeds(PHYSICS, Fields u, Direction n) {
  const Vec speed = burgers_speed(dim, u, n);
  return (Speeds){speed, speed};
}

static inline bool burgers_create(Physics *physics, const Case *settings, Pool *pool,
                                  Error *error) {
  (void)settings, (void)pool, (void)error;
  physics->is_quadratic = true;
  for (int d = 0; d < physics->dim; d++) physics->curvature[d] = 1;
  return true;
}

static const Equations burgers_equations = {
    .name = "burgers",
    .create = burgers_create,
    .flux = burgers_flux,
    .flux_derivative = burgers_flux_derivative,
    .speeds = burgers_speeds,
    SCALAR_LAW,
};
