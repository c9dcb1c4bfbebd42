#include "estimate/reconstruct.h"

#include <string.h>

#include "scheme/viscous_terms.h"

bool reconstructor_create(Reconstructor *reconstructor, Scheme *scheme, Pool *pool, Error *error) {
  const int batches = scheme->state->space->face_batches;
  *reconstructor = (Reconstructor){scheme, {0, POOL_TAKE(pool, int, batches)}};
  if (!pool_check(pool, error)) return false;
  for (int b = 0; b < batches && scheme->state->viscous_faces_are_set; b++)
    reconstructor->written.batch[reconstructor->written.count++] = b;
  return true;
}

bool reconstruct(Reconstructor *reconstructor, Error *error) {
  Scheme *scheme = reconstructor->scheme;
  State *state = scheme->state;
  if (!boundaries_set_time(&scheme->boundaries, state->ledger.time, error)) return false;
  scheme_select_model(scheme, state->last_model);
  scheme_trace_solution(scheme);
  Arena arena = scheme->arena;
  scheme_sense_shocks(scheme, arena, state->u);
  scheme_convection(scheme, arena, whole_array(state->u), state->ledger.step_size,
                    (Convection){.face_flux = state->faces.flux, .face_state = state->faces.state});
  take_admissible_traces(&scheme->limiter, &scheme_sensor(scheme)->troubled, state->u,
                         scheme->traces);
  BatchList *written = &reconstructor->written;
  clear_viscous_faces(state, written, &state->faces);
  viscous_faces_of_solution(scheme, state->u, arena_take(&arena, state_nodal_size(state)),
                            &state->faces);
  take_admissible_traces(&scheme->limiter, &scheme->set.cells, state->u, scheme->traces);
  written->count = scheme->set.faces.count;
  memcpy(written->batch, scheme->set.faces.batch, written->count * sizeof(int));
  state->viscous_faces_are_set = true;
  state->phase = PHASE_RECONSTRUCTED;
  return true;
}
