#include "equations/fluid.h"

#include "equations/quantities.h"

Fluid fluid_of(const Physics *physics, Fields u) {
  Fluid fluid = fluid_motion(physics->dim, u);
  fluid.pressure =
      fluid_has_energy(physics)
          ? ideal_gas_pressure(physics, physics->dim, u)
          : physics->constant[PRESSURE_FACTOR] * vec_power(fluid.density, physics->constant[GAMMA]);
  return fluid;
}

Fields fluid_fields(const Physics *physics, Fluid fluid) {
  const int dim = physics->dim;
  Fields u = {{fluid.density}};
  for (int d = 0; d < dim; d++) u.f[MOMENTUM + d] = fluid.density * fluid.velocity[d];
  if (fluid_has_energy(physics))
    u.f[energy_field(dim)] =
        fluid.pressure / (physics->constant[GAMMA] - 1) + fluid_kinetic_energy(dim, fluid);
  return u;
}

Sound fluid_sound(PHYSICS, Fields u) {
  const Fluid fluid = fluid_of(physics, u);
  Sound sound = {.pressure = fluid.pressure, .speed = fluid_sound_speed(physics, fluid)};
  const Vec stiffness = physics->constant[GAMMA] * fluid.pressure;
  if (fluid_has_energy(physics)) {
    const double heating = physics->constant[GAMMA] - 1;
    u.f[energy_field(dim)] += fluid.pressure;
    sound.gauge.f[DENSITY] = 0.5 * heating * dot(dim, fluid.velocity, fluid.velocity);
    for (int d = 0; d < dim; d++) sound.gauge.f[MOMENTUM + d] = -heating * fluid.velocity[d];
    sound.gauge.f[energy_field(dim)] = vec_of(heating);
  } else {
    sound.gauge.f[DENSITY] = stiffness / fluid.density;
  }
  for (int f = 0; f < physics->fields; f++) sound.wave.f[f] = u.f[f] / stiffness;
  return sound;
}

/* The velocity is the first of the derived quantities. */
void fluid_set_fields(const Physics *physics, Quantities *values, double pressure) {
  const double *velocity = &values->of[field_count(physics->equations, MAX_DIM)];
  Fluid fluid = {.density = vec_of(values->of[DENSITY]), .pressure = vec_of(pressure)};
  for (int d = 0; d < MAX_DIM; d++) fluid.velocity[d] = vec_of(velocity[d]);
  const Fields u = fluid_fields(physics, fluid);
  for (int f = 0; f < physics->fields; f++) values->of[physics->field[f]] = u.f[f][0];
}

Stream fluid_stream(const Physics *physics, const double *fields) {
  const Fluid fluid = fluid_of(physics, fields_in_all_lanes(physics, fields));
  Stream stream = {.density = fluid.density[0], .pressure = fluid.pressure[0]};
  for (int d = 0; d < physics->dim; d++) stream.velocity.x[d] = fluid.velocity[d][0];
  return stream;
}

/* The normal flux of momentum, less what the mass carries across. */
double fluid_boundary_pressure(const Physics *physics, const BoundaryFluxes *at) {
  double pressure = 0;
  for (int d = 0; d < physics->dim; d++)
    pressure += at->normal.x[d] * (at->convective[MOMENTUM + d] -
                                   at->convective[DENSITY] * at->w[MOMENTUM + d] / at->w[DENSITY]);
  return pressure;
}

Point fluid_traction(const Physics *physics, const BoundaryFluxes *at) {
  Point traction = {0};
  for (int d = 0; d < physics->dim; d++)
    traction.x[d] =
        fluid_boundary_pressure(physics, at) * at->normal.x[d] - at->viscous[MOMENTUM + d];
  return traction;
}

const char *const *fluid_boundary_columns(int dim) {
  static const char *const names[2][7] = {
      {"pressure", "shear", "heat_flux", "traction_x", "traction_y"},
      {"pressure", "shear", "heat_flux", "traction_x", "traction_y", "traction_z"}};
  return names[dim == MAX_DIM];
}

/* In 2D it is the traction along (-n_y, n_x), which has the domain on its left. In 3D it is the
 * size of the traction along the boundary. */
static double shear_of(int dim, const BoundaryFluxes *at) {
  Point stress = ORIGIN;
  for (int d = 0; d < dim; d++) stress.x[d] = at->viscous[MOMENTUM + d];
  const Point turned = vector_product(stress, at->normal);
  return dim == 1 ? 0 : dim == 2 ? turned.x[2] : point_length(turned);
}

void fluid_boundary_values(const Physics *physics, const BoundaryFluxes *at, double *value) {
  const Point traction = fluid_traction(physics, at);
  *value++ = fluid_boundary_pressure(physics, at);
  *value++ = shear_of(physics->dim, at);
  *value++ = fluid_has_energy(physics) ? -at->viscous[energy_field(physics->dim)] : 0;
  for (int d = 0; d < listed_coordinates(physics->dim); d++) *value++ = traction.x[d];
}
