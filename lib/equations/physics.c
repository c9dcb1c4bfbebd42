#include "equations/physics.h"

#include <string.h>

#include "base/nearest.h"
#include "equations/equations.h"

#define ADDRESS(name, unused) &name##_equations,
static const Equations *const table[] = {EQUATIONS_TABLE(ADDRESS, )};
enum { TABLE_SIZE = sizeof table / sizeof table[0] };

static bool find_equations(Physics *physics, const Case *settings, Error *error) {
  const char *name = settings->model.equations;
  const char *names[TABLE_SIZE];
  for (int k = 0; k < TABLE_SIZE; k++) {
    names[k] = table[k]->name;
    if (strcmp(name, names[k]) != 0) continue;
    physics->equations = table[k];
    physics->index = k;
    return true;
  }
  return case_refuse(settings, "model.equations", error, "'%s' is unknown; did you mean '%s'?",
                     name, nearest_word(name, names, TABLE_SIZE));
}

static bool describe_scalar_law(Physics *physics, const Case *settings, Error *error) {
  const Numbers velocity = settings->model.velocity;
  if (physics->equations == &advection_equations && velocity.count > 0 &&
      velocity.count < physics->dim)
    return case_refuse(settings, "model.velocity", error,
                       "the mesh is 2D, so give two components, such as '1, 0'");
  for (int d = 0; d < physics->dim; d++)
    physics->velocity[d] = d < velocity.count ? velocity.value[d] : 1;
  physics->field[0] = QUANTITY_U;
  return true;
}

static void describe_gas(Physics *physics, const Case *settings) {
  const bool energy = physics->equations->energy;
  const double viscosity = settings->model.viscosity;
  physics->sound_speed = settings->model.sound_speed;
  physics->gamma = energy ? settings->model.gamma : 1;
  physics->gas_constant = settings->model.gas_constant;
  physics->field[DENSITY] = QUANTITY_DENSITY;
  for (int d = 0; d < physics->dim; d++) physics->field[MOMENTUM + d] = QUANTITY_MOMENTUM_X + d;
  physics->process[VISCOSITY].newtonian = settings->model.stress == STRESS_NEWTONIAN;
  if (!energy) return;

  physics->heat_capacity = physics->gas_constant / (physics->gamma - 1);
  const double c_p = physics->gamma * physics->heat_capacity;
  const double conductivity = isnan(settings->model.conductivity)
                                  ? viscosity * c_p / settings->model.prandtl
                                  : settings->model.conductivity;
  physics->field[energy_field(physics->dim)] = QUANTITY_ENERGY;
  physics->process[CONDUCTION].coefficient = conductivity;
  if (viscosity == 0) physics->epsilon = conductivity / c_p;
}

bool physics_create(Physics *physics, const Case *settings, int dim, Error *error) {
  *physics = (Physics){.dim = dim, .epsilon = settings->model.viscosity};
  if (!find_equations(physics, settings, error)) return false;
  physics->fields = field_count(physics->equations, dim);
  physics->process_count = process_count(physics->equations);
  for (int p = 0; p < physics->process_count; p++)
    physics->process[p] = process_shape(physics->equations, dim, p);
  physics->process[VISCOSITY].coefficient = settings->model.viscosity;
  if (!physics->equations->gas) return describe_scalar_law(physics, settings, error);
  describe_gas(physics, settings);
  return true;
}

Scales physics_scales(const Physics *physics, double density, double speed, double length) {
  if (!physics->equations->gas) return (Scales){1, 1, {1}, 1, 1};
  const double energy = density * speed * speed;
  Scales scales = {speed,
                   length,
                   {density},
                   physics->equations->energy ? density : energy,
                   density * speed * length};
  for (int k = MOMENTUM; k < physics->fields; k++)
    scales.field[k] = k < energy_field(physics->dim) ? density * speed : energy;
  return scales;
}
