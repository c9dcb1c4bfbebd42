#include "estimate/reconstruct.h"

#include <string.h>

#include "scheme/viscous_terms.h"

/* A step can use it for nodal values too. */
static size_t face_state_room(const State *state) {
  const size_t nodal = state_nodal_size(state), faces = state_face_size(state);
  return nodal > faces ? nodal : faces;
}

bool reconstruction_allocate(Reconstruction *reconstruction, State *state, Error *error) {
  Pool *pool = &state->arrays;
  *reconstruction =
      (Reconstruction){.faces = {.state = POOL_RESERVE(pool, Vec, face_state_room(state)),
                                 .flux = POOL_RESERVE(pool, Vec, state_face_size(state))},
                       .written.batch = POOL_RESERVE(pool, int, state->space->face_batches)};
  return viscous_faces_allocate(&reconstruction->faces, state, pool, error);
}

void reconstruction_expect_values(Reconstruction *reconstruction, const State *state) {
  reconstruction->written.count = state->space->face_batches;
  for (int b = 0; b < state->space->face_batches; b++) reconstruction->written.batch[b] = b;
}

Arena arena_with_reconstruction(const Scheme *scheme, const Reconstruction *reconstruction) {
  Arena arena = scheme->arena;
  arena_add(&arena, reconstruction->faces.state, face_state_room(scheme->state));
  arena_add(&arena, reconstruction->faces.flux, state_face_size(scheme->state));
  return arena;
}

bool reconstruct(Scheme *scheme, Reconstruction *reconstruction, Error *error) {
  const State *state = scheme->state;
  const FaceValues *faces = &reconstruction->faces;
  if (!boundaries_set_time(&scheme->boundaries, state->time, error)) return false;
  scheme_select_model(scheme, state->last_model);
  scheme_trace_solution(scheme);
  Arena arena = scheme->arena;
  scheme_sense_shocks(scheme, arena, state->u);
  scheme_convection(scheme, arena, whole_array(state->u), state->step_size,
                    (Convection){.face_flux = faces->flux, .face_state = faces->state});
  take_admissible_traces(&scheme->limiter, &scheme_sensor(scheme)->troubled, state->u,
                         scheme->traces);
  BatchList *written = &reconstruction->written;
  clear_viscous_faces(state, written, faces);
  viscous_faces_of_solution(scheme, state->u, arena_take(&arena, state_nodal_size(state)), faces);
  take_admissible_traces(&scheme->limiter, &scheme->set.cells, state->u, scheme->traces);
  written->count = scheme->set.faces.count;
  memcpy(written->batch, scheme->set.faces.batch, written->count * sizeof(int));
  return true;
}
