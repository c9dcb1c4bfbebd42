#include "state/state.h"

#include <string.h>

#include "base/parallel.h"
#include "equations/systems.h"
#include "space/build.h"

bool state_create(State *state, Case *settings, Mesh *mesh, Error *error) {
  *state = (State){.settings = settings, .mesh = mesh};
  return physics_create(&state->physics, settings, mesh->dim, &state->pool, error);
}

void state_release(State *state) {
  state_deallocate(state);
  mesh_destroy(state->mesh);
  case_destroy(state->settings);
  pool_release(&state->pool);
}

void state_deallocate(State *state) {
  space_destroy(state->space);
  state->space = NULL;
  pool_release(&state->arrays);
}

bool state_allocate(State *state, const CellClass *class_of, Error *error) {
  state_deallocate(state);
  state->space = space_create(state->mesh, state->settings->scheme.degree, class_of, error);
  if (!state->space) return false;
  Pool *pool = &state->arrays;
  state->u = POOL_TAKE(pool, Vec, state_nodal_size(state));
  state->previous = POOL_TAKE(pool, Vec, state_nodal_size(state));
  for (int p = 0; p < MAX_PROCESSES; p++) {
    state->model[p] = POOL_TAKE(pool, Vec, state->space->batches);
    state->last_model[p] = POOL_TAKE(pool, Vec, state->space->batches);
  }
  return pool_check(pool, error);
}

bool state_switches_heat_apart(const State *state) {
  return state->physics.process_count > 1 && state->settings->adapt.heat == HEAT_SEPARATE;
}

static void copy_previous(const void *arguments, int begin, int end) {
  const State *state = arguments;
  const size_t width = state_cell_width(state);
  memcpy(&state->u[begin * width], &state->previous[begin * width],
         (end - begin) * width * sizeof(Vec));
}

void state_keep_as_previous(State *state) {
  state_retire_solution(state);
  PARALLEL(state->space->batches, (Task){copy_previous, state, state_cell_width(state)});
}

void state_retire_solution(State *state) {
  Vec *spare = state->previous;
  state->previous = state->u;
  state->u = spare;
  for (int p = 0; p < MAX_PROCESSES; p++)
    memcpy(state->last_model[p], state->model[p], state->space->batches * sizeof(Vec));
}

void state_set_model(State *state, double model) {
  for (int p = 0; p < MAX_PROCESSES; p++)
    for (int b = 0; b < state->space->batches; b++) state->model[p][b] = vec_of(model);
}

double state_viscous_cells(const State *state) {
  const Space *space = state->space;
  const int last = state->physics.process_count - 1;
  Vec count = vec_of(0);
  for (int b = 0; b < space->batches; b++)
    count += vec_where(vec_positive(state->model[0][b] + state->model[last][b]) &
                           space_real_lanes(space, b),
                       vec_of(1));
  return lanes_sum(count);
}

double state_viscous_share(const State *state) {
  double cells = state_viscous_cells(state);
  ranks_add(mesh_ranks(state->mesh), &cells, 1);
  return cells / (double)mesh_cell_total(state->mesh);
}

Scales state_scales(const State *state) {
  const Case *settings = state->settings;
  return physics_scales(&state->physics,
                        given_or(settings->adapt.reference_density, state->reference.density),
                        given_or(settings->adapt.reference_speed, state->reference.speed),
                        given_or(settings->adapt.reference_length, state->reference.length));
}

Scales state_flow_scales(const State *state) {
  const Physics *physics = &state->physics;
  const double z = isnan(state->settings->adapt.reference_speed) ? slowness_of_flow(physics) : 1;
  Scales scales = state_scales(state);
  scales.speed *= z;
  scales.viscosity *= z;
  scales.entropy *= z * z;
  for (int f = 0; f < physics->fields; f++)
    if (field_is_component(physics->equations, physics->dim, f)) scales.field[f] *= z;
  return scales;
}
