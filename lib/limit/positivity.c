#include "limit/positivity.h"

bool draw_towards_mean(const PositiveLanes *at, int batch, Mask admitted, const Fields *means,
                       Vec of_mean, Vec lowest) {
  const Mask low = admitted & lanes_mask(at->lanes) & vec_less(lowest, POSITIVITY_FLOOR * of_mean);
  if (!mask_any(low)) return false;
  const State *state = at->limiter->state;
  const int nodes = state->space->nodes;
  const Vec theta = (1 - POSITIVITY_FLOOR) * of_mean / (of_mean - lowest);
  Vec *u = &at->u[(size_t)batch * state_cell_width(state)];
  for (int k = 0; k < state_cell_width(state); k++) {
    const Vec centre = means->f[k / nodes];
    u[k] = vec_select(low, centre + theta * (u[k] - centre), u[k]);
  }
  retrace_batch(state, batch, at->u, at->traces);
  return true;
}

void keep_lanes_positive(const Limiter *limiter, int batch, LaneSet lanes, Vec *u, Vec *traces) {
  const PositiveLanes at = {.limiter = limiter, .lanes = lanes, .u = u, .traces = traces};
  task_run(system_task(KERNEL_LIMIT_POSITIVITY, limiter->state, &at), batch, batch + 1);
}

Task positivity_task(const PositivitySweep *sweep) {
  const Limiter *limiter = sweep->limiter;
  return limiter->positivity ? system_task(KERNEL_CHECK_POSITIVITY, limiter->state, sweep)
                             : NO_TASK;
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
