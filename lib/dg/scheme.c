#include "dg/scheme.h"

#include <string.h>

#include "dg/nodal.h"

static bool build(Scheme *scheme, Error *error) {
  const State *state = scheme->state;
  const Space *space = state->space;
  Pool *pool = &scheme->pool;
  scheme->traces = POOL_TAKE(
      pool, Vec, (size_t)space->batches_with_ghosts * space->sides * state_face_width(state));
  scheme->diffused =
      POOL_RESERVE(pool, Vec, (size_t)space->batches_with_ghosts * state_cell_width(state));
  const size_t nodal = state_nodal_size(state), faces = state_face_size(state);
  for (int k = 0; k < SCRATCH_ARRAYS; k++)
    scheme->scratch[k] =
        POOL_RESERVE(pool, Vec, k == SCRATCH_ARRAYS - 1 && faces > nodal ? faces : nodal);
  scheme->faces.state = scheme->scratch[SCRATCH_ARRAYS - 1];
  return face_fluxes_allocate(&scheme->faces, state, pool, error) &&
         boundaries_create(&scheme->boundaries, state, pool, error) &&
         source_create(&scheme->source, state, pool, error) &&
         limiter_create(&scheme->limiter, state, scheme->diffused, pool, error) &&
         viscous_set_create(&scheme->set, state, pool, error) &&
         diffusion_create(&scheme->diffusion, &scheme->set, &scheme->boundaries, scheme->traces,
                          pool, error);
}

Scheme *scheme_create(State *state, Error *error) {
  Scheme *scheme = POOL_NEW(Scheme, error);
  if (!scheme) return NULL;
  scheme->state = state;
  if (ranks_agree(mesh_ranks(state->mesh), build(scheme, error), error) &&
      boundaries_set_time(&scheme->boundaries, state->ledger.time, error) &&
      source_set_time(&scheme->source, state->ledger.time, error))
    return scheme;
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

void clear_viscous_faces(const State *state, const BatchList *list, const FaceValues *faces) {
  const size_t width = state_face_width(state), points = state->space->points;
  for (int item = 0; item < list->count; item++) {
    const size_t batch = list->batch[item];
    memset(&faces->viscous_flux[batch * width], 0, width * sizeof(Vec));
    memset(&faces->diffused[batch * width], 0, width * sizeof(Vec));
    if (state->physics.equations->energy)
      memset(&faces->work[batch * points], 0, points * sizeof(Vec));
  }
}

void scheme_select_model(Scheme *scheme, Vec *const model[MAX_PROCESSES]) {
  if (viscous_set_is_for(&scheme->set, model)) return;
  clear_viscous_faces(scheme->state, &scheme->set.faces, &scheme->faces);
  viscous_set_select(&scheme->set, model);
}

void scheme_convective_faces(const Scheme *scheme, double step_size, const FaceValues *faces,
                             bool with_states) {
  convective_fluxes(&(FaceSweep){scheme->state, &scheme->boundaries, scheme->traces, step_size,
                                 faces->flux, with_states ? faces->state : NULL, NULL});
}

static DiffusionTerm term_of(const Scheme *scheme, int process, Vec *diffused,
                             const FaceValues *faces) {
  return (DiffusionTerm){.diffusion = &scheme->diffusion,
                         .process = process,
                         .p = process_components(scheme->state, process, diffused),
                         .faces = faces};
}

static void find_face_values(const Scheme *scheme, Vec *diffused, const FaceValues *faces) {
  for (int p = 0; p < scheme->state->physics.process_count; p++) {
    const DiffusionTerm term = term_of(scheme, p, diffused, faces);
    if (scheme->state->physics.process[p].coefficient != 0) diffusion_face_values(&term);
  }
}

static void add_divergence(const Scheme *scheme, Vec *diffused, const FaceValues *faces,
                           double weight, Vec *rate, Vec *const *flux) {
  const State *state = scheme->state;
  for (int p = 0; p < state->physics.process_count; p++) {
    if (state->physics.process[p].coefficient == 0) continue;
    const DiffusionTerm term = term_of(scheme, p, diffused, faces);
    Divergence into = {.weight = weight,
                       .rate = process_components(state, p, rate),
                       .with_work = state->physics.process[p].works};
    for (int d = 0; flux && d < state->space->dim; d++)
      into.flux[d] = process_components(state, p, flux[d]);
    diffusion_divergence(&term, &into);
  }
}

void scheme_viscous_faces(const Scheme *scheme, const Vec *u, const FaceValues *faces) {
  nodal_diffused(scheme->state, &scheme->set.cells, u, scheme->diffused, NULL);
  find_face_values(scheme, scheme->diffused, faces);
}

void scheme_viscous_rate(const Scheme *scheme, const FaceValues *faces, Vec *rate,
                         Vec *const *flux) {
  nodal_combine(scheme->state, &scheme->set.cells, rate, NULL, 0);
  add_divergence(scheme, scheme->diffused, faces, 1, rate, flux);
}

void scheme_add_diffusion(const Scheme *scheme, Vec *diffused, double weight, Vec *rate,
                          Vec *const *flux) {
  find_face_values(scheme, diffused, &scheme->faces);
  add_divergence(scheme, diffused, &scheme->faces, weight, rate, flux);
}
