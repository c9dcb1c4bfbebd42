#include "equations/quantities.h"

void quantities_in_lanes(const Physics *physics, Fields u, const Fields *du,
                         Vec quantity[MAX_QUANTITIES]) {
  for (int q = 0; q < physics->quantity_count; q++) quantity[q] = vec_of(0);
  for (int f = 0; f < physics->fields; f++) quantity[physics->field[f]] = u.f[f];
  if (physics->equations->derive)
    physics->equations->derive(physics, physics->dim, u, du,
                               &quantity[field_count(physics->equations, MAX_DIM)]);
}

Fields fields_in_all_lanes(const Physics *physics, const double *values) {
  Fields u = {0};
  for (int f = 0; f < physics->fields; f++) u.f[f] = vec_of(values[f]);
  return u;
}

Quantities quantities_of(const Physics *physics, const PointState *state) {
  Fields du[MAX_DIM];
  for (int d = 0; d < physics->dim; d++) du[d] = fields_in_all_lanes(physics, state->gradient[d]);
  Vec quantity[MAX_QUANTITIES];
  quantities_in_lanes(physics, fields_in_all_lanes(physics, state->value), du, quantity);
  Quantities values = {0};
  for (int q = 0; q < physics->quantity_count; q++) values.of[q] = quantity[q][0];
  return values;
}

bool fields_from_data(const Physics *physics, Quantities *values, double *fields, Error *error) {
  for (int q = 0; q < physics->quantity_count; q++)
    if (physics->quantity[q].declared->rank == VECTOR && isnan(values->of[q])) values->of[q] = 0;
  if (physics->equations->from_data && !physics->equations->from_data(physics, values, error))
    return false;
  for (int f = 0; f < physics->fields; f++) fields[f] = values->of[physics->field[f]];
  return true;
}

QuantitySet lacking_data(const Physics *physics, QuantitySet given) {
  if (physics->equations->lacking) return physics->equations->lacking(physics, given);
  QuantitySet needed = 0;
  for (int q = 0; q < physics->quantity_count; q++)
    if (quantity_is(physics, q, IN_DATA) && physics->quantity[q].declared->rank == SCALAR)
      needed |= 1U << q;
  return needed & ~given;
}

bool check_choice_of_data(const Physics *physics, QuantitySet given, bool whole, Error *error) {
  if (physics->equations->check_data)
    return physics->equations->check_data(physics, given, whole, error);
  const QuantitySet lacking = whole ? lacking_data(physics, given) : 0;
  return !lacking ||
         refuse(error, "give a formula for %s", physics->quantity[__builtin_ctz(lacking)].name);
}

QuantitySet vector_quantities(const Physics *physics) {
  QuantitySet vectors = 0;
  for (int q = 0; q < physics->quantity_count; q++)
    if (physics->quantity[q].declared->rank == VECTOR) vectors |= 1U << q;
  return vectors;
}

void rotate_fields(const Physics *physics, const Rotation *rotation, double *fields) {
  for (int f = 0; rotation && f < physics->fields; f++) {
    if (!(vector_fields(physics->equations, physics->dim) >> f & 1)) continue;
    Point vector = ORIGIN;
    for (int d = 0; d < physics->dim; d++) vector.x[d] = fields[f + d];
    for (int d = 0; d < physics->dim; d++) fields[f + d] = point_dot(rotation->row[d], vector);
  }
}
