/* The shallow water equations over a flat bed, for the height h and the discharge q = hv:
 *
 *     ∂t h + div q = 0,    ∂t q + div(q ⊗ v) + ∇(g h²/2) = div(ν h ∇v).
 *
 * They are those of a barotropic fluid with the density h and γ = 2. The entropy is the energy
 * g h²/2 + h|v|²/2, and its dissipation is ν h |∇v|². */
#pragma once

#include "equations/barotropic.h"

enum { HEIGHT = DENSITY };

POINTWISE double shallow_water_gravity(const Physics *physics) {
  return 2 * physics->constant[PRESSURE_FACTOR];
}

POINTWISE Fluid shallow_water_fluid(PHYSICS, Fields u) {
  Fluid water = fluid_motion(dim, u);
  water.pressure = physics->constant[PRESSURE_FACTOR] * u.f[HEIGHT] * u.f[HEIGHT];
  return water;
}

POINTWISE Fields shallow_water_flux(PHYSICS, Fields u, Direction n) {
  return fluid_flux(dim, u, shallow_water_fluid(physics, dim, u), n);
}

POINTWISE Fields shallow_water_flux_derivative(PHYSICS, Fields u, Fields du, Direction n) {
  const Fluid water = shallow_water_fluid(physics, dim, u);
  Fluid change = fluid_motion_derivative(dim, water, du);
  change.pressure = shallow_water_gravity(physics) * u.f[HEIGHT] * du.f[HEIGHT];
  return fluid_flux_derivative(dim, u, du, water, change, n);
}

POINTWISE Speeds shallow_water_speeds(PHYSICS, Fields u, Direction n) {
  return fluid_speeds(dim, u, shallow_water_gravity(physics) * u.f[HEIGHT], n);
}

POINTWISE FaceSolution shallow_water_hllc(PHYSICS, Fields left, Fields right, Direction n) {
  return barotropic_hllc(
      dim, n,
      (RiemannProblem){.fields = MOMENTUM + dim,
                       .left = left,
                       .right = right,
                       .left_flux = shallow_water_flux(physics, dim, left, n),
                       .right_flux = shallow_water_flux(physics, dim, right, n),
                       .fan = fan_between(shallow_water_speeds(physics, dim, left, n),
                                          shallow_water_speeds(physics, dim, right, n))});
}

POINTWISE FaceSolution shallow_water_slow_flux(PHYSICS, Fields left, Fields right, Direction n) {
  return fluid_slow_flux(physics, dim, false, shallow_water_fluid(physics, dim, left),
                         shallow_water_fluid(physics, dim, right), n);
}

POINTWISE Fields shallow_water_to_waves(PHYSICS, Fields w, Direction n, Fields dw) {
  return barotropic_to_waves(dim, w, n, dw, vec_sqrt(shallow_water_gravity(physics) * w.f[HEIGHT]));
}

POINTWISE Fields shallow_water_from_waves(PHYSICS, Fields w, Direction n, Fields strength) {
  return barotropic_from_waves(dim, w, n, strength,
                               vec_sqrt(shallow_water_gravity(physics) * w.f[HEIGHT]));
}

/* Both constraints are the height; the second also keeps the velocity near the cell's mean. */
POINTWISE Vec shallow_water_constraint(PHYSICS, Fields u, int index __attribute__((unused))) {
  return u.f[HEIGHT];
}

POINTWISE Vec shallow_water_departure(PHYSICS, Fields mean, Fields u) {
  const Vec wave_speed = vec_sqrt(shallow_water_gravity(physics) * mean.f[HEIGHT]);
  return relative_momentum(dim, mean, u) / (LARGEST_DEPARTURE * wave_speed);
}

POINTWISE ProcessState shallow_water_process_state(PHYSICS, Fields u,
                                                   int process __attribute__((unused))) {
  return (ProcessState){.capacity = u.f[HEIGHT],
                        .entropy_weight = vec_of(1),
                        .magnitude =
                            fluid_velocity_magnitude(dim, shallow_water_fluid(physics, dim, u))};
}

POINTWISE Entropy shallow_water_entropy(PHYSICS, Fields u) {
  const Vec head = shallow_water_gravity(physics) * u.f[HEIGHT];
  return barotropic_entropy(dim, u, 0.5 * head * u.f[HEIGHT], head);
}

POINTWISE Vec shallow_water_diffusion_factor(PHYSICS, Fields diffused) {
  return diffused.f[HEIGHT];
}

POINTWISE void shallow_water_derive(PHYSICS, Fields u, const Fields *du, Vec *derived) {
  enum { VELOCITY, FROUDE = VELOCITY + MAX_DIM, VORTICITY };
  const Fluid water = shallow_water_fluid(physics, dim, u);
  UNROLLED (d, dim) derived[VELOCITY + d] = water.velocity[d];
  derived[FROUDE] =
      vec_sqrt(dot(dim, water.velocity, water.velocity)) / fluid_sound_speed(physics, water);
  derived[VORTICITY] = fluid_vorticity(dim, water, du, MAX_DIM - 1);
}

static inline bool shallow_water_from_data(const Physics *physics, Quantities *values,
                                           Error *error) {
  (void)error;
  fluid_set_fields(physics, values, (double)NAN);
  return true;
}

static const Key shallow_water_keys[] = {
    {SECTION_MODEL, "gravity", KEY_NUMBER, .fallback = "9.81", .low = {EXCLUSIVE, 0},
     .meaning = "the acceleration g of gravity on shallow water"},
    {SECTION_BOUNDARY, "total_height", KEY_FORMULA_IN_TIME, .total_of = "height",
     .meaning = "the depth of the still water that feeds an inflow"},
    {0}};

static inline bool shallow_water_create(Physics *physics, const Case *settings, Pool *pool,
                                        Error *error) {
  (void)pool, (void)error;
  physics->constant[GAMMA] = 2;
  physics->constant[PRESSURE_FACTOR] = case_parameter(settings, "gravity").number / 2;
  physics->diffusion_varies = true;
  return true;
}

static const Equations shallow_water_equations = {
    .name = "shallow_water",
    .field = {{"height", "the depth of shallow water", SCALAR, .traits = IN_DATA | MAY_BE_DRY},
              {"discharge", "its depth times its velocity", VECTOR, .speed_power = 1}},
    .derived = {{"velocity", "the velocity", VECTOR, .traits = IN_DATA | ON_WALLS},
                {"froude", "the Froude number", SCALAR, .traits = DIAGNOSTIC},
                {"vorticity", "the vorticity", SCALAR, .traits = DIAGNOSTIC | FROM_GRADIENT}},
    .derive = shallow_water_derive,
    .keys = shallow_water_keys,
    .create = shallow_water_create,
    .from_data = shallow_water_from_data,
    .flux = shallow_water_flux,
    .flux_derivative = shallow_water_flux_derivative,
    .speeds = shallow_water_speeds,
    .hllc = shallow_water_hllc,
    .slow_flux = shallow_water_slow_flux,
    .to_waves = shallow_water_to_waves,
    .from_waves = shallow_water_from_waves,
    .constrained = "the height",
    .constraint = shallow_water_constraint,
    .departure = shallow_water_departure,
    .process_state = shallow_water_process_state,
    .entropy = shallow_water_entropy,
    .diffusion_factor = shallow_water_diffusion_factor,
    .solution = {{"riemann", fluid_riemann_prepare, .at = fluid_riemann_at},
                 {"dam-break", fluid_riemann_prepare, .at = fluid_riemann_at}},
    BAROTROPIC_FLUID,
};
