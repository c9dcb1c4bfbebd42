#include "equations/gas.h"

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
