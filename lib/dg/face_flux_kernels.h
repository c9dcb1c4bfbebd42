/* The kernel of face_fluxes. */
#pragma once

#include "dg/face_flux.h"
#include "equations/numerical_flux.h"

POINTWISE FaceSolution solve_riemann(Spec spec, const FaceSweep *sweep, Flux flux, Fields left,
                                     Fields right, const FaceGeometry *geometry) {
  const Physics *physics = &sweep->state->physics;
  const Direction n = direction_of(spec.dim, geometry->normal);
  if (flux == FLUX_SLOW && spec.equations->slow_flux)
    return spec.equations->slow_flux(physics, spec.dim, left, right, n);
  if (flux == FLUX_HLLC && spec.equations->hllc)
    return spec.equations->hllc(physics, spec.dim, left, right, n);
  const RiemannProblem problem = riemann_problem(spec.equations, physics, spec.dim, left, right, n);
  if (flux == FLUX_RUSANOV) return flux_rusanov(problem);
  if (flux != FLUX_RICHTMYER) return flux_hll(problem);
  const Fields w = richtmyer_state(problem, sweep->step_size * geometry->inverse_width);
  return (FaceSolution){spec.equations->flux(physics, spec.dim, w, n), w};
}

/* A boundary takes the sharpest upwind flux, whatever the scheme's is: any other would let in data
 * on characteristics that leave. An open one keeps the true impedance in a run in time, so that
 * sound leaves too. */
POINTWISE Flux flux_of_batch(Spec spec, const FaceSweep *sweep, const FaceBatch *faces) {
  const Flux chosen = sweep->state->settings->scheme.flux;
  const Physics *physics = &sweep->state->physics;
  const bool inner = faces->boundary == NONE;
  if (spec.equations->slow_flux && flux_is_slow(physics) &&
      (inner || physics->upwinding.is_stiff != 0 ||
       boundary_is_wall(sweep->boundaries->condition[faces->boundary].keys)))
    return FLUX_SLOW;
  if (!inner) return FLUX_HLLC;
  if (chosen != FLUX_AUTO) return chosen;
  return spec.equations->hllc ? FLUX_HLLC : FLUX_RUSANOV;
}

typedef enum { WANT_FLUX, WANT_STATE } Wanted;

KERNEL void solve_points(Spec spec, const FaceSweep *sweep, Flux flux, Wanted wanted,
                         const FaceBatch *faces, const Vec *const trace[2], Vec *restrict out) {
  for (int i = 0; i < spec.points; i++) {
    const FaceGeometry *geometry = face_geometry(faces, i);
    const FaceSolution face =
        solve_riemann(spec, sweep, flux, load_fields(spec, trace[MINUS], spec.points, i),
                      load_fields(spec, trace[PLUS], spec.points, i), geometry);
    UNROLLED (f, spec.fields)
      out[f * spec.points + i] =
          wanted == WANT_FLUX ? geometry->area * face.flux.f[f] : face.state.f[f];
  }
}

/* Each flux has a loop of its own, which holds only what the wanted part needs. */
KERNEL void solve_faces(Spec spec, const FaceSweep *sweep, Wanted wanted, const FaceBatch *faces,
                        const Vec *const trace[2], Vec *out) {
  const Flux flux = flux_of_batch(spec, sweep, faces);
  if (flux == FLUX_SLOW && spec.equations->slow_flux)
    solve_points(spec, sweep, FLUX_SLOW, wanted, faces, trace, out);
  else if (flux == FLUX_HLLC && spec.equations->hllc)
    solve_points(spec, sweep, FLUX_HLLC, wanted, faces, trace, out);
  else if (flux == FLUX_RICHTMYER)
    solve_points(spec, sweep, FLUX_RICHTMYER, wanted, faces, trace, out);
  else if (flux == FLUX_RUSANOV && wanted == WANT_FLUX) /* its state is that of HLL */
    solve_points(spec, sweep, FLUX_RUSANOV, wanted, faces, trace, out);
  else
    solve_points(spec, sweep, FLUX_HLL, wanted, faces, trace, out);
}

KERNEL void solve_damped(Spec spec, const FaceSweep *sweep, Vec damping, const FaceBatch *faces,
                         const Vec *const trace[2], Vec *restrict out) {
  for (int i = 0; i < spec.points; i++) {
    const FaceGeometry *geometry = face_geometry(faces, i);
    const Fields flux = flux_damped(spec.equations, &sweep->state->physics, spec.dim,
                                    load_fields(spec, trace[MINUS], spec.points, i),
                                    load_fields(spec, trace[PLUS], spec.points, i),
                                    direction_of(spec.dim, geometry->normal), damping);
    UNROLLED (f, spec.fields) out[f * spec.points + i] = geometry->area * flux.f[f];
  }
}

KERNEL void prefetch_face_inputs(Spec spec, const FaceSweep *sweep, int batch) {
  const Space *space = sweep->state->space;
  const int width = spec.fields * spec.points;
  if (spec.dim == MAX_DIM || batch >= space->face_batches) return;
  UNROLLED (role, 2) gather_prefetch(&space->face_from[role], batch, sweep->traces, width, width);
  const FaceBatch *faces = &space->face_batch[batch];
  for (int i = 0; i < (faces->stride ? spec.points : 1); i++)
    vec_prefetch(&face_geometry(faces, i)->area, face_geometry_size(spec.dim) - 1);
}

KERNEL void face_flux_batch(Spec spec, const FaceSweep *sweep, int item) {
  const Space *space = sweep->state->space;
  const int batch = listed_batch(sweep->batches, item);
  const FaceBatch *faces = &space->face_batch[batch];
  const bool inner = faces->boundary == NONE;
  const int width = spec.fields * spec.points;
  Vec room[2][WIDEST_BLOCK];
  const Vec *trace[2] = {room[MINUS], room[PLUS]};
  for (int role = MINUS; role <= (inner ? PLUS : MINUS); role++)
    trace[role] = gather(&space->face_from[role], batch, value_blocks(spec, sweep->traces, width),
                         room[role]);
  prefetch_face_inputs(spec, sweep, batch + PREFETCH_DISTANCE);
  if (!inner) fill_outer_states(sweep->boundaries, batch, trace[MINUS], room[PLUS]);

  const size_t offset = face_offset(spec, batch);
  if (spec.equations->hllc && inner && sweep->damping &&
      mask_any(vec_positive(sweep->damping[batch])))
    solve_damped(spec, sweep, sweep->damping[batch], faces, trace, &sweep->flux[offset]);
  else if (sweep->flux)
    solve_faces(spec, sweep, WANT_FLUX, faces, trace, &sweep->flux[offset]);
  if (!sweep->face_state) return;
  solve_faces(spec, sweep, WANT_STATE, faces, trace, &sweep->face_state[offset]);
  if (!inner) impose_boundary_values(sweep->boundaries, batch, &sweep->face_state[offset]);
}
