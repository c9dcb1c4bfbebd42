#include "limit/positivity.h"

/* `values` holds `count` for each field. */
static void draw_towards_mean(const Scaling *scaling, Mask lanes, Vec theta, Vec *values,
                              int count) {
  for (int f = 0; f < scaling->at->sweep->limiter->state->physics.fields; f++) {
    const Vec centre = scaling->mean.f[f];
    for (int k = f * count; k < (f + 1) * count; k++)
      values[k] = vec_select(lanes, centre + theta * (values[k] - centre), values[k]);
  }
}

static Vec theta_of(Vec of_mean, Vec lowest) {
  return (1 - POSITIVITY_FLOOR) * of_mean / (of_mean - lowest);
}

bool scale_solution(const Scaling *scaling, Vec of_mean, Vec lowest) {
  const PositivitySweep *sweep = scaling->at->sweep;
  const Mask low = scaling->admitted & lanes_mask(scaling->at->lanes) &
                   vec_less(lowest, POSITIVITY_FLOOR * of_mean);
  if (!mask_any(low)) return false;
  const State *state = sweep->limiter->state;
  draw_towards_mean(scaling, low, theta_of(of_mean, lowest),
                    &sweep->out[(size_t)scaling->batch * state_cell_width(state)],
                    state->space->nodes);
  retrace_batch(state, scaling->batch, sweep->u, sweep->traces);
  return true;
}

/* It leaves alone what scale_solution has just lifted to the floor, but for rounding. */
bool scale_traces(const Scaling *scaling, Vec of_mean, Vec lowest) {
  const Mask low = scaling->admitted & vec_less(lowest, POSITIVITY_FLOOR / 2 * of_mean);
  if (!mask_any(low)) return false;
  const PositivitySweep *sweep = scaling->at->sweep;
  const Spec spec = state_spec(sweep->limiter->state);
  for (int side = 0; side < 2 * spec.dim; side++)
    draw_towards_mean(scaling, low, theta_of(of_mean, lowest),
                      &sweep->traces[trace_offset(spec, scaling->batch, side)], spec.points);
  return true;
}

void keep_lanes_positive(const PositivitySweep *sweep, int batch, LaneSet lanes) {
  task_run(
      system_task(KERNEL_LIMIT_POSITIVITY, sweep->limiter->state, &(PositiveLanes){sweep, lanes}),
      batch, batch + 1);
}

void take_admissible_traces(const Limiter *limiter, const BatchList *list, const Vec *u,
                            Vec *traces) {
  PARALLEL(listed_count(list, limiter->state->space),
           trace_task(&(TraceSweep){limiter->state, list, u, traces}),
           positivity_task(
               &(PositivitySweep){.limiter = limiter, .list = list, .u = u, .traces = traces}));
}

Task positivity_task(const PositivitySweep *sweep) {
  const Limiter *limiter = sweep->limiter;
  return limiter->positivity ? system_task(KERNEL_CHECK_POSITIVITY, limiter->state, sweep)
                             : NO_TASK;
}

GlobalIndex first_lost_cell(const Limiter *limiter) {
  if (!limiter->positivity) return NONE;
  const Space *space = limiter->state->space;
  int cell = NONE;
  for (int b = 0; b < space->batches; b++)
    for (unsigned lanes = limiter->lost[b]; lanes; lanes &= lanes - 1) {
      const int lost = space_cell(space, b, __builtin_ctz(lanes));
      if (cell == NONE || lost < cell) cell = lost;
    }
  return mesh_first_named(space->mesh, cell);
}
