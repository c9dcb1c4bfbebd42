/* What gases and shallow water share: the equations of mass and momentum. The fields are ρ, m = ρv
 * and perhaps the total energy e. Without that the fluid is barotropic, with p = K ρ^γ. The speed
 * of sound is √(γ p/ρ). */
#pragma once

#include "equations/numerical_flux.h"

enum { DENSITY, MOMENTUM };

/* Among the constants. A system's own follow. */
enum { GAMMA, PRESSURE_FACTOR /* K */, FLUID_CONSTANTS };

POINTWISE int energy_field(int dim) {
  assume_dimension(dim);
  return MOMENTUM + dim;
}

static inline bool fluid_has_energy(const Physics *physics) {
  return physics->fields > energy_field(physics->dim);
}

/* A state, or a derivative of one, in primitive variables. */
typedef struct {
  Vec density, velocity[MAX_DIM], pressure;
} Fluid;

/* All but the pressure, which is the equations' business. */
POINTWISE Fluid fluid_motion(int dim, Fields u) {
  const Vec volume = 1 / u.f[DENSITY];
  Fluid fluid = {.density = u.f[DENSITY]};
  UNROLLED (d, dim) fluid.velocity[d] = u.f[MOMENTUM + d] * volume;
  return fluid;
}

POINTWISE Fluid fluid_motion_derivative(int dim, Fluid fluid, Fields du) {
  const Vec volume = 1 / fluid.density;
  Fluid change = {.density = du.f[DENSITY]};
  UNROLLED (d, dim)
    change.velocity[d] = (du.f[MOMENTUM + d] - fluid.velocity[d] * du.f[DENSITY]) * volume;
  return change;
}

POINTWISE Vec fluid_kinetic_energy(int dim, Fluid fluid) {
  return 0.5 * fluid.density * dot(dim, fluid.velocity, fluid.velocity);
}

POINTWISE Fluid fluid_select(int dim, Mask mask, Fluid yes, Fluid no) {
  Fluid fluid = {.density = vec_select(mask, yes.density, no.density),
                 .pressure = vec_select(mask, yes.pressure, no.pressure)};
  UNROLLED (d, dim) fluid.velocity[d] = vec_select(mask, yes.velocity[d], no.velocity[d]);
  return fluid;
}

/* v·n, in a form that waits for the division only at its end. */
POINTWISE Vec fluid_speed_across(int dim, Fields u, Direction n) {
  return dot(dim, &u.f[MOMENTUM], n.x) * (1 / u.f[DENSITY]);
}

/* Mass and momentum: (ρ v·n, m v·n + p n). */
POINTWISE Fields fluid_flux(int dim, Fields u, Fluid fluid, Direction n) {
  const Vec across = fluid_speed_across(dim, u, n);
  Fields flux = {{dot(dim, &u.f[MOMENTUM], n.x)}};
  UNROLLED (d, dim) flux.f[MOMENTUM + d] = u.f[MOMENTUM + d] * across + fluid.pressure * n.x[d];
  return flux;
}

POINTWISE Fields fluid_flux_derivative(int dim, Fields u, Fields du, Fluid fluid, Fluid change,
                                       Direction n) {
  const Vec across = dot(dim, fluid.velocity, n.x), d_across = dot(dim, change.velocity, n.x);
  Fields flux = {{dot(dim, &du.f[MOMENTUM], n.x)}};
  UNROLLED (d, dim)
    flux.f[MOMENTUM + d] =
        du.f[MOMENTUM + d] * across + u.f[MOMENTUM + d] * d_across + change.pressure * n.x[d];
  return flux;
}

POINTWISE Speeds fluid_speeds(int dim, Fields u, Vec sound_speed_squared, Direction n) {
  const Vec across = fluid_speed_across(dim, u, n);
  const Vec sound = vec_sqrt(sound_speed_squared * dot(dim, n.x, n.x));
  return (Speeds){across - sound, across + sound};
}

POINTWISE Fields fluid_velocity_as_fields(int dim, Fluid fluid) {
  Fields diffused = {{fluid.density}};
  UNROLLED (d, dim) diffused.f[MOMENTUM + d] = fluid.velocity[d];
  return diffused;
}

