#include "state/state.h"

#include <string.h>

#include "base/parallel.h"
#include "check/footprint.h"
#include "dg/data.h"
#include "equations/systems.h"
#include "space/build.h"
#include "state/averages.h"

static bool check_scheme(const State *state, Error *error) {
  const Case *settings = state->settings;
  if (settings->scheme.diffusion == DIFFUSION_LDG && state->mesh->dim != 1)
    return case_refuse(settings, "scheme.diffusion", error, "ldg is for 1D; use ip");
  if (settings->scheme.stepper == STEPPER_SSP2 && settings->scheme.degree > 1)
    return case_refuse(settings, "scheme.stepper", error,
                       "ssp2 is unstable above degree 1; use ssp3");
  return true;
}

static bool check_moment_centre(const State *state, Error *error) {
  static const char *const wanted[MAX_DIM] = {"an interval takes one number",
                                              "give its x and y, as in 0.25, 0",
                                              "give its x, y and z, as in 0.25, 0, 0"};
  const int given = state->settings->output.moment_centre.count, dim = state->mesh->dim;
  return given == 0 || given == dim ||
         case_refuse(state->settings, "output.moment_centre", error, "%s", wanted[dim - 1]);
}

static bool check_rotation(const State *state, Error *error) {
  return !mesh_roots(state->mesh)->rotation || state->physics.equations->motion ||
         case_refuse(state->settings, "mesh.periodic", error,
                     "it joins boundaries by a rotation, under which the %s equations change; mesh "
                     "the whole ring",
                     state->physics.equations->name);
}

State *state_create(Case *settings, Mesh *mesh, Error *error) {
  State *state = POOL_NEW(State, error);
  if (!state) {
    case_destroy(settings);
    mesh_destroy(mesh);
    return NULL;
  }
  state->settings = settings;
  state->mesh = mesh;
  if (physics_create(&state->physics, settings, mesh->dim, &state->pool, error) &&
      check_scheme(state, error) && check_moment_centre(state, error) &&
      check_rotation(state, error) && data_check(state, error))
    return state;
  state_destroy(state);
  return NULL;
}

void state_destroy(State *state) {
  if (!state) return;
  state_deallocate(state);
  mesh_destroy(state->mesh);
  case_destroy(state->settings);
  pool_release(&state->pool);
}

bool viscous_faces_allocate(FaceValues *faces, const State *state, Pool *pool, Error *error) {
  const size_t size = state_face_size(state);
  faces->viscous_flux = POOL_TAKE(pool, Vec, size);
  faces->diffused = POOL_TAKE(pool, Vec, size);
  faces->work = POOL_TAKE(pool, Vec, size / state->physics.fields);
  return pool_check(pool, error);
}

void state_deallocate(State *state) {
  space_destroy(state->space);
  state->space = NULL;
  pool_release(&state->arrays);
}

/* A step can use it for nodal values too. */
static size_t face_state_room(const State *state) {
  const size_t nodal = state_nodal_size(state), faces = state_face_size(state);
  return nodal > faces ? nodal : faces;
}

bool state_allocate(State *state, Error *error) {
  state_deallocate(state);
  state->has_mean = state->viscous_faces_are_set = false;
  if (!footprint_check_share(state->mesh, state->settings->scheme.degree, error)) return false;
  state->space = space_create(state->mesh, state->settings->scheme.degree, error);
  if (!state->space) return false;
  Pool *pool = &state->arrays;
  const size_t batches = state->space->batches;
  state->u = POOL_TAKE(pool, Vec, state_nodal_size(state));
  state->previous = POOL_TAKE(pool, Vec, state_nodal_size(state));
  state->mean_diffused = POOL_RESERVE(pool, Vec, state_nodal_size(state));
  state->mean_lanes = POOL_TAKE(pool, LaneSet, batches);
  for (int p = 0; p < MAX_PROCESSES; p++) {
    state->model[p] = POOL_TAKE(pool, Vec, batches);
    state->last_model[p] = POOL_TAKE(pool, Vec, batches);
  }
  state->rates = POOL_TAKE(pool, Vec, RATE_COUNT * batches);
  state->flags = POOL_TAKE(pool, Vec, batches);
  state->difference =
      POOL_RESERVE(pool, Vec, state->physics.quantity_count * batches * state->space->nodes);
  state->averages = case_asks_for_averages(state->settings)
                        ? POOL_RESERVE(pool, Vec, batches * average_width(state))
                        : NULL;
  state->sampled =
      isnan(state->settings->time.steady) ? NULL : POOL_TAKE(pool, Vec, state_nodal_size(state));
  state->faces.state = POOL_RESERVE(pool, Vec, face_state_room(state));
  state->faces.flux = POOL_RESERVE(pool, Vec, state_face_size(state));
  return viscous_faces_allocate(&state->faces, state, pool, error);
}

bool state_require(const State *state, Phase needed, Error *error) {
  static const char *const brings[] = {[PHASE_SOLUTION] = "solution",
                                       [PHASE_RECONSTRUCTED] = "reconstruction",
                                       [PHASE_ESTIMATED] = "indicators",
                                       [PHASE_MARKED] = "marks"};
  static const char *const next_tool[] = {[PHASE_MESH] = "dyma-init",
                                          [PHASE_SOLUTION] = "dyma-reconstruct",
                                          [PHASE_RECONSTRUCTED] = "dyma-estimate",
                                          [PHASE_ESTIMATED] = "dyma-mark"};
  if (needed == PHASE_MESH || state_holds(state, needed)) return true;
  if (state->phase == PHASE_DIFFERENCE)
    return refuse(error, "this is a difference from dyma-compare, which can only be shown, by "
                         "dyma-table or dyma-plot");
  if (state->phase == PHASE_MESH)
    return refuse(error, "the state holds a mesh but no solution; run dyma-init first");
  char tools[128] = "";
  for (size_t phase = state->phase, used = 0; phase < needed; phase++)
    used += snprintf(tools + used, sizeof tools - used, "%s%s", used ? " and then " : "",
                     next_tool[phase]);
  return refuse(error, "the state holds no %s; run %s first", brings[needed], tools);
}

bool state_switches_heat_apart(const State *state) {
  return state->physics.process_count > 1 && state->settings->adapt.heat == HEAT_SEPARATE;
}

void state_void_reconstruction(State *state, Arena *arena) {
  state->phase = PHASE_SOLUTION;
  arena_add(arena, state->faces.state, face_state_room(state));
  arena_add(arena, state->faces.flux, state_face_size(state));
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

static double given_or(double given, double otherwise) { return isnan(given) ? otherwise : given; }

Scales state_scales(const State *state) {
  const Case *settings = state->settings;
  const Ledger *ledger = &state->ledger;
  return physics_scales(&state->physics,
                        given_or(settings->adapt.reference_density, ledger->reference_density),
                        given_or(settings->adapt.reference_speed, ledger->reference_speed),
                        given_or(settings->adapt.reference_length, ledger->reference_length));
}
