/* The isothermal Navier-Stokes equations, with p = c²ρ:
 *
 *     ∂t ρ + div m = 0,    ∂t m + div(m ⊗ v) + ∇p = div(μ S(∇v)).
 *
 * The entropy is the energy c² ρ ln ρ + ρ|v|²/2, and its dissipation is μ S : ∇v. */
#pragma once

#include "equations/barotropic.h"
#include "equations/gas.h"

enum { SOUND_SPEED = GAS_CONSTANTS }; /* among the constants */

POINTWISE Vec isothermal_pressure(PHYSICS, Fields u) {
  return physics->constant[PRESSURE_FACTOR] * u.f[DENSITY];
}

POINTWISE Fluid isothermal_fluid(PHYSICS, Fields u) {
  Fluid fluid = fluid_motion(dim, u);
  fluid.pressure = isothermal_pressure(physics, dim, u);
  return fluid;
}

POINTWISE Fields isothermal_flux(PHYSICS, Fields u, Direction n) {
  return fluid_flux(dim, u, isothermal_fluid(physics, dim, u), n);
}

POINTWISE Fields isothermal_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  const Fluid fluid = isothermal_fluid(physics, dim, u);
  Fluid change = fluid_motion_derivative(dim, fluid, du);
  change.pressure = isothermal_pressure(physics, dim, du);
  return fluid_flux_derivative(dim, u, du, fluid, change, n);
}

POINTWISE Speeds isothermal_speeds(PHYSICS, Fields u, Direction n) {
  return fluid_speeds(dim, u, vec_of(physics->constant[PRESSURE_FACTOR]), n);
}

POINTWISE FaceSolution isothermal_hllc(PHYSICS, Fields left, Fields right, Direction n) {
  return barotropic_hllc(
      dim, n,
      (RiemannProblem){.fields = MOMENTUM + dim,
                       .left = left,
                       .right = right,
                       .left_flux = isothermal_flux(physics, dim, left, n),
                       .right_flux = isothermal_flux(physics, dim, right, n),
                       .fan = fan_between(isothermal_speeds(physics, dim, left, n),
                                          isothermal_speeds(physics, dim, right, n))});
}

POINTWISE FaceSolution isothermal_slow_flux(PHYSICS, Fields left, Fields right, Direction n) {
  return fluid_slow_flux(physics, dim, false, isothermal_fluid(physics, dim, left),
                         isothermal_fluid(physics, dim, right), n);
}

POINTWISE Fields isothermal_to_waves(PHYSICS, Fields w, Direction n, Fields dw) {
  return barotropic_to_waves(dim, w, n, dw, vec_of(physics->constant[SOUND_SPEED]));
}

POINTWISE Fields isothermal_from_waves(PHYSICS, Fields w, Direction n, Fields strength) {
  return barotropic_from_waves(dim, w, n, strength, vec_of(physics->constant[SOUND_SPEED]));
}

POINTWISE void isothermal_derive(PHYSICS, Fields u, const Fields *du, Vec *derived) {
  gas_derive(physics, dim, isothermal_fluid(physics, dim, u), du, derived);
}

POINTWISE Vec isothermal_constraint(PHYSICS, Fields u, int index) {
  return index == 0 ? u.f[DENSITY] : isothermal_pressure(physics, dim, u);
}

POINTWISE Vec isothermal_departure(PHYSICS, Fields mean, Fields u) {
  return physics->constant[SOUND_SPEED] / LARGEST_DEPARTURE * relative_momentum(dim, mean, u);
}

POINTWISE ProcessState isothermal_process_state(PHYSICS, Fields u, int process) {
  (void)process;
  return (ProcessState){u.f[DENSITY], vec_of(1),
                        fluid_velocity_magnitude(dim, isothermal_fluid(physics, dim, u))};
}

POINTWISE Entropy isothermal_entropy(PHYSICS, Fields u) {
  const double square = physics->constant[PRESSURE_FACTOR];
  const Vec logarithm = vec_log(u.f[DENSITY]);
  return barotropic_entropy(dim, u, square * u.f[DENSITY] * logarithm, square * (logarithm + 1));
}

static const Key isothermal_keys[] = {{SECTION_MODEL, "sound_speed", KEY_NUMBER, .fallback = "1",
                                       .low = {EXCLUSIVE, 0}, .tolerated = true,
                                       .meaning = "the speed of sound of the isothermal gas"},
                                      GAS_KEYS,
                                      {0}};

static inline bool isothermal_create(Physics *physics, const Case *settings, Pool *pool,
                                     Error *error) {
  (void)pool;
  const double c = case_parameter(settings, "sound_speed").number;
  physics->constant[SOUND_SPEED] = c;
  physics->constant[PRESSURE_FACTOR] = c * c;
  physics->constant[GAMMA] = 1;
  return gas_create(physics, settings, error);
}

static const Equations isothermal_equations = {
    .name = "isothermal",
    .field = {GAS_FIELDS},
    .derived = {GAS_DERIVED(0)},
    .derive = isothermal_derive,
    .keys = isothermal_keys,
    .create = isothermal_create,
    .audit = gas_audit,
    .flux = isothermal_flux,
    .flux_derivative = isothermal_flux_derivative,
    .speeds = isothermal_speeds,
    .hllc = isothermal_hllc,
    .slow_flux = isothermal_slow_flux,
    .to_waves = isothermal_to_waves,
    .from_waves = isothermal_from_waves,
    .constraint = isothermal_constraint,
    .departure = isothermal_departure,
    .process_state = isothermal_process_state,
    .entropy = isothermal_entropy,
    .solution = {{"riemann", fluid_riemann_prepare, .at = fluid_riemann_at}},
    BAROTROPIC_FLUID,
    GAS,
};
