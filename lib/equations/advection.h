/* Linear advection and diffusion: f(u) = a u, with a constant velocity a. */
#pragma once

#include "equations/scalar.h"

POINTWISE Vec advection_speed(PHYSICS, Direction n) {
  const Vec a[MAX_DIM] = {vec_of(physics->velocity[0]), vec_of(physics->velocity[1])};
  return dot(dim, a, n.x);
}

POINTWISE Fields advection_flux(PHYSICS, Fields u, Direction n) {
  return (Fields){{advection_speed(physics, dim, n) * u.f[0]}};
}

POINTWISE Fields advection_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  (void)u;
  return advection_flux(physics, dim, du, n);
}

POINTWISE Speeds advection_speeds(PHYSICS, Fields u, Direction n) {
  (void)u;
  const Vec speed = advection_speed(physics, dim, n);
  return (Speeds){speed, speed};
}

static const Equations advection_equations = {
    .name = "advection",
    .flux = advection_flux,
    .flux_derivative = advection_flux_derivative,
    .speeds = advection_speeds,
    SCALAR_LAW,
};
