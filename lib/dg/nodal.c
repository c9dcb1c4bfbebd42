#include "dg/nodal.h"

typedef struct {
  const BatchList *list;
  int width;
  Vec *out;
  const Term *terms;
  int count;
} Combination;

static void combine(const void *arguments, int begin, int end) {
  const Combination c = *(const Combination *)arguments;
  for (int item = begin; item < end; item++) {
    const size_t first = (size_t)listed_batch(c.list, item) * c.width;
    for (size_t k = first; k < first + c.width; k++) {
      Vec sum = vec_of(0);
      for (int t = 0; t < c.count; t++) sum += c.terms[t].weight * c.terms[t].values[k];
      c.out[k] = sum;
    }
  }
}

void nodal_combine(const State *state, const BatchList *list, Vec *out, const Term *terms,
                   int count) {
  const int width = state_cell_width(state);
  parallel_sweep(combine, &(Combination){list, width, out, terms, count},
                 listed_count(list, state->space), width);
}

typedef struct {
  const Physics *physics;
  const BatchList *list;
  const Vec *u;
  Vec *diffused;
  const Capacity *capacity;
} DiffusedSweep;

KERNEL void diffused_batch(Spec spec, const DiffusedSweep *sweep, int item) {
  const Physics *physics = sweep->physics;
  const size_t offset = nodal_offset(spec, listed_batch(sweep->list, item));
  for (int node = 0; node < spec.nodes; node++) {
    const Fields u = load_fields(spec, &sweep->u[offset], spec.nodes, node);
    store_fields(spec, &sweep->diffused[offset], spec.nodes, node,
                 spec.equations->diffused(physics, spec.dim, u));
    if (sweep->capacity)
      sweep->capacity->values[offset / spec.fields + node] =
          spec.equations->process_state(physics, spec.dim, u, sweep->capacity->process).capacity;
  }
}
SWEEP_BY_EQUATIONS(diffused_batch)

void nodal_diffused(const State *state, const BatchList *list, const Vec *u, Vec *diffused,
                    const Capacity *capacity) {
  diffused_batch_sweep(state, &(DiffusedSweep){&state->physics, list, u, diffused, capacity},
                       listed_count(list, state->space));
}
