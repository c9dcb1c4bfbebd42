/* Zhang and Shu's limiter: u becomes mean + θ (u - mean). A constraint is concave, so the θ that
 * would lift a linear function to the floor is enough. */
#pragma once

#include "limit/lowest.h"
#include "limit/positivity.h"

KERNEL void limit_positivity_batch(Spec spec, const PositiveLanes *at, int batch) {
  const State *state = at->limiter->state;
  const Equations *equations = spec.equations;
  if (equations->constraints == 0) return;
  spec = with_degree(spec, state);
  const Fields mean = cell_means(spec, state->space, batch, &at->u[nodal_offset(spec, batch)]);
  Mask admitted = ~(Mask){0};
  UNROLLED (k, equations->constraints)
    admitted &= vec_positive(equations->constraint(&state->physics, spec.dim, mean, k));
  at->limiter->lost[batch] = mask_lanes(~admitted);
  for (int k = 0; k < equations->constraints;) {
    const Lowest lowest = lowest_values(spec, state, batch, &mean, at->u, at->traces);
    for (bool holds = true; holds && k < equations->constraints; k++)
      holds = !draw_towards_mean(at, batch, admitted, &mean,
                                 equations->constraint(&state->physics, spec.dim, mean, k),
                                 lowest.of[k]);
  }
}

KERNEL void check_positivity_batch(Spec spec, const PositivitySweep *sweep, int item) {
  if (spec.equations->constraints == 0) return;
  const int batch = sweep->set ? sweep->set->cells.batch[item] : item;
  sweep->limiter->lost[batch] = 0;
  if (!clearly_positive(spec, sweep->limiter->state, &sweep->u[nodal_offset(spec, batch)]))
    keep_lanes_positive(sweep->limiter, batch, sweep->set ? sweep->set->touched[batch] : ALL_LANES,
                        sweep->u, sweep->traces);
}
