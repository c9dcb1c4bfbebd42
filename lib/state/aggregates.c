#include "state/aggregates.h"

/* A total that cancels, as in a symmetric flow, tells in its last digits in which order the cells
 * came. It is rounded to some 24 digits of what its terms can add up to. */
static double without_noise(double total, double bound) {
  enum { BITS = 80 };
  if (!(bound > 0 && isfinite(bound))) return total;
  const int unit = ilogb(bound) - BITS;
  return ldexp(rint(ldexp(total, -unit)), unit) + 0; /* and never -0 */
}

Aggregates aggregate_solution(const State *state) {
  Sum sum[AGGREGATE_SUMS] = {0};
  Vec least[MAX_QUANTITIES], most[MAX_QUANTITIES], largest[MAX_FIELDS] = {0};
  for (int q = 0; q < MAX_QUANTITIES; q++) most[q] = -(least[q] = vec_of(HUGE_VAL));
  task_run(
      system_task(KERNEL_AGGREGATE, state, &(AggregateSweep){state, sum, least, most, largest}), 0,
      state->space->batches);
  Aggregates found;
  sums_total(mesh_ranks(state->mesh), sum, AGGREGATE_SUMS, found.sum);
  double term[MAX_FIELDS];
  for (int f = 0; f < MAX_FIELDS; f++) term[f] = lanes_max(largest[f]);
  ranks_max(mesh_ranks(state->mesh), term, MAX_FIELDS);
  for (int f = 0; f < MAX_FIELDS; f++) {
    found.sum[f] = without_noise(found.sum[f], term[f] * (double)mesh_cell_total(state->mesh));
    found.mean.f[f] = vec_of(found.sum[f] / found.sum[TOTAL_SIZE]);
  }
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    found.extreme[0][q] = lanes_max(-least[q]);
    found.extreme[1][q] = lanes_max(most[q]);
  }
  ranks_max(mesh_ranks(state->mesh), (double *)found.extreme, 2 * MAX_QUANTITIES);
  return found;
}

double thinnest_share(const State *state) {
  if (state->physics.equations->constraints == 0) return 1;
  const Aggregates whole = aggregate_solution(state);
  return -whole.extreme[0][0] / whole.extreme[1][0];
}
