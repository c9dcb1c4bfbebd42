#include "steady/totals.h"

/* The integral of a rate is rounding error below this share of the integral of its magnitude. */
static const double NO_NET = 1e-8;

static const Vec *field_of(const State *state, const Vec *array, int batch, int field) {
  return &array[((size_t)batch * state->physics.fields + field) * state->space->nodes];
}

static void find_one(Totals *totals, const State *state, const Vec *rate, const Vec *other_rate,
                     int field) {
  enum { TOTAL, SIZE, NET, GROSS, NET_RESPONSE, GROSS_RESPONSE, SUMS };
  const Space *space = state->space;
  Sum sum[SUMS] = {0};
  for (int b = 0; b < space->batches; b++) {
    Vec at[SUMS][MAX_NODES];
    for (int node = 0; node < space->nodes; node++) {
      at[TOTAL][node] = field_of(state, state->u, b, field)[node];
      at[SIZE][node] = vec_of(1);
      at[NET][node] = field_of(state, rate, b, field)[node];
      at[NET_RESPONSE][node] = field_of(state, other_rate, b, field)[node] - at[NET][node];
      at[GROSS][node] = vec_abs(at[NET][node]);
      at[GROSS_RESPONSE][node] = vec_abs(at[NET_RESPONSE][node]);
    }
    for (int k = 0; k < SUMS; k++) sum_add(&sum[k], b, space_integral(space, b, at[k]));
  }
  double all[SUMS];
  sums_total(space_ranks(space), sum, SUMS, all);
  const double rounding = NO_NET * (all[GROSS_RESPONSE] + 1e-5 * all[GROSS]);
  const bool is_closed = fabs(all[NET_RESPONSE]) <= rounding;
  totals->is_held[field] = is_closed && fabs(all[NET]) <= rounding;
  totals->any_held |= totals->is_held[field];
  totals->drift[field] = is_closed && !totals->is_held[field] ? all[NET] : 0;
  totals->total[field] = all[TOTAL];
  totals->size = all[SIZE];
}

Totals totals_find(const State *state, const Vec *rate, const Vec *other_rate) {
  Totals totals = {0};
  for (int f = 0; f < state->physics.fields; f++) find_one(&totals, state, rate, other_rate, f);
  return totals;
}

void totals_restore(const Totals *totals, const State *state, Vec *u, double excess[MAX_FIELDS]) {
  const Space *space = state->space;
  for (int f = 0; f < state->physics.fields; f++) {
    excess[f] = 0;
    if (!totals->is_held[f]) continue;
    Sum sum = {0};
    for (int b = 0; b < space->batches; b++)
      sum_add(&sum, b, space_integral(space, b, field_of(state, u, b, f)));
    sums_total(space_ranks(space), &sum, 1, &excess[f]);
    excess[f] = (excess[f] - totals->total[f]) / totals->size;
    for (int b = 0; b < space->batches; b++)
      for (int node = 0; node < space->nodes; node++)
        u[((size_t)b * state->physics.fields + f) * space->nodes + node] -= excess[f];
  }
}
