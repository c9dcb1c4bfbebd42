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
static Vec kinetic_change(int dim, const Gas *gas, const Vec *du) {
  return dot(dim, gas->velocity, &du[MOMENTUM]) -
         0.5 * dot(dim, gas->velocity, gas->velocity) * du[DENSITY];
}

void gas_to_waves(PHYSICS, Fields u, Direction n, Fields *changes, int count) {
  const Gas gas = gas_of(physics, u);
  const Vec slowness = 1 / gas_sound_speed(physics, gas);
  const int e = energy_field(dim);
  for (int k = 0; k < count; k++) {
    Vec *du = changes[k].f;
    Vec compression = du[DENSITY]; /* dp/c² */
    if (physics->equations->energy) {
      compression =
          (physics->gamma - 1) * (du[e] - kinetic_change(dim, &gas, du)) * slowness * slowness;
      du[e] = du[DENSITY] - compression;
    }
    Vec push[MAX_DIM] = {0}; /* ρ dv/c */
    for (int d = 0; d < dim; d++)
      push[d] = (du[MOMENTUM + d] - gas.velocity[d] * du[DENSITY]) * slowness;
    du[BACKWARD_WAVE] = 0.5 * (compression - dot(dim, push, n.x));
    du[FORWARD_WAVE] = 0.5 * (compression + dot(dim, push, n.x));
    if (dim == 2) du[SHEAR_WAVE] = dot(dim, push, tangent_to(n).x);
  }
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
  if (energy)
    du.f[e] = compression * c * c / (physics->gamma - 1) + kinetic_change(dim, &gas, du.f);
  return du;
}
