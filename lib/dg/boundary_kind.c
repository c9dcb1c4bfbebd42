#include "dg/boundary_kind.h"

#include "dg/data.h"
#include "equations/quantities.h"

bool boundary_gives_pressure(const Physics *physics, const BoundaryKeys *keys) {
  return physics->equations->fixes_pressure &&
         physics->equations->fixes_pressure(physics, formulas_given(&keys->values));
}

bool boundary_gives_velocity(const Physics *physics, const BoundaryKeys *keys) {
  return formulas_given(&keys->values) & vector_quantities(physics);
}

static bool starts_at_rest(const Physics *physics, const Case *settings) {
  for (int q = 0; q < physics->quantity_count; q++) {
    const Formula *formula = settings->initial.values.of[q];
    if (physics->quantity[q].declared->rank == VECTOR && formula && !formula_is_zero(formula))
      return false;
  }
  return true;
}

static bool can_feed_a_flow(const State *state) {
  const Case *settings = state->settings;
  const bool plain_is_used = settings->boundary_count <= state->mesh->boundary_count;
  for (int k = 0; k < settings->boundary_count; k++) {
    const BoundaryKeys *keys = &settings->boundary[k];
    if ((keys->name || plain_is_used) && !boundary_is_wall(keys) && keys->type != BOUNDARY_OUTFLOW)
      return true;
  }
  return false;
}

Drive boundary_drive(const State *state, const BoundaryKeys *keys) {
  const Physics *physics = &state->physics;
  if (!boundary_gives_pressure(physics, keys)) return DRIVE_BY_STATE;
  if (formulas_given(&keys->totals)) return DRIVE_BY_RESERVOIR;
  if (keys->type == BOUNDARY_OUTFLOW)
    return can_feed_a_flow(state) ? DRIVE_BY_RESERVOIR : DRIVE_BY_PRESSURE;
  return keys->type == BOUNDARY_INFLOW && !boundary_gives_velocity(physics, keys) &&
                 (keys->direction.count > 0 || starts_at_rest(physics, state->settings))
             ? DRIVE_BY_PRESSURE
             : DRIVE_BY_STATE;
}
