#include "scheme/film.h"

#include "dg/data.h"
#include "equations/quantities.h"
#include "state/kernel.h"

/* The values of the first field at the nodes that are nearest to the film, on each side. */
typedef struct {
  double below, above; /* infinite if there is none */
} Gap;

static Gap gap_around(const State *state, double film) {
  const Spec spec = state_spec(state);
  double largest[] = {-HUGE_VAL, -HUGE_VAL};
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int node = 0; node < spec.nodes; node++) {
      const double value = cell_entry(state->space, state->u, state_cell_width(state), cell, node);
      if (value < film)
        largest[0] = fmax(largest[0], value);
      else
        largest[1] = fmax(largest[1], -value);
    }
  ranks_max(mesh_ranks(state->mesh), largest, 2);
  return (Gap){largest[0], -largest[1]};
}

/* A bed that starts dry takes its scales from the water that will flow in or, if only a source
 * wets it, from its length. */
static void scale_dry_start(State *state) {
  const double entering = deepest_boundary_data(state);
  if (state->reference.density > THINNEST_FILM * entering) return;
  state->reference.density = entering > 0 ? entering : state->reference.length;
  const Fields still = {{vec_of(state->reference.density)}};
  state->reference.speed = physics_fastest_wave(&state->physics, still)[0];
}

/* The data has its film as soon as the state has the scales. */
static bool wet_dry_bed(State *state, FieldsAt *fields_at, void *context, Error *error) {
  scale_dry_start(state);
  return isinf(gap_around(state, THINNEST_FILM * state->reference.density).below) ||
         project_fields(state, fields_at, context, error);
}

typedef struct {
  const Physics *physics;
  FieldsAt *fields_at;
  void *context;
  double largest[MAX_FIELDS]; /* of each primitive variable */
} FilledGas;

static void find_largest(const State *state, double largest[MAX_FIELDS]) {
  const Spec spec = state_spec(state);
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int node = 0; node < spec.nodes; node++) {
      Fields u = {0};
      for (int f = 0; f < spec.fields; f++)
        u.f[f] = vec_of(cell_entry(state->space, state->u, state_cell_width(state), cell,
                                   f * spec.nodes + node));
      if (!mask_any(physics_admits(&state->physics, u))) continue;
      const Fields w = primitive_state(spec.equations, &state->physics, spec.dim, u);
      for (int f = 0; f < spec.fields; f++) largest[f] = fmax(largest[f], w.f[f][0]);
    }
  ranks_max(mesh_ranks(state->mesh), largest, MAX_FIELDS);
}

/* Raises the density and the pressure where the first is too low, and keeps the velocity. */
static bool filled_fields(void *context, Point at, double *fields, Error *error) {
  const FilledGas *gas = context;
  const Physics *physics = gas->physics;
  const Equations *equations = physics->equations;
  if (!gas->fields_at(gas->context, at, fields, error)) return false;
  if (fields[0] >= THINNEST_FILM * gas->largest[0]) return true;
  Fields w =
      primitive_state(equations, physics, physics->dim, fields_in_all_lanes(physics, fields));
  for (int f = 0; f < physics->fields; f++)
    if (!field_is_component(equations, physics->dim, f))
      w.f[f] = vec_max(w.f[f], vec_of(THINNEST_FILM * gas->largest[f]));
  const Fields u = conserved_state(equations, physics, physics->dim, w);
  for (int f = 0; f < physics->fields; f++) fields[f] = u.f[f][0];
  return true;
}

/* Only a jump needs it. A gas that thins out gradually, as an atmosphere does, is left alone. */
static bool fill_vacuum(State *state, FieldsAt *fields_at, void *context, Error *error) {
  const Gap gap = gap_around(state, THINNEST_FILM * state->reference.density);
  if (isinf(gap.below) || gap.below >= THINNEST_FILM * gap.above) return true;
  FilledGas gas = {.physics = &state->physics, .fields_at = fields_at, .context = context};
  find_largest(state, gas.largest);
  return project_fields(state, filled_fields, &gas, error);
}

bool add_film(State *state, FieldsAt *fields_at, void *context, Error *error) {
  if (quantity_is(&state->physics, 0, MAY_BE_DRY))
    return wet_dry_bed(state, fields_at, context, error);
  return !state->physics.equations->motion || fill_vacuum(state, fields_at, context, error);
}
