/* Burgers' equation: f(u) = (1, ..., 1) u²/2. */
#pragma once

#include "equations/scalar.h"

POINTWISE Vec burgers_speed(int dim, Fields u, Direction n) {
  return (dim == 1 ? n.x[0] : n.x[0] + n.x[1]) * u.f[0];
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

static const Equations burgers_equations = {
    .name = "burgers",
    .flux = burgers_flux,
    .flux_derivative = burgers_flux_derivative,
    .speeds = burgers_speeds,
    SCALAR_LAW,
};
