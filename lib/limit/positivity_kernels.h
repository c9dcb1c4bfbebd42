/* Zhang and Shu's limiter: u becomes mean + θ (u - mean). A constraint is concave, so the θ that
 * would lift a linear function to the floor is enough.
 *
 * A cell that is all subcells takes nothing from its polynomial, which swings wildly on the sides.
 * To scale its nodes for that would blunt a shock once in each cell, and send out noise. So there
 * the traces are scaled on their own. */
#pragma once

#include "limit/lowest.h"
#include "limit/positivity.h"

KERNEL Scaling scaling_of(Spec spec, const PositiveLanes *at, int batch) {
  const State *state = at->sweep->limiter->state;
  Scaling scaling = {
      .at = at,
      .batch = batch,
      .mean = cell_means(spec, state->space, batch, &at->sweep->u[nodal_offset(spec, batch)]),
      .admitted = ~(Mask){0}};
  UNROLLED (k, spec.equations->constraints) {
    scaling.of_mean[k] = spec.equations->constraint(&state->physics, spec.dim, scaling.mean, k);
    scaling.admitted &= vec_positive(scaling.of_mean[k]);
  }
  return scaling;
}

/* First the solution is scaled for each constraint, and then the traces are. All is found afresh
 * after a change of the solution, so that its traces are those which the next process will take. */
KERNEL void limit_positivity_batch(Spec spec, const PositiveLanes *at, int batch) {
  const PositivitySweep *sweep = at->sweep;
  const State *state = sweep->limiter->state;
  const int constraints = spec.equations->constraints;
  spec = with_degree(spec, state);
  const Mask all_subcells = sensor_all_subcells(&sweep->limiter->subcells.sensor, batch);
  for (int turn = at->lanes ? 0 : constraints; turn < 2 * constraints;) {
    const Scaling scaling = scaling_of(spec, at, batch);
    if (turn == 0) sweep->limiter->lost[batch] = mask_lanes(~scaling.admitted);
    const Lowest on_sides = lowest_on_sides(spec, state, batch, &scaling.mean, sweep->traces);
    const Lowest at_nodes = turn < constraints
                                ? lowest_at_nodes(spec, state, batch, &scaling.mean, sweep->u)
                                : no_lowest();
    for (bool changed = false; !changed && turn < 2 * constraints; turn++) {
      const int k = turn < constraints ? turn : turn - constraints;
      changed = turn >= constraints
                    ? scale_traces(&scaling, scaling.of_mean[k], on_sides.of[k])
                    : scale_solution(&scaling, scaling.of_mean[k],
                                     vec_select(all_subcells, at_nodes.of[k],
                                                vec_min(at_nodes.of[k], on_sides.of[k])));
    }
  }
}

KERNEL void check_positivity_batch(Spec spec, const PositivitySweep *sweep, int item) {
  if (spec.equations->constraints == 0) return;
  const int batch = listed_batch(sweep->list, item);
  const LaneSet lanes = !sweep->out ? 0 : sweep->lanes ? sweep->lanes[batch] : ALL_LANES;
  if (lanes) sweep->limiter->lost[batch] = 0;
  if (!clearly_positive(spec, sweep->limiter->state, &sweep->u[nodal_offset(spec, batch)]))
    keep_lanes_positive(sweep, batch, lanes);
}
