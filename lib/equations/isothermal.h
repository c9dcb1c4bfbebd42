/* The isothermal Navier-Stokes equations, with p = c²ρ:
 *
 *     ∂t ρ + div m = 0,    ∂t m + div(m ⊗ v) + ∇p = div(μ S(∇v)).
 *
 * The entropy is the energy c² ρ ln ρ + ρ|v|²/2, and its dissipation is μ S : ∇v. */
#pragma once

#include "equations/gas.h"
#include "equations/numerical_flux.h"

POINTWISE Vec isothermal_pressure(PHYSICS, Fields u) {
  return physics->sound_speed * physics->sound_speed * u.f[DENSITY];
}

POINTWISE Gas isothermal_gas(PHYSICS, Fields u) {
  Gas gas = gas_motion(dim, u);
  gas.pressure = isothermal_pressure(physics, dim, u);
  return gas;
}

POINTWISE Fields isothermal_flux(PHYSICS, Fields u, Direction n) {
  return gas_flux(dim, u, isothermal_gas(physics, dim, u), n);
}

POINTWISE Fields isothermal_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  const Gas gas = isothermal_gas(physics, dim, u);
  Gas change = gas_motion_derivative(dim, gas, du);
  change.pressure = isothermal_pressure(physics, dim, du);
  return gas_flux_derivative(dim, u, du, gas, change, n);
}

POINTWISE Speeds isothermal_speeds(PHYSICS, Fields u, Direction n) {
  return gas_speeds(dim, u, vec_of(physics->sound_speed * physics->sound_speed), n);
}

/* There is no contact in the density, so this is HLL, but for the velocity along the face: that
 * is carried with the mass. */
POINTWISE FaceSolution isothermal_hllc(PHYSICS, Fields left, Fields right, Direction n) {
  const Speeds fan = fan_between(isothermal_speeds(physics, dim, left, n),
                                 isothermal_speeds(physics, dim, right, n));
  FaceSolution face =
      flux_hll((RiemannProblem){MOMENTUM + dim, left, right, isothermal_flux(physics, dim, left, n),
                                isothermal_flux(physics, dim, right, n), fan});
  if (dim == 1) return face;
  const Vec tangent[MAX_DIM] = {-n.x[1], n.x[0]};
  const Vec on_left = dot(dim, gas_motion(dim, left).velocity, tangent);
  const Vec on_right = dot(dim, gas_motion(dim, right).velocity, tangent);
  const Vec mass = face.flux.f[DENSITY], density = face.state.f[DENSITY];
  const Vec share = contact_left_share(mass / density, fan);
  const Vec flux_excess = dot(dim, &face.flux.f[MOMENTUM], tangent) -
                          mass * vec_select(vec_positive(mass), on_left, on_right);
  const Vec state_excess = dot(dim, &face.state.f[MOMENTUM], tangent) -
                           density * (share * on_left + (1 - share) * on_right);
  UNROLLED (d, dim) {
    face.flux.f[MOMENTUM + d] -= flux_excess * tangent[d];
    face.state.f[MOMENTUM + d] -= state_excess * tangent[d];
  }
  return face;
}

POINTWISE Fields isothermal_diffused(PHYSICS, Fields u) {
  return gas_velocity_as_fields(dim, gas_motion(dim, u));
}

POINTWISE Fields isothermal_diffused_derivative(PHYSICS, Fields u, Fields du) {
  return gas_velocity_as_fields(dim, gas_motion_derivative(dim, gas_motion(dim, u), du));
}

POINTWISE Fields isothermal_with_diffused(PHYSICS, Fields u, Fields diffused) {
  return gas_with_velocity(dim, u, diffused);
}

POINTWISE ProcessState isothermal_process_state(PHYSICS, Fields u, int process) {
  (void)process;
  return (ProcessState){u.f[DENSITY], vec_of(1),
                        gas_velocity_magnitude(dim, isothermal_gas(physics, dim, u))};
}

static const Equations isothermal_equations = {
    .name = "isothermal",
    .flux = isothermal_flux,
    .flux_derivative = isothermal_flux_derivative,
    .speeds = isothermal_speeds,
    .diffused = isothermal_diffused,
    .diffused_derivative = isothermal_diffused_derivative,
    .with_diffused = isothermal_with_diffused,
    .process_state = isothermal_process_state,
    .pressure = isothermal_pressure,
    .hllc = isothermal_hllc,
    GAS,
};
