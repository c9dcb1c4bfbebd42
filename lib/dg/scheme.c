#include "dg/scheme.h"

#include <string.h>

#include "dg/nodal.h"

static bool build(Scheme *scheme, Error *error) {
  const State *state = scheme->state;
  const Space *space = state->space;
  Pool *pool = &scheme->pool;
  scheme->traces =
      POOL_TAKE(pool, Vec, (size_t)space->batches * space->sides * state_face_width(state));
  scheme->diffused = POOL_TAKE(pool, Vec, state_nodal_size(state));
  for (int k = 0; k < SCRATCH_ARRAYS; k++)
    scheme->scratch[k] = POOL_TAKE(pool, Vec, state_nodal_size(state));
  return face_values_allocate(&scheme->faces, state, pool, error) &&
         boundaries_create(&scheme->boundaries, state, pool, error) &&
         source_create(&scheme->source, state, pool, error) &&
         viscous_set_create(&scheme->set, state, pool, error) &&
         diffusion_create(&scheme->diffusion, &scheme->set, &scheme->boundaries, pool, error) &&
         boundaries_set_time(&scheme->boundaries, state->ledger.time, error) &&
         source_set_time(&scheme->source, state->ledger.time, error);
}

Scheme *scheme_create(State *state, Error *error) {
  Scheme *scheme = POOL_NEW(Scheme, error);
  if (!scheme) return NULL;
  scheme->state = state;
  if (build(scheme, error)) return scheme;
  scheme_destroy(scheme);
  return NULL;
}

void scheme_destroy(Scheme *scheme) {
  if (scheme) pool_release(&scheme->pool);
}

void scheme_trace_solution(Scheme *scheme) {
  if (!scheme->traces_are_current)
    take_traces(scheme->state, NULL, scheme->state->u, scheme->traces);
  scheme->traces_are_current = true;
}

void clear_viscous_faces(const State *state, const FaceValues *faces) {
  if (state->physics.epsilon == 0) return; /* nothing ever writes them */
  const size_t bytes = (size_t)state->space->face_batches * state_face_width(state) * sizeof(Vec);
  memset(faces->viscous_flux, 0, bytes);
  memset(faces->diffused, 0, bytes);
  if (state->physics.equations->energy) memset(faces->work, 0, bytes / state->physics.fields);
}

void scheme_select_model(Scheme *scheme, Vec *const model[MAX_PROCESSES]) {
  if (viscous_set_select(&scheme->set, model)) clear_viscous_faces(scheme->state, &scheme->faces);
}

void scheme_convective_faces(const Scheme *scheme, double step_size, const FaceValues *faces,
                             bool with_states) {
  convective_fluxes(&(FaceSweep){scheme->state, &scheme->boundaries, scheme->traces, step_size,
                                 faces->flux, with_states ? faces->state : NULL, NULL});
}

static DiffusionTerm term_of(const Scheme *scheme, int process, const FaceValues *faces) {
  return (DiffusionTerm){.diffusion = &scheme->diffusion,
                         .process = process,
                         .p = process_components(scheme->state, process, scheme->diffused),
                         .faces = faces};
}

void scheme_viscous_faces(const Scheme *scheme, const Vec *u, const FaceValues *faces) {
  const State *state = scheme->state;
  nodal_diffused(state, &scheme->set.cells, u, scheme->diffused, NULL);
  for (int p = 0; p < state->physics.process_count; p++) {
    const DiffusionTerm term = term_of(scheme, p, faces);
    diffusion_face_values(&term);
  }
}

void scheme_viscous_rate(const Scheme *scheme, const Vec *u, const FaceValues *faces, Vec *rate,
                         Vec *const *flux) {
  const State *state = scheme->state;
  nodal_diffused(state, &scheme->set.cells, u, scheme->diffused, NULL);
  nodal_combine(state, &scheme->set.cells, rate, NULL, 0);
  for (int p = 0; p < state->physics.process_count; p++) {
    const DiffusionTerm term = term_of(scheme, p, faces);
    Divergence into = {.weight = 1,
                       .rate = process_components(state, p, rate),
                       .with_work = state->physics.process[p].works};
    for (int d = 0; flux && d < state->space->dim; d++)
      into.flux[d] = process_components(state, p, flux[d]);
    diffusion_divergence(&term, &into);
  }
}
