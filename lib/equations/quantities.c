#include "equations/quantities.h"

#include "equations/gas.h"

bool physics_has(const Physics *physics, Quantity quantity) {
  if (!physics->equations->gas) return quantity == QUANTITY_U;
  return quantity != QUANTITY_U && (quantity != QUANTITY_ENERGY || physics->equations->energy);
}

static Fields in_all_lanes(const Physics *physics, const double *values) {
  Fields u = {0};
  for (int k = 0; k < physics->fields; k++) u.f[k] = vec_of(values[k]);
  return u;
}

Quantities quantities_of(const Physics *physics, const PointState *state) {
  Quantities q;
  for (Quantity k = 0; k < QUANTITY_COUNT; k++) q.of[k] = physics_has(physics, k) ? 0 : (double)NAN;
  for (int k = 0; k < physics->fields; k++) q.of[physics->field[k]] = state->value[k];
  if (!physics->equations->gas) return q;

  const int dim = physics->dim;
  const Gas gas = gas_of(physics, in_all_lanes(physics, state->value));
  for (int d = 0; d < dim; d++) q.of[QUANTITY_VELOCITY_X + d] = gas.velocity[d][0];
  q.of[QUANTITY_PRESSURE] = gas.pressure[0];
  q.of[QUANTITY_TEMPERATURE] = gas.pressure[0] / (physics->gas_constant * gas.density[0]);
  q.of[QUANTITY_MACH] =
      sqrt(dot(dim, gas.velocity, gas.velocity)[0]) / gas_sound_speed(physics, gas)[0];
  if (dim == 2) {
    const Gas along_x = gas_motion_derivative(dim, gas, in_all_lanes(physics, state->gradient[0]));
    const Gas along_y = gas_motion_derivative(dim, gas, in_all_lanes(physics, state->gradient[1]));
    q.of[QUANTITY_VORTICITY] = along_x.velocity[1][0] - along_y.velocity[0][0];
  }
  return q;
}

void quantities_to_fields(const Physics *physics, const Quantities *given, double *fields) {
  if (!physics->equations->gas) {
    fields[0] = given->of[QUANTITY_U];
    return;
  }
  const Gas gas = {vec_of(given->of[QUANTITY_DENSITY]),
                   {vec_of(given->of[QUANTITY_VELOCITY_X]), vec_of(given->of[QUANTITY_VELOCITY_Y])},
                   vec_of(given->of[QUANTITY_PRESSURE])};
  const Fields u = gas_fields(physics, gas);
  for (int k = 0; k < physics->fields; k++) fields[k] = u.f[k][0];
}
