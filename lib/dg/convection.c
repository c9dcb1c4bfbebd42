#include "dg/convection.h"

#include "limit/positivity.h"

POINTWISE const Vec *base_of(const CellSweep *sweep, int batch) {
  return sweep->viscous_base && sweep->set->touched[batch] ? sweep->viscous_base : sweep->base;
}

KERNEL void prefetch_batch(Spec spec, const CellSweep *sweep, int batch) {
  const Space *space = sweep->state->space;
  if (batch >= space->batches) return;
  if (sweep->u) vec_prefetch(&sweep->u[nodal_offset(spec, batch)], spec.fields * spec.nodes);
  if (sweep->base)
    vec_prefetch(&base_of(sweep, batch)[nodal_offset(spec, batch)], spec.fields * spec.nodes);
  space_prefetch_metrics(space, batch);
  UNROLLED (d, spec.dim)
    gather_prefetch(&space->side_from_face, batch * 2 * spec.dim + 2 * d + 1, sweep->flux,
                    spec.fields * spec.points, spec.fields * spec.points);
}

KERNEL void volume_fluxes(Spec spec, const Physics *physics, const Metrics *metrics, const Vec *u,
                          NodalFlux *restrict flux) {
  for (int node = 0; node < spec.nodes; node++) {
    const Fields at_node = load_fields(spec, u, spec.nodes, node);
    UNROLLED (d, spec.dim) {
      const Direction across = direction_of(metrics_at(metrics, node)->normal[d]);
      const Fields along = spec.equations->flux(physics, spec.dim, at_node, across);
      UNROLLED (f, spec.fields) flux[f].along[d][node] = along.f[f];
    }
  }
}

/* u plus the step times the source and the diffusion, if there is either; it then lies in `room`.
 */
KERNEL const Vec *with_other_rates(Spec spec, const CellSweep *sweep, int batch, const Vec *u,
                                   Vec *room) {
  const Vec *const rates[] = {sweep->source, sweep->viscous_rate && sweep->set->touched[batch]
                                                 ? sweep->viscous_rate
                                                 : NULL};
  for (int r = 0; r < 2; r++) {
    if (!rates[r]) continue;
    const Vec *rate = &rates[r][nodal_offset(spec, batch)];
    _Pragma("GCC unroll 4") for (int k = 0; k < spec.fields * spec.nodes; k++) room[k] =
        u[k] + sweep->step * rate[k];
    u = room;
  }
  return u;
}

KERNEL void update_batch(Spec spec, const CellSweep *sweep, int batch) {
  static const Vec zero[MAX_FIELDS * MAX_NODES];
  const Space *space = sweep->state->space;
  const size_t offset = nodal_offset(spec, batch);
  const Vec *base = sweep->base ? &base_of(sweep, batch)[offset] : zero;
  const Vec *u = sweep->u ? &sweep->u[offset] : base;
  const double keep = sweep->keep;
  prefetch_batch(spec, sweep, batch + PREFETCH_DISTANCE);
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  SideFluxes face_flux;
  gather_fluxes(spec, space, batch, sweep->flux, spec.fields * spec.points, &face_flux);
  NodalFlux flux[MAX_FIELDS];
  volume_fluxes(spec, &sweep->state->physics, &metrics, u, flux);
  Vec room[MAX_FIELDS * MAX_NODES], scale[MAX_NODES];
  const Vec *from = with_other_rates(spec, sweep, batch, sweep->base ? u : zero, room);
  for (int node = 0; node < spec.nodes; node++)
    scale[node] = sweep->step * metrics_at(&metrics, node)->inverse_jacobian;

  for (int f = 0; f < spec.fields; f++) {
    Vec result[MAX_NODES], *out = &sweep->out[offset];
    weak_divergence(spec, &space->basis, &flux[f], &face_flux, f, result);
    for (int node = 0; node < spec.nodes; node++) {
      const int k = f * spec.nodes + node;
      out[k] = result[node] = base[k] + keep * ((from[k] - base[k]) - scale[node] * result[node]);
    }
    if (sweep->traces)
      store_traces(spec, &space->basis, result,
                   &sweep->traces[trace_offset(spec, batch, 0) + f * spec.points],
                   spec.fields * spec.points);
  }
  if (sweep->limiter)
    keep_batch_positive(spec, sweep->limiter, batch, ALL_LANES, sweep->out, sweep->traces);
}
TASK_BY_EQUATIONS(update_batch)

Task update_task(const CellSweep *sweep) { return update_batch_task(sweep->state, sweep); }
