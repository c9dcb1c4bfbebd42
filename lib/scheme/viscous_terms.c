#include "scheme/viscous_terms.h"

#include "state/nodal.h"

static DiffusionTerm term_of(const Scheme *scheme, int process, Vec *diffused,
                             const FaceValues *faces) {
  return (DiffusionTerm){.diffusion = &scheme->diffusion,
                         .process = process,
                         .p = process_components(scheme->state, process, diffused),
                         .faces = faces};
}

Task viscous_prepare(const Scheme *scheme, const Vec *diffused, Task make) {
  if (!scheme->state->physics.diffusion_varies) return make;
  PARALLEL(scheme->set.cells.count, make);
  viscous_set_weigh(&scheme->set, diffused);
  return NO_TASK;
}

void viscous_faces(const Scheme *scheme, Vec *diffused, const FaceValues *faces, Task make) {
  make = viscous_prepare(scheme, diffused, make);
  for (int p = 0; p < scheme->state->physics.process_count; p++) {
    if (scheme->state->physics.process[p].coefficient == 0) continue;
    const DiffusionTerm term = term_of(scheme, p, diffused, faces);
    diffusion_face_values(&term, make);
    make = NO_TASK;
  }
}

void viscous_faces_of_solution(const Scheme *scheme, const Vec *u, Vec *diffused,
                               const FaceValues *faces) {
  const DiffusedSweep sweep = {
      .state = scheme->state, .list = &scheme->set.cells, .u = u, .diffused = diffused};
  viscous_faces(scheme, diffused, faces, diffused_task(&sweep));
}

void viscous_faces_within(const Scheme *scheme, Batches part, const Vec *u, Vec *diffused) {
  Scheme narrowed = *scheme;
  narrowed.set.cells = part.cells;
  narrowed.set.faces = part.faces;
  narrowed.diffusion.set = &narrowed.set;
  viscous_faces_of_solution(&narrowed, u, diffused, &scheme->viscous_faces);
}

static void add_divergence(const void *arguments, int begin, int end) {
  const ViscousSweep *sweep = arguments;
  const State *state = sweep->scheme->state;
  for (int p = 0; p < state->physics.process_count && begin < end; p++) {
    if (state->physics.process[p].coefficient == 0) continue;
    const DiffusionTerm term = term_of(sweep->scheme, p, sweep->diffused, sweep->faces);
    Divergence into = {.term = &term,
                       .weight = sweep->weight,
                       .rate = process_components(state, p, sweep->rate),
                       .with_work = state->physics.process[p].works};
    into.rate.first_batch = sweep->first_batch;
    for (int d = 0; sweep->flux && d < state->space->dim; d++)
      into.flux[d] = process_components(state, p, sweep->flux[d]);
    task_run(divergence_task(&into), begin, end);
  }
}

Task viscous_task(const ViscousSweep *sweep) {
  return (Task){add_divergence, sweep, state_cell_width(sweep->scheme->state)};
}

void add_viscous_terms(const Scheme *scheme, Vec *diffused, double weight, Vec *rate,
                       Vec *const *flux) {
  viscous_faces(scheme, diffused, &scheme->viscous_faces, NO_TASK);
  PARALLEL(scheme->set.cells.count, viscous_task(&(ViscousSweep){.scheme = scheme,
                                                                 .diffused = diffused,
                                                                 .faces = &scheme->viscous_faces,
                                                                 .weight = weight,
                                                                 .rate = rate,
                                                                 .flux = flux}));
}
