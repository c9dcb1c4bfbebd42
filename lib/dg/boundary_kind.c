#include "dg/boundary_kind.h"

#include "dg/data.h"
#include "equations/quantities.h"

static bool gives_pressure(const Physics *physics, const BoundaryKeys *keys) {
  return physics->equations->fixes_pressure &&
         physics->equations->fixes_pressure(physics, formulas_given(&keys->values));
}

static bool gives_velocity(const Physics *physics, const BoundaryKeys *keys) {
  return formulas_given(&keys->values) & vector_quantities(physics);
}

static bool check_direction(const Physics *physics, const BoundaryKeys *keys, Error *error) {
  if (keys->type != BOUNDARY_INFLOW || !gives_pressure(physics, keys) ||
      gives_velocity(physics, keys))
    return refuse(error, "direction is for an inflow that gives a pressure or a reservoir, and no "
                         "velocity; remove it, or change the other keys");
  double size = 0;
  for (int d = 0; d < keys->direction.count; d++) size = hypot(size, keys->direction.value[d]);
  return (keys->direction.count == physics->dim && size > 0) ||
         refuse(error, "direction is a vector that points into the domain; give one number for "
                       "each dimension, as in cos(pi/6), sin(pi/6)");
}

static bool check_wall_flux(const Physics *physics, const BoundaryKeys *keys, Error *error) {
  const char *held_by = physics->equations->process[physics->process_count - 1].held_by;
  if (keys->type != BOUNDARY_WALL)
    return refuse(error, "only a wall takes a heat_flux; remove it, or set type = wall");
  return !held_by || !keys->values.of[physics_find_quantity(physics, held_by)] ||
         refuse(error, "a wall has either a %s or a heat_flux; keep one", held_by);
}

static bool check_sponge(const Physics *physics, const BoundaryKeys *keys, Error *error) {
  if (!physics->equations->compression)
    return refuse(error, "the %s equations have no sound for a sponge to absorb; remove it",
                  physics->equations->name);
  return keys->type == BOUNDARY_OUTFLOW || keys->type == BOUNDARY_FARFIELD ||
         refuse(error, "a sponge needs type = outflow or farfield; remove it, or change the type");
}

bool check_boundary_kind(const Physics *physics, const BoundaryKeys *keys, Error *error) {
  return (keys->direction.count == 0 || check_direction(physics, keys, error)) &&
         (!keys->wall_flux || check_wall_flux(physics, keys, error)) &&
         (isnan(keys->sponge) || check_sponge(physics, keys, error));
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
  if (!gives_pressure(physics, keys)) return DRIVE_BY_STATE;
  if (formulas_given(&keys->totals)) return DRIVE_BY_RESERVOIR;
  if (keys->type == BOUNDARY_OUTFLOW)
    return can_feed_a_flow(state) ? DRIVE_BY_RESERVOIR : DRIVE_BY_PRESSURE;
  return keys->type == BOUNDARY_INFLOW && !gives_velocity(physics, keys) &&
                 (keys->direction.count > 0 || starts_at_rest(physics, state->settings))
             ? DRIVE_BY_PRESSURE
             : DRIVE_BY_STATE;
}

bool boundary_uses_time(const BoundaryKeys *keys) {
  return formulas_use(&keys->values, ON_TIME) ||
         (keys->wall_flux && formula_uses(keys->wall_flux, ON_TIME));
}
