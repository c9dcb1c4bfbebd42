#include "state/aggregates.h"

Surveyed survey_solution(const State *state) {
  Sum sum[SURVEYED_SUMS] = {0};
  Vec least[MAX_QUANTITIES], most[MAX_QUANTITIES];
  for (int q = 0; q < MAX_QUANTITIES; q++) most[q] = -(least[q] = vec_of(HUGE_VAL));
  task_run(system_task(KERNEL_SURVEY, state, &(Survey){state, sum, least, most}), 0,
           state->space->batches);
  Surveyed found;
  sums_total(mesh_ranks(state->mesh), sum, SURVEYED_SUMS, found.sum);
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    found.extreme[0][q] = lanes_max(-least[q]);
    found.extreme[1][q] = lanes_max(most[q]);
  }
  ranks_max(mesh_ranks(state->mesh), (double *)found.extreme, 2 * MAX_QUANTITIES);
  return found;
}
