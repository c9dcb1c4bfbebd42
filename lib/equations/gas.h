/* What the two ideal gases share. */
#pragma once

#include "equations/fluid.h"

/* Among the constants, and among the processes. */
enum { GAS_CONSTANT = FLUID_CONSTANTS, ACCELERATION, GAS_CONSTANTS = ACCELERATION + MAX_DIM };
enum { VISCOSITY, CONDUCTION };

typedef enum { STRESS_GRADIENT, STRESS_NEWTONIAN } Stress;

/* The rows that both have among their keys, their fields and their derived quantities. */
// clang-format off
#define GAS_KEYS \
  {SECTION_MODEL, "gas_constant", KEY_NUMBER, .fallback = "1", .low = {EXCLUSIVE, 0}, \
   .tolerated = true, .meaning = "R in p = ρRT"}, \
  {SECTION_MODEL, "stress", KEY_CHOICE, .fallback = "newtonian", \
   .choices = {"gradient", "newtonian"}, .tolerated = true, \
   .meaning = "the viscous stress of a gas: μ∇v, or Newton's with Stokes' hypothesis"}, \
  {SECTION_MODEL, "acceleration", KEY_VECTOR, \
   .meaning = "a constant force per mass on a gas, such as gravity, one number for each dimension"}, \
  {SECTION_BOUNDARY, "total_pressure", KEY_FORMULA_IN_TIME, .total_of = "pressure", \
   .meaning = "the pressure in the reservoir that feeds an inflow"}

#define GAS_FIELDS \
  {"density", "the density of a gas", SCALAR, .traits = IN_DATA | POSITIVE}, \
  {"momentum", "its momentum per volume", VECTOR, .speed_power = 1}

#define GAS_DERIVED(temperature_traits) \
  {"velocity", "the velocity", VECTOR, .traits = IN_DATA | ON_WALLS}, \
  {"pressure", "the pressure of a gas", SCALAR, .traits = IN_DATA | POSITIVE | IN_SUMMARY, \
   .exclusion = {"thermal", "density"}}, \
  {"temperature", "the temperature of a gas", SCALAR, .traits = (temperature_traits), \
   .exclusion = {"thermal", "density"}}, \
  {"mach", "the Mach number", SCALAR, .traits = DIAGNOSTIC}, \
  {"vorticity", "the vorticity; in 3D, its size", SCALAR, .traits = DIAGNOSTIC | FROM_GRADIENT}, \
  {"vorticity", "the vorticity", VECTOR, .traits = DIAGNOSTIC | FROM_GRADIENT | ONLY_IN_3D}
// clang-format on

/* Reads GAS_KEYS. */
bool gas_create(Physics *physics, const Case *settings, Error *error);
void gas_audit(const Physics *physics, const Audit *audit);

/* In the order of GAS_DERIVED. */
enum { VELOCITY, PRESSURE = VELOCITY + MAX_DIM, TEMPERATURE, MACH, VORTICITY, CURL };

/* A vacuum has a pressure, but no velocity and no temperature. */
POINTWISE void gas_derive(PHYSICS, Fluid gas, const Fields *du, Vec *derived) {
  UNROLLED (d, dim) derived[VELOCITY + d] = gas.velocity[d];
  derived[PRESSURE] = vec_where((Mask)(gas.density != 0), gas.pressure);
  derived[TEMPERATURE] = gas.pressure / (physics->constant[GAS_CONSTANT] * gas.density);
  derived[MACH] = vec_sqrt(dot(dim, gas.velocity, gas.velocity)) / fluid_sound_speed(physics, gas);
  Vec *curl = &derived[CURL];
  UNROLLED (d, MAX_DIM) curl[d] = fluid_vorticity(dim, gas, du, d);
  derived[VORTICITY] = dim < MAX_DIM ? curl[MAX_DIM - 1] : vec_sqrt(dot(dim, curl, curl));
}

bool gas_from_data(const Physics *physics, Quantities *values, Error *error);
bool gas_check_data(const Physics *physics, QuantitySet given, bool whole, Error *error);
QuantitySet gas_lacking(const Physics *physics, QuantitySet given);
Fields gas_body_force(PHYSICS, Fields u);

/* Becker's standing shock, as a PlanarSolution of the Navier-Stokes-Fourier equations. */
bool becker_prepare(const Physics *physics, PlanarFlow *flow, Error *error);
bool becker_at(const Physics *physics, const PlanarFlow *flow, double distance, double time,
               double *fields, Error *error);
bool becker_is_before(const Physics *physics, const PlanarFlow *flow, const double *fields);

/* The members of Equations that they have in common. */
#define GAS                                                                                        \
  .from_data = gas_from_data, .check_data = gas_check_data, .lacking = gas_lacking,                \
  .source = gas_body_force, .source_is_linear = true,                                              \
  .constrained = "the density or the pressure", .viscosity_is_dynamic = true
