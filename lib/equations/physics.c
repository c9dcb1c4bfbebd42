#include "equations/physics.h"

#include <assert.h>
#include <string.h>

#include "base/text.h"

static int add_quantities(const Declaration *declared, int most, bool conserved, Quantity *quantity,
                          int count) {
  static const char *const suffix[] = {"_x", "_y", "_z"};
  for (int k = 0; k < most; k++)
    for (int c = 0; c < components_of(&declared[k], MAX_DIM); c++) {
      assert(count < MAX_QUANTITIES);
      const char *name = declared[k].name;
      quantity[count++] =
          (Quantity){.name = declared[k].rank == VECTOR ? text_joined(name, suffix[c]) : name,
                     .declared = &declared[k],
                     .component = c,
                     .conserved = conserved};
    }
  return count;
}

int list_quantities(const Equations *equations, Quantity quantity[MAX_QUANTITIES]) {
  const int fields = add_quantities(equations->field, MAX_FIELDS, true, quantity, 0);
  return add_quantities(equations->derived, MAX_DERIVED, false, quantity, fields);
}

int physics_find_quantity(const Physics *physics, const char *name) {
  int q = 0;
  while (q < physics->quantity_count && strcmp(name, physics->quantity[q].name) != 0) q++;
  return q;
}

int pressure_field(const Physics *physics) {
  for (int f = 0; f < physics->fields; f++)
    if (physics->quantity[physics->field[f]].declared->speed_power == 2) return f;
  return 0;
}

bool physics_has_work(const Physics *physics) {
  for (int p = 0; p < physics->process_count; p++)
    if (physics->process[p].works) return true;
  return false;
}

static double unit_of(double density, double speed, int speed_power) {
  for (int k = 0; k < speed_power; k++) density *= speed;
  return density;
}

Scales physics_scales(const Physics *physics, double density, double speed, double length) {
  const Equations *equations = physics->equations;
  if (equations->has_square_entropy) density = speed = length = 1;
  Scales scales = {.speed = speed,
                   .length = length,
                   .entropy = unit_of(density, speed, equations->entropy_speed_power),
                   .viscosity = (equations->viscosity_is_dynamic ? density : 1) * speed * length};
  for (int f = 0; f < physics->fields; f++)
    scales.field[f] =
        unit_of(density, speed, physics->quantity[physics->field[f]].declared->speed_power);
  return scales;
}

/* That is along an axis or along a vector field. */
Vec physics_fastest_wave(const Physics *physics, Fields u) {
  const Equations *equations = physics->equations;
  const int dim = physics->dim;
  Vec fastest = vec_of(0);
  for (int d = 0; d < dim; d++)
    fastest = vec_max(fastest, largest_speed(equations->speeds(physics, dim, u, axis(d))));
  for (int k = 0; k < MAX_FIELDS; k++) {
    if (equations->field[k].rank != VECTOR) continue;
    const Vec *along = &u.f[fields_before(equations, dim, k)];
    Direction n = {0};
    for (int d = 0; d < dim; d++) n.x[d] = vec_ratio(along[d], vec_sqrt(dot(dim, along, along)));
    fastest = vec_max(fastest, largest_speed(equations->speeds(physics, dim, u, n)));
  }
  return fastest;
}

Mask physics_admits(const Physics *physics, Fields u) {
  Mask admitted = ~(Mask){0};
  for (int k = 0; k < physics->equations->constraints; k++)
    admitted &= vec_positive(physics->equations->constraint(physics, physics->dim, u, k));
  return admitted;
}
