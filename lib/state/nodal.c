#include "state/nodal.h"

#include <assert.h>

KERNEL void combine_terms(const Combination *combination, int count, int begin, int end) {
  const int width = state_cell_width(combination->state);
  Term terms[MOST_TERMS]; /* which no store can change */
  UNROLLED (t, count) terms[t] = combination->terms[t];
  for (int item = begin; item < end; item++) {
    const size_t first = (size_t)listed_batch(combination->list, item) * width;
    for (size_t k = first; k < first + width; k++) {
      Vec sum = vec_of(0);
      UNROLLED (t, count) sum += terms[t].weight * terms[t].values[k];
      combination->out[k] = sum;
    }
  }
}

static void combine(const void *arguments, int begin, int end) {
  const Combination *combination = arguments;
  assert(combination->count <= MOST_TERMS);
  if (combination->count == 0) combine_terms(combination, 0, begin, end);
  UNROLLED (less, MOST_TERMS) /* a copy for each count */
    if (combination->count == less + 1) combine_terms(combination, less + 1, begin, end);
}

Task combination_task(const Combination *combination) {
  return (Task){combine, combination, state_cell_width(combination->state)};
}

void nodal_combine(const State *state, const BatchList *list, Vec *out, const Term *terms,
                   int count) {
  PARALLEL(listed_count(list, state->space),
           combination_task(&(Combination){state, list, out, terms, count}));
}

Task diffused_task(const DiffusedSweep *sweep) {
  return system_task(KERNEL_DIFFUSED, sweep->state, sweep);
}
