#include "scheme/scheme.h"

#include <string.h>

#include "dg/stiffness.h"

/* The deepest scope is an implicit solve, with the rates of all solves and its own vectors. Memory
 * that no scope reaches is never touched, and so costs nothing. */
static size_t arena_size(const State *state) {
  enum { WHOLE_ARRAYS = 7, NUMBERS_PER_CELL = 8 };
  const Space *space = state->space;
  const size_t nodal = state_nodal_size(state), faces = state_face_size(state);
  const size_t per_cell = space->nodes + NUMBERS_PER_CELL;
  const size_t per_ghost = (size_t)space->sides * state_face_width(state) + NUMBERS_PER_CELL;
  const size_t outer_nodes = limiter_captures_shocks(state)
                                 ? (size_t)space->batches * space->sides * state_face_width(state)
                                 : 0;
  return (WHOLE_ARRAYS + state->physics.diffusion_varies) * nodal +
         2 * (faces > nodal ? faces : nodal) + outer_nodes + per_cell * space->batches +
         per_ghost * (space->batches_with_ghosts - space->batches);
}

static bool build(Scheme *scheme, Error *error) {
  const State *state = scheme->state;
  const Space *space = state->space;
  Pool *pool = &scheme->pool;
  scheme->traces = POOL_TAKE(
      pool, Vec, (size_t)space->batches_with_ghosts * space->sides * state_face_width(state));
  arena_add(&scheme->arena, POOL_RESERVE(pool, Vec, arena_size(state)), arena_size(state));
  return viscous_faces_allocate(&scheme->viscous_faces, state, pool, error) &&
         boundaries_create(&scheme->boundaries, state, pool, error) &&
         source_create(&scheme->source, state, pool, error) &&
         limiter_create(&scheme->limiter, state, pool, error) &&
         viscous_set_create(&scheme->set, state, pool, error) &&
         diffusion_create(&scheme->diffusion, &scheme->set, &scheme->boundaries, scheme->traces,
                          pool, error);
}

Scheme *scheme_create(State *state, Error *error) {
  Scheme *scheme = POOL_NEW(Scheme, error);
  if (!scheme) return NULL;
  scheme->state = state;
  if (ranks_agree(mesh_ranks(state->mesh), build(scheme, error), error) &&
      boundaries_set_time(&scheme->boundaries, state->time, error) &&
      sponge_set_time(&scheme->source.sponge, state->time, error) &&
      (scheme->source.uses_solution ||
       source_evaluate(&scheme->source, whole_array(state->u), state->time, error))) {
    find_unit_stiffness(&scheme->set, &scheme->boundaries, scheme->arena);
    return scheme;
  }
  scheme_destroy(scheme);
  return NULL;
}

void scheme_destroy(Scheme *scheme) {
  if (scheme) pool_release(&scheme->pool);
}

void scheme_trace_solution(Scheme *scheme) {
  if (!scheme->traces_are_current)
    take_admissible_traces(&scheme->limiter, NULL, scheme->state->u, scheme->traces);
  scheme->traces_are_current = true;
}

typedef struct {
  const State *state;
  const BatchList *list;
  const FaceValues *faces;
} FaceClearing;

static void clear_face_batches(const void *arguments, int begin, int end) {
  const FaceClearing *clearing = arguments;
  const State *state = clearing->state;
  const FaceValues *faces = clearing->faces;
  const size_t width = state_face_width(state), points = state->space->points;
  for (int item = begin; item < end; item++) {
    const size_t batch = clearing->list->batch[item];
    memset(&faces->viscous_flux[batch * width], 0, width * sizeof(Vec));
    memset(&faces->diffused[batch * width], 0, width * sizeof(Vec));
    if (physics_has_work(&state->physics))
      memset(&faces->work[batch * points], 0, points * sizeof(Vec));
  }
}

bool viscous_faces_allocate(FaceValues *faces, const State *state, Pool *pool, Error *error) {
  const size_t size = state_face_size(state);
  faces->viscous_flux = POOL_TAKE(pool, Vec, size);
  faces->diffused = POOL_TAKE(pool, Vec, size);
  faces->work = POOL_TAKE(pool, Vec, size / state->physics.fields);
  return pool_check(pool, error);
}

void clear_viscous_faces(const State *state, const BatchList *list, const FaceValues *faces) {
  PARALLEL(list->count,
           {clear_face_batches, &(FaceClearing){state, list, faces}, state_face_width(state)});
}

void scheme_select_model(Scheme *scheme, Vec *const model[MAX_PROCESSES]) {
  if (viscous_set_is_for(&scheme->set, model)) return;
  clear_viscous_faces(scheme->state, &scheme->set.faces, &scheme->viscous_faces);
  viscous_set_select(&scheme->set, model);
}

void scheme_sense_shocks(Scheme *scheme, Arena arena, const Vec *u) {
  if (scheme->limiter.shocks)
    subcells_select(&scheme->limiter.subcells, arena, &scheme->set, u, scheme->traces);
}

static FaceSweep face_sweep(const Scheme *scheme, double step_size, Vec *face_state) {
  return (FaceSweep){.state = scheme->state,
                     .boundaries = &scheme->boundaries,
                     .traces = scheme->traces,
                     .step_size = step_size,
                     .face_state = face_state};
}

void scheme_face_states(const Scheme *scheme, double step_size, Vec *face_state) {
  const FaceSweep sweep = face_sweep(scheme, step_size, face_state);
  face_fluxes(&sweep);
}

void scheme_convection(const Scheme *scheme, Arena arena, Overlay u, double step_size,
                       Convection into) {
  const State *state = scheme->state;
  FaceSweep sweep = face_sweep(scheme, step_size, into.face_state);
  if (scheme_sensor(scheme)->anywhere && !into.faces) {
    if (into.face_state) face_fluxes(&sweep);
    sweep.face_state = NULL;
    if (!into.subcells) into.subcells = arena_take(&arena, state_nodal_size(state));
    subcells_evaluate(&scheme->limiter.subcells, arena, u, scheme->traces, into.subcells);
  }
  if (scheme_sensor(scheme)->anywhere && state->settings->scheme.flux == FLUX_AUTO)
    sweep.damping = scheme_sensor(scheme)->face_damping;
  sweep.batches = into.faces;
  sweep.flux = into.face_flux;
  face_fluxes(&sweep);
}
