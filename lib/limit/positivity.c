/* Zhang and Shu's limiter: u becomes mean + θ (u - mean). Density is linear in θ and pressure is
 * concave, so the θ that would lift a linear function to the floor is enough for both. */
#include "limit/positivity.h"

typedef struct {
  const Limiter *limiter;
  int batch;
  LaneSet lanes;
  Vec *u, *traces;
} Lanes;

/* Lifts one quantity from `lowest` to its floor, if it is below that in any of the chosen lanes.
 * Other lanes keep their bits. */
static bool draw_in(const Lanes *at, Mask chosen, const Fields *means, Vec mean, Vec lowest) {
  const Mask low = chosen & vec_less(lowest, POSITIVITY_FLOOR * mean);
  if (!mask_any(low)) return false;
  const State *state = at->limiter->state;
  const int nodes = state->space->nodes;
  const Vec theta = (1 - POSITIVITY_FLOOR) * mean / (mean - lowest);
  Vec *u = &at->u[(size_t)at->batch * state_cell_width(state)];
  for (int k = 0; k < state_cell_width(state); k++) {
    const Vec centre = means->f[k / nodes];
    u[k] = vec_select(low, centre + theta * (u[k] - centre), u[k]);
  }
  retrace_batch(state, at->batch, at->u, at->traces);
  return true;
}

KERNEL void limit_lanes(Spec spec, const Lanes *at, int item) {
  if (!spec.equations->gas) return;
  const State *state = at->limiter->state;
  const int batch = at->batch + item;
  const Fields mean = cell_means(spec, state->space, batch, &at->u[nodal_offset(spec, batch)]);
  const Vec density = mean.f[DENSITY];
  const Vec pressure = spec.equations->pressure(&state->physics, spec.dim, mean);
  const Mask physical = vec_positive(density) & vec_positive(pressure);
  const Mask chosen = physical & lanes_mask(at->lanes);
  at->limiter->lost[batch] = mask_lanes(~physical);
  for (int pass = 0; pass < 2; pass++) {
    const Lowest lowest = lowest_values(spec, state, batch, &mean, at->u, at->traces);
    if (pass == 0 && draw_in(at, chosen, &mean, density, lowest.density)) continue;
    draw_in(at, chosen, &mean, pressure, lowest.pressure);
    return;
  }
}
TASK_BY_EQUATIONS(limit_lanes)

void limit_lanes_positivity(const Limiter *limiter, int batch, LaneSet lanes, Vec *u, Vec *traces) {
  task_run(limit_lanes_task(limiter->state, &(Lanes){limiter, batch, lanes, u, traces}), 0, 1);
}

KERNEL void positivity_batch(Spec spec, const PositivitySweep *sweep, int item) {
  const int batch = sweep->set ? sweep->set->cells.batch[item] : item;
  keep_batch_positive(spec, sweep->limiter, batch,
                      sweep->set ? sweep->set->touched[batch] : ALL_LANES, sweep->u, sweep->traces);
}
TASK_BY_EQUATIONS(positivity_batch)

Task positivity_task(const PositivitySweep *sweep) {
  return sweep->limiter->positivity ? positivity_batch_task(sweep->limiter->state, sweep) : NO_TASK;
}

int first_lost_cell(const Limiter *limiter) {
  if (!limiter->positivity) return NONE;
  const Space *space = limiter->state->space;
  int batch = 0;
  while (batch < space->batches && !limiter->lost[batch]) batch++;
  const int cell =
      batch < space->batches ? LANES * batch + __builtin_ctz(limiter->lost[batch]) : NONE;
  return mesh_first_named(space->mesh, cell);
}
