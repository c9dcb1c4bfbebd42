/* The kernel of diffused_task. */
#pragma once

#include "state/nodal.h"

KERNEL void diffused_batch(Spec spec, const DiffusedSweep *sweep, int item) {
  spec = with_degree(spec, sweep->state);
  const Physics *physics = &sweep->state->physics;
  const int batch = listed_batch(sweep->list, item);
  const size_t offset = nodal_offset(spec, batch);
  for (int node = 0; node < spec.nodes; node++) {
    const Fields u = load_fields(spec, &sweep->u[offset], spec.nodes, node);
    store_fields(spec, &sweep->diffused[offset], spec.nodes, node,
                 spec.equations->diffused(physics, spec.dim, u));
    if (sweep->capacity)
      sweep->capacity->values[(size_t)batch * spec.nodes + node] =
          spec.equations->process_state(physics, spec.dim, u, sweep->capacity->process).capacity;
  }
}
