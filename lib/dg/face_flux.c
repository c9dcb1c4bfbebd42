#include "dg/face_flux.h"

void fill_outer_states(const Boundaries *boundaries, int batch, const Vec *inner, Vec *outer) {
  const Physics *physics = &boundaries->state->physics;
  const Space *space = boundaries->state->space;
  const Spec spec = state_spec(boundaries->state);
  const FaceBatch *faces = &space->face_batch[batch];
  const BoundaryPoint *points = batch_boundary_points(boundaries, batch);
  for (int i = 0; i < spec.points; i++) {
    Fields beyond = points[i].data.u;
    if (spec.equations->outer_state)
      beyond = spec.equations->outer_state(
          physics, spec.dim, load_fields(spec, inner, spec.points, i), &points[i].data,
          direction_of(space->dim, face_geometry(faces, i)->normal));
    store_fields(spec, outer, spec.points, i, beyond);
  }
}

void impose_boundary_values(const Boundaries *boundaries, int batch, Vec *face_state) {
  const Spec spec = state_spec(boundaries->state);
  for (int i = 0; i < spec.points; i++)
    store_fields(
        spec, face_state, spec.points, i,
        with_boundary_values(boundaries, batch, i, load_fields(spec, face_state, spec.points, i)));
}

void face_fluxes(const FaceSweep *sweep) {
  const Space *space = sweep->state->space;
  sweep_listed_faces(space, space->ghosts, sweep->batches, sweep->traces,
                     state_face_width(sweep->state), face_flux_task(sweep));
}
