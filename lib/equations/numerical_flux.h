/* Numerical fluxes through a face with unit normal n, from the state on the left to that on the
 * right. Each also gives the face state w that the reconstruction takes: one whose flux is the
 * numerical flux, as nearly as there is one. Any other costs R_H an order. */
#pragma once

#include <float.h>

#include "equations/physics.h"

/* The edges of the Riemann fan, by Davis's estimate. */
POINTWISE Speeds fan_between(Speeds left, Speeds right) {
  return (Speeds){vec_min(left.slowest, right.slowest), vec_max(left.fastest, right.fastest)};
}

/* The two sides of a face, with what all fluxes need of them. */
typedef struct {
  int fields;
  Fields left, right, left_flux, right_flux;
  Speeds fan;
} RiemannProblem;

POINTWISE RiemannProblem riemann_problem(const Equations *equations, PHYSICS, Fields left,
                                         Fields right, Direction n) {
  return (RiemannProblem){.fields = field_count(equations, dim),
                          .left = left,
                          .right = right,
                          .left_flux = equations->flux(physics, dim, left, n),
                          .right_flux = equations->flux(physics, dim, right, n),
                          .fan = equations->speeds_between
                                     ? equations->speeds_between(physics, dim, left, right, n)
                                     : fan_between(equations->speeds(physics, dim, left, n),
                                                   equations->speeds(physics, dim, right, n))};
}

/* The paper's flux: F = f(w), w = (v⁻ + v⁺)/2 - (τ/h) (f(v⁺) - f(v⁻)). */
POINTWISE Fields richtmyer_state(RiemannProblem p, Vec step_over_width) {
  Fields w = {0};
  UNROLLED (k, p.fields)
    w.f[k] = 0.5 * (p.left.f[k] + p.right.f[k]) -
             step_over_width * (p.right_flux.f[k] - p.left_flux.f[k]);
  return w;
}

/* Harten, Lax and van Leer: one constant state between the edges of the fan. For a scalar law w is
 * the upwind trace, blended to the average where the speed changes sign. */
POINTWISE FaceSolution flux_hll(RiemannProblem p) {
  const Vec slow = vec_min(p.fan.slowest, vec_of(0)), fast = vec_max(p.fan.fastest, vec_of(0));
  const Vec inverse_spread = 1 / (fast - slow + DBL_MIN); /* finite where nothing moves */
  const Vec bias = 0.5 * (fast + slow) * inverse_spread;  /* 1/2 if all waves run to the right */
  const Mask face_in_fan = vec_positive(-slow * fast);
  FaceSolution face = {0};
  UNROLLED (k, p.fields) {
    const Vec jump = p.right.f[k] - p.left.f[k], flux_jump = p.right_flux.f[k] - p.left_flux.f[k];
    const Vec average = 0.5 * (p.left.f[k] + p.right.f[k]);
    face.flux.f[k] = 0.5 * (p.left_flux.f[k] + p.right_flux.f[k]) - bias * flux_jump +
                     slow * fast * inverse_spread * jump;
    face.state.f[k] = average - bias * jump;
    if (p.fields > 1)
      face.state.f[k] = vec_select(face_in_fan, average + bias * jump - flux_jump * inverse_spread,
                                   face.state.f[k]);
  }
  return face;
}

POINTWISE FaceSolution flux_rusanov(RiemannProblem p) {
  const Vec speed = largest_speed(p.fan);
  FaceSolution face = {.state = flux_hll(p).state};
  UNROLLED (k, p.fields)
    face.flux.f[k] =
        0.5 * ((p.left_flux.f[k] + p.right_flux.f[k]) - speed * (p.right.f[k] - p.left.f[k]));
  return face;
}

/* The sharpest upwind flux, with a share of HLL's. One that resolves contacts lets a strong shock
 * break up along its front; see Quirk, and the carbuncle. */
POINTWISE Fields flux_damped(const Equations *equations, PHYSICS, Fields left, Fields right,
                             Direction n, Vec damping) {
  if (!equations->hllc)
    return flux_hll(riemann_problem(equations, physics, dim, left, right, n)).flux;
  Fields flux = equations->slow_flux && flux_is_slow(physics)
                    ? equations->slow_flux(physics, dim, left, right, n).flux
                    : equations->hllc(physics, dim, left, right, n).flux;
  if (!mask_any(vec_positive(damping))) return flux;
  const Fields blunt = flux_hll(riemann_problem(equations, physics, dim, left, right, n)).flux;
  UNROLLED (f, field_count(equations, dim))
    flux.f[f] = vec_select(vec_positive(damping), flux.f[f] + damping * (blunt.f[f] - flux.f[f]),
                           flux.f[f]);
  return flux;
}
