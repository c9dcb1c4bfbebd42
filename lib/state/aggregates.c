#include "state/aggregates.h"

Aggregates aggregate_solution(const State *state) {
  Sum sum[AGGREGATE_SUMS] = {0};
  Vec least[MAX_QUANTITIES], most[MAX_QUANTITIES];
  for (int q = 0; q < MAX_QUANTITIES; q++) most[q] = -(least[q] = vec_of(HUGE_VAL));
  task_run(system_task(KERNEL_AGGREGATE, state, &(AggregateSweep){state, sum, least, most}), 0,
           state->space->batches);
  Aggregates found;
  sums_total(mesh_ranks(state->mesh), sum, AGGREGATE_SUMS, found.sum);
  for (int f = 0; f < MAX_FIELDS; f++)
    found.mean.f[f] = vec_of(found.sum[f] / found.sum[TOTAL_SIZE]);
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    found.extreme[0][q] = lanes_max(-least[q]);
    found.extreme[1][q] = lanes_max(most[q]);
  }
  ranks_max(mesh_ranks(state->mesh), (double *)found.extreme, 2 * MAX_QUANTITIES);
  return found;
}
