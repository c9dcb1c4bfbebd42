/* The positivity limiter as the last act of another kernel, while the batch is still in the cache.
 * Nearly all batches pass a rough test, and need no more. */
#pragma once

#include "limit/limiter.h"
#include "limit/lowest.h"

/* Puts a box round the values that a batch takes anywhere, and tries its worst corner against the
 * floors of its best. */
KERNEL bool clearly_positive(Spec spec, const State *state, const Vec *u) {
  const double lebesgue = state->space->basis.lebesgue;
  const double reach = 0.5 * (spec.dim == 1 ? lebesgue : lebesgue * lebesgue);
  Fields worst = {0}, best = {0};
  UNROLLED (f, spec.fields) {
    Vec least = u[f * spec.nodes], most = least;
    for (int node = 1; node < spec.nodes; node++) {
      least = vec_min(least, u[f * spec.nodes + node]);
      most = vec_max(most, u[f * spec.nodes + node]);
    }
    const Vec middle = 0.5 * (least + most), radius = reach * (most - least);
    const bool momentum = f >= MOMENTUM && f < MOMENTUM + spec.dim;
    worst.f[f] = momentum ? vec_abs(middle) + radius : middle - radius;
    best.f[f] = momentum ? vec_of(0) : most;
  }
  Gas opposed = gas_motion(spec.dim, worst);
  UNROLLED (d, spec.dim) opposed.velocity[d] = -opposed.velocity[d];
  const Lowest lowest = lower(spec, &state->physics, &opposed, NO_LOWEST, worst);
  const Vec pressure = spec.equations->pressure(&state->physics, spec.dim, best);
  return !mask_any(~(vec_less(POSITIVITY_FLOOR * best.f[DENSITY], lowest.density) &
                     vec_positive(lowest.density) & vec_positive(lowest.pressure) &
                     vec_less(POSITIVITY_FLOOR * pressure, lowest.pressure)));
}

/* The limiter itself, for some lanes of one batch. */
void limit_lanes_positivity(const Limiter *limiter, int batch, LaneSet lanes, Vec *u, Vec *traces);

/* `u` and `traces` are the whole arrays. */
KERNEL void keep_batch_positive(Spec spec, const Limiter *limiter, int batch, LaneSet lanes, Vec *u,
                                Vec *traces) {
  if (!spec.equations->gas || !limiter->positivity) return;
  limiter->lost[batch] = 0;
  if (!clearly_positive(spec, limiter->state, &u[nodal_offset(spec, batch)]))
    limit_lanes_positivity(limiter, batch, lanes, u, traces);
}
