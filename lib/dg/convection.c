#include "dg/convection.h"

#include "dg/positivity.h"

KERNEL void trace_batch(Spec spec, const TraceSweep *sweep, int item) {
  const int batch = listed_batch(sweep->list, item);
  store_batch_traces(spec, &sweep->state->space->basis, &sweep->u[nodal_offset(spec, batch)],
                     &sweep->traces[trace_offset(spec, batch, 0)]);
}
TASK_BY_EQUATIONS(trace_batch)

Task trace_task(const TraceSweep *sweep) { return trace_batch_task(sweep->state, sweep); }

void take_traces(const State *state, const BatchList *list, const Vec *u, Vec *traces) {
  PARALLEL(listed_count(list, state->space), trace_task(&(TraceSweep){state, list, u, traces}));
}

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

KERNEL void update_batch(Spec spec, const CellSweep *sweep, int batch) {
  const Space *space = sweep->state->space;
  const size_t offset = nodal_offset(spec, batch);
  const Vec *start = base_of(sweep, batch), *last = sweep->u ? sweep->u : start;
  prefetch_batch(spec, sweep, batch + PREFETCH_DISTANCE);
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  SideFluxes outward;
  gather_fluxes(spec, space, batch, sweep->flux, spec.fields * spec.points, &outward);

  NodalFlux flux[MAX_FIELDS];
  for (int node = 0; node < spec.nodes; node++) {
    const Fields u = load_fields(spec, &last[offset], spec.nodes, node);
    UNROLLED (d, spec.dim) {
      const Direction across = direction_of(metrics_at(&metrics, node)->normal[d]);
      const Fields along = spec.equations->flux(&sweep->state->physics, spec.dim, u, across);
      UNROLLED (f, spec.fields) flux[f].along[d][node] = along.f[f];
    }
  }

  const bool viscous = sweep->viscous_rate && sweep->set->touched[batch];
  for (int f = 0; f < spec.fields; f++) {
    const size_t first = offset + f * spec.nodes;
    Vec result[MAX_NODES];
    weak_divergence(spec, &space->basis, &flux[f], &outward, f, result);
    for (int node = 0; node < spec.nodes; node++) {
      Vec value = -metrics_at(&metrics, node)->inverse_jacobian * result[node];
      if (sweep->source) value += sweep->source[first + node];
      if (viscous) value += sweep->viscous_rate[first + node];
      if (start) {
        const Vec base = start[first + node];
        value = base + sweep->keep * ((last[first + node] - base) + sweep->step * value);
      }
      sweep->out[first + node] = result[node] = value;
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
