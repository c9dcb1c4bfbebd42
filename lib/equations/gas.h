/* What the gases share: the balances of mass and momentum. The fields are ρ, m = ρv and perhaps
 * the total energy e. The speed of sound is √(γ p/ρ), where an isothermal gas has γ = 1. */
#pragma once

#include "equations/physics.h"

enum { DENSITY, MOMENTUM };

POINTWISE int energy_field(int dim) { return dim == 1 ? MOMENTUM + 1 : MOMENTUM + 2; }

/* A state, or a derivative of one, in primitive variables. */
typedef struct {
  Vec density, velocity[MAX_DIM], pressure;
} Gas;

/* All but the pressure, which is the equations' business. */
POINTWISE Gas gas_motion(int dim, Fields u) {
  const Vec volume = 1 / u.f[DENSITY];
  Gas gas = {.density = u.f[DENSITY]};
  UNROLLED (d, dim) gas.velocity[d] = u.f[MOMENTUM + d] * volume;
  return gas;
}

POINTWISE Gas gas_motion_derivative(int dim, Gas gas, Fields du) {
  const Vec volume = 1 / gas.density;
  Gas change = {.density = du.f[DENSITY]};
  UNROLLED (d, dim)
    change.velocity[d] = (du.f[MOMENTUM + d] - gas.velocity[d] * du.f[DENSITY]) * volume;
  return change;
}

POINTWISE Vec gas_kinetic_energy(int dim, Gas gas) {
  return 0.5 * gas.density * dot(dim, gas.velocity, gas.velocity);
}

/* v·n, in a form that waits for the division only at its end. */
POINTWISE Vec gas_speed_across(int dim, Fields u, Direction n) {
  return dot(dim, &u.f[MOMENTUM], n.x) * (1 / u.f[DENSITY]);
}

/* Mass and momentum: (ρ v·n, m v·n + p n). */
POINTWISE Fields gas_flux(int dim, Fields u, Gas gas, Direction n) {
  const Vec across = gas_speed_across(dim, u, n);
  Fields flux = {{dot(dim, &u.f[MOMENTUM], n.x)}};
  UNROLLED (d, dim) flux.f[MOMENTUM + d] = u.f[MOMENTUM + d] * across + gas.pressure * n.x[d];
  return flux;
}

POINTWISE Fields gas_flux_derivative(int dim, Fields u, Fields du, Gas gas, Gas change,
                                     Direction n) {
  const Vec across = dot(dim, gas.velocity, n.x), d_across = dot(dim, change.velocity, n.x);
  Fields flux = {{dot(dim, &du.f[MOMENTUM], n.x)}};
  UNROLLED (d, dim)
    flux.f[MOMENTUM + d] =
        du.f[MOMENTUM + d] * across + u.f[MOMENTUM + d] * d_across + change.pressure * n.x[d];
  return flux;
}

POINTWISE Speeds gas_speeds(int dim, Fields u, Vec sound_speed_squared, Direction n) {
  const Vec across = gas_speed_across(dim, u, n);
  const Vec sound = vec_sqrt(sound_speed_squared * dot(dim, n.x, n.x));
  return (Speeds){across - sound, across + sound};
}

POINTWISE Fields gas_velocity_as_fields(int dim, Gas gas) {
  Fields diffused = {{gas.density}};
  UNROLLED (d, dim) diffused.f[MOMENTUM + d] = gas.velocity[d];
  return diffused;
}

POINTWISE Fields gas_with_velocity(int dim, Fields u, Fields diffused) {
  UNROLLED (d, dim) u.f[MOMENTUM + d] = u.f[DENSITY] * diffused.f[MOMENTUM + d];
  return u;
}

/* The velocity is as uncertain as the larger of itself and the speed of sound. */
POINTWISE Vec gas_velocity_magnitude(int dim, Gas gas) {
  return vec_sqrt(dot(dim, gas.velocity, gas.velocity) + gas.pressure / gas.density);
}

/* The left side's share of the face state beside a contact. It passes smoothly from 0 to 1 in a
 * narrow band of speeds, so that rounding does not choose the side of a contact at rest. */
POINTWISE Vec contact_left_share(Vec contact_speed, Speeds fan) {
  const double band = 1e-3;
  const Vec relative = contact_speed / (band * (fan.fastest - fan.slowest));
  return 0.5 + 0.5 * vec_clamp(relative, vec_of(-1), vec_of(1));
}

/* For any gas, through physics->equations; not for inner loops. */
Gas gas_of(const Physics *physics, Fields u);
Fields gas_fields(const Physics *physics, Gas gas);
Vec gas_sound_speed(const Physics *physics, Gas gas);

Fields gas_outer_state(PHYSICS, Fields inner, const BoundaryData *data, Direction n);

#define GAS .gas = true, .outer_state = gas_outer_state
