#include "dg/scheme.h"

#include <string.h>

#include "space/nodal.h"

static bool build(Scheme *scheme, Error *error) {
  const State *state = scheme->state;
  const Space *space = state->space;
  Pool *pool = &scheme->pool;
  scheme->traces = POOL_TAKE(
      pool, Vec, (size_t)space->batches_with_ghosts * space->sides * state_face_width(state));
  scheme->diffused =
      POOL_RESERVE(pool, Vec, (size_t)space->batches_with_ghosts * state_cell_width(state));
  for (int k = 0; k < SCRATCH_ARRAYS; k++)
    scheme->scratch[k] = POOL_RESERVE(pool, Vec, state_scratch_size(state));
  scheme->faces.flux = scheme->scratch[SCRATCH_FACE_FLUX];
  scheme->faces.state = scheme->scratch[SCRATCH_FACE_STATE];
  return viscous_faces_allocate(&scheme->faces, state, pool, error) &&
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
    if (state->physics.equations->energy)
      memset(&faces->work[batch * points], 0, points * sizeof(Vec));
  }
}

void clear_viscous_faces(const State *state, const BatchList *list, const FaceValues *faces) {
  PARALLEL(list->count,
           {clear_face_batches, &(FaceClearing){state, list, faces}, state_face_width(state)});
}

void scheme_select_model(Scheme *scheme, Vec *const model[MAX_PROCESSES]) {
  if (viscous_set_is_for(&scheme->set, model)) return;
  clear_viscous_faces(scheme->state, &scheme->set.faces, &scheme->faces);
  viscous_set_select(&scheme->set, model);
}

void scheme_convective_faces(const Scheme *scheme, double step_size, Vec *flux, Vec *face_state) {
  convective_fluxes(&(FaceSweep){scheme->state, &scheme->boundaries, scheme->traces, step_size,
                                 flux, face_state, NULL});
}

static DiffusionTerm term_of(const Scheme *scheme, int process, Vec *diffused,
                             const FaceValues *faces) {
  return (DiffusionTerm){.diffusion = &scheme->diffusion,
                         .process = process,
                         .p = process_components(scheme->state, process, diffused),
                         .faces = faces};
}

void scheme_diffusive_faces(const Scheme *scheme, Vec *diffused, const FaceValues *faces,
                            Task before) {
  for (int p = 0; p < scheme->state->physics.process_count; p++) {
    if (scheme->state->physics.process[p].coefficient == 0) continue;
    const DiffusionTerm term = term_of(scheme, p, diffused, faces);
    diffusion_face_values(&term, before);
    before = NO_TASK;
  }
}

void scheme_viscous_faces(const Scheme *scheme, const Vec *u, const FaceValues *faces) {
  scheme_diffusive_faces(scheme, scheme->diffused, faces,
                         diffused_task(&(DiffusedSweep){scheme->state, &scheme->set.cells, u,
                                                        scheme->diffused, NULL}));
}

static void add_divergence(const void *arguments, int begin, int end) {
  const ViscousSweep *sweep = arguments;
  const State *state = sweep->scheme->state;
  for (int p = 0; p < state->physics.process_count; p++) {
    if (state->physics.process[p].coefficient == 0) continue;
    const DiffusionTerm term = term_of(sweep->scheme, p, sweep->diffused, sweep->faces);
    Divergence into = {&term, sweep->weight, process_components(state, p, sweep->rate),
                       .with_work = state->physics.process[p].works};
    for (int d = 0; sweep->flux && d < state->space->dim; d++)
      into.flux[d] = process_components(state, p, sweep->flux[d]);
    task_run(divergence_task(&into), begin, end);
  }
}

Task viscous_task(const ViscousSweep *sweep) {
  return (Task){add_divergence, sweep, state_cell_width(sweep->scheme->state)};
}

void scheme_viscous_rate(const Scheme *scheme, const FaceValues *faces, Vec *rate,
                         Vec *const *flux) {
  PARALLEL(scheme->set.cells.count, CLEARING(scheme->state, &scheme->set.cells, rate),
           viscous_task(&(ViscousSweep){scheme, scheme->diffused, faces, 1, rate, flux}));
}

void scheme_add_diffusion(const Scheme *scheme, Vec *diffused, double weight, Vec *rate,
                          Vec *const *flux) {
  scheme_diffusive_faces(scheme, diffused, &scheme->faces, NO_TASK);
  PARALLEL(scheme->set.cells.count,
           viscous_task(&(ViscousSweep){scheme, diffused, &scheme->faces, weight, rate, flux}));
}
