/* The kernel of check_solution. */
#pragma once

#include "time/cfl.h"

POINTWISE Speeds speeds_for_step(Spec spec, const CflCheck *check, Fields u, Direction n) {
  const Physics *physics = &check->scheme->state->physics;
  if (!spec.equations->speeds_between || !check->range)
    return spec.equations->speeds(physics, spec.dim, u, n);
  return spec.equations->speeds_between(physics, spec.dim, (Fields){{vec_of(check->range->low)}},
                                        (Fields){{vec_of(check->range->high)}}, n);
}

KERNEL void cfl_batch(Spec spec, const CflCheck *check, int batch) {
  const State *state = check->scheme->state;
  Metrics metrics;
  space_metrics(state->space, batch, &metrics);
  const double middle = (state->data.range.low + state->data.range.high) / 2;
  Vec rate = vec_of(0), violation = vec_of(-HUGE_VAL), size = vec_of(0);
  for (int node = 0; node < spec.nodes; node++) {
    const NodeGeometry *geometry = metrics_at(&metrics, node);
    const Fields u = load_fields(spec, &state->u[nodal_offset(spec, batch)], spec.nodes, node);
    Vec sum = vec_of(0);
    UNROLLED (d, spec.dim)
      sum += largest_speed(speeds_for_step(spec, check, u, node_direction(spec.dim, geometry, d)));
    rate = vec_max(rate, 0.5 * geometry->inverse_jacobian * sum);
    UNROLLED (f, spec.fields) size += vec_abs(u.f[f]);
    if (spec.equations->has_maximum_principle)
      violation = vec_max(violation, vec_abs(u.f[0] - middle));
    UNROLLED (k, spec.equations->constraints)
      violation = vec_max(violation, -spec.equations->constraint(&state->physics, spec.dim, u, k));
  }
  check->crossing_rate[batch] = rate;
  check->violation[batch] =
      vec_select(vec_less(size, vec_of(HUGE_VAL)), violation, vec_of(HUGE_VAL));
}
