/* The kernel of aggregate_solution. It knows the equations so that it derives only what it keeps.
 */
#pragma once

#include "state/aggregates.h"

POINTWISE void note_extreme(const AggregateSweep *sweep, int quantity, Vec value) {
  sweep->least[quantity] = vec_min(sweep->least[quantity], value);
  sweep->most[quantity] = vec_max(sweep->most[quantity], value);
}

POINTWISE void note_extremes(Spec spec, const AggregateSweep *sweep, Fields u) {
  static const Fields level[MAX_DIM];
  const Equations *equations = spec.equations;
  UNROLLED (k, MAX_FIELDS)
    if (k == 0 || equations->field[k].traits & IN_SUMMARY)
      UNROLLED (c, components_of(&equations->field[k], spec.dim))
        note_extreme(sweep, fields_before(equations, MAX_DIM, k) + c,
                     u.f[fields_before(equations, spec.dim, k) + c]);
  if (!equations->derive) return;
  Vec derived[MAX_QUANTITIES] = {0};
  equations->derive(&sweep->state->physics, spec.dim, u, level, derived);
  int place = 0;
#pragma GCC unroll 8
  for (int k = 0; k < MAX_DERIVED; k++) {
    const int components = components_of(&equations->derived[k], MAX_DIM);
    if (equations->derived[k].traits & IN_SUMMARY)
      UNROLLED (c, components)
        note_extreme(sweep, field_count(equations, MAX_DIM) + place + c, derived[place + c]);
    place += components;
  }
}

KERNEL void aggregate_batch(Spec spec, const AggregateSweep *sweep, int batch) {
  const State *state = sweep->state;
  const Space *space = state->space;
  spec = with_degree(spec, state);
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Fields total = {0};
  Vec size = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    const Fields u = load_fields(spec, &state->u[nodal_offset(spec, batch)], spec.nodes, node);
    const Vec weight = space->weight[node] * metrics_at(&metrics, node)->jacobian;
    size += weight;
    UNROLLED (f, spec.fields) total.f[f] += weight * u.f[f];
    note_extremes(spec, sweep, u);
  }
  const Mask counts = space_real_lanes(space, batch);
  const Vec model = state->model[0][batch] + state->model[spec.equations->processes - 1][batch];
  UNROLLED (f, spec.fields) {
    sum_add(&sweep->sum[f], batch, vec_where(counts, total.f[f]));
    sweep->largest[f] = vec_max(sweep->largest[f], vec_abs(total.f[f]));
  }
  sum_add(&sweep->sum[TOTAL_SIZE], batch, vec_where(counts, size));
  sum_add(&sweep->sum[TOTAL_VISCOUS_SIZE], batch, vec_where(counts & vec_positive(model), size));
}