POINTWISE Fields fluid_with_velocity(int dim, Fields u, Fields diffused) {
  UNROLLED (d, dim) u.f[MOMENTUM + d] = u.f[DENSITY] * diffused.f[MOMENTUM + d];
  return u;
}

/* The velocity is as uncertain as the larger of itself and the speed of sound. */
POINTWISE Vec fluid_velocity_magnitude(int dim, Fluid fluid) {
  return vec_sqrt(dot(dim, fluid.velocity, fluid.velocity) + fluid.pressure / fluid.density);
}

/* The left side's share of the face state beside a contact. It passes smoothly from 0 to 1 in a
 * narrow band of speeds, so that rounding does not choose the side of a contact at rest. */
POINTWISE Vec contact_left_share(Vec contact_speed, Speeds fan) {
  const double band = 1e-3;
  const Vec relative = contact_speed / (band * (fan.fastest - fan.slowest));
  return 0.5 + 0.5 * vec_clamp(relative, vec_of(-1), vec_of(1));
}

/* Of an ideal gas with an energy. */
POINTWISE Vec ideal_gas_pressure(PHYSICS, Fields u) {
  const Vec kinetic = 0.5 * dot(dim, &u.f[MOMENTUM], &u.f[MOMENTUM]) * (1 / u.f[DENSITY]);
  return (physics->constant[GAMMA] - 1) * (u.f[energy_field(dim)] - kinetic);
}

POINTWISE Vec fluid_sound_speed(const Physics *physics, Fluid fluid) {
  return vec_sqrt(physics->constant[GAMMA] * fluid.pressure / fluid.density);
}

POINTWISE Direction fluid_velocity(PHYSICS, Fields u) {
  const Fluid fluid = fluid_motion(dim, u);
  Direction velocity = {0};
  UNROLLED (d, dim) velocity.x[d] = fluid.velocity[d];
  return velocity;
}

/* The component of curl v about an axis. */
POINTWISE Vec fluid_vorticity(int dim, Fluid fluid, const Fields *du, int about) {
  const int a = (about + 1) % MAX_DIM, b = (about + 2) % MAX_DIM;
  if (a >= dim || b >= dim) return vec_of(0);
  return fluid_motion_derivative(dim, fluid, du[a]).velocity[b] -
         fluid_motion_derivative(dim, fluid, du[b]).velocity[a];
}

/* For any fluid; not for inner loops. */
Fluid fluid_of(const Physics *physics, Fields u);
Fields fluid_fields(const Physics *physics, Fluid fluid);

/* Sets the fields among the values, from their first field and their velocity. */
void fluid_set_fields(const Physics *physics, Quantities *values, double pressure);

Fields fluid_outer_state(PHYSICS, Fields inner, const BoundaryData *data, Direction n);
Sound fluid_sound(PHYSICS, Fields u);
QuantitySet fluid_unused_data(const Physics *physics, const BoundaryData *data, QuantitySet given,
                              Direction n);
bool fluid_fixes_pressure(const Physics *physics, QuantitySet given);

const char *const *fluid_boundary_columns(int dim);
void fluid_boundary_values(const Physics *physics, const BoundaryFluxes *at, double *value);
Point fluid_traction(const Physics *physics, const BoundaryFluxes *at);
double fluid_boundary_pressure(const Physics *physics, const BoundaryFluxes *at);
Stream fluid_stream(const Physics *physics, const double *fields);

/* The exact solution of the inviscid Riemann problem. */
bool fluid_riemann_prepare(const Physics *physics, PlanarFlow *flow, Error *error);
bool fluid_riemann_at(const Physics *physics, const PlanarFlow *flow, double distance, double time,
                      double *fields, Error *error);

/* The members of Equations that all fluids have in common. */
#define FLUID                                                                                      \
  .constraints = 2, .constraints_are_monotone = true, .has_walls = true,                           \
  .outer_state = fluid_outer_state, .unused_data = fluid_unused_data,                              \
  .fixes_pressure = fluid_fixes_pressure, .boundary_columns = fluid_boundary_columns,              \
  .motion = fluid_velocity, .boundary_values = fluid_boundary_values, .traction = fluid_traction,  \
  .boundary_pressure = fluid_boundary_pressure, .stream = fluid_stream, .sound = fluid_sound
