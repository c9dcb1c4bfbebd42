#include "physics/gas.h"

Gas gas_of(const Physics *physics, Fields u) {
  Gas gas = gas_motion(physics->dim, u);
  gas.pressure = physics->equations->pressure(physics, physics->dim, u);
  return gas;
}

Fields gas_fields(const Physics *physics, Gas gas) {
  const int dim = physics->dim;
  Fields u = {{gas.density}};
  for (int d = 0; d < dim; d++) u.f[MOMENTUM + d] = gas.density * gas.velocity[d];
  if (physics->equations->energy)
    u.f[energy_field(dim)] = gas.pressure / (physics->gamma - 1) + gas_kinetic_energy(dim, gas);
  return u;
}

Vec gas_sound_speed(const Physics *physics, Gas gas) {
  return vec_sqrt(physics->gamma * gas.pressure / gas.density);
}

/* The two sound waves come first. The entropy wave, where there is one, is the last field. */
enum { BACKWARD_WAVE, FORWARD_WAVE, SHEAR_WAVE };

static Direction tangent_to(Direction n) { return (Direction){{-n.x[1], n.x[0]}}; }

/* The change of kinetic energy that goes with a change of density and momentum. */
static Vec kinetic_change(int dim, Gas gas, Fields du) {
  return dot(dim, gas.velocity, &du.f[MOMENTUM]) -
         0.5 * dot(dim, gas.velocity, gas.velocity) * du.f[DENSITY];
}

Fields gas_to_waves(PHYSICS, Fields u, Fields du, Direction n) {
  const Gas gas = gas_of(physics, u), change = gas_motion_derivative(dim, gas, du);
  const Vec c = gas_sound_speed(physics, gas);
  Fields waves = {0};
  Vec compression = du.f[DENSITY]; /* dp/c² */
  if (physics->equations->energy) {
    const int e = energy_field(dim);
    compression = (physics->gamma - 1) * (du.f[e] - kinetic_change(dim, gas, du)) / (c * c);
    waves.f[e] = du.f[DENSITY] - compression;
  }
  const Vec push = gas.density / c * dot(dim, change.velocity, n.x);
  waves.f[BACKWARD_WAVE] = 0.5 * (compression - push);
  waves.f[FORWARD_WAVE] = 0.5 * (compression + push);
  if (dim == 2) waves.f[SHEAR_WAVE] = gas.density / c * dot(dim, change.velocity, tangent_to(n).x);
  return waves;
}

Fields gas_from_waves(PHYSICS, Fields u, Fields waves, Direction n) {
  const Gas gas = gas_of(physics, u);
  const Vec c = gas_sound_speed(physics, gas);
  const bool energy = physics->equations->energy;
  const int e = energy_field(dim);
  const Vec compression = waves.f[FORWARD_WAVE] + waves.f[BACKWARD_WAVE];
  const Vec push = waves.f[FORWARD_WAVE] - waves.f[BACKWARD_WAVE];
  const Vec shear = dim == 2 ? waves.f[SHEAR_WAVE] : vec_of(0);
  Fields du = {{energy ? compression + waves.f[e] : compression}};
  for (int d = 0; d < dim; d++)
    du.f[MOMENTUM + d] =
        gas.velocity[d] * du.f[DENSITY] + c * (push * n.x[d] + shear * tangent_to(n).x[d]);
  if (energy) du.f[e] = compression * c * c / (physics->gamma - 1) + kinetic_change(dim, gas, du);
  return du;
}
