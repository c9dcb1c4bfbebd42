#include "space/traces.h"

KERNEL void trace_batch(Spec spec, const TraceSweep *sweep, int item) {
  const int batch = listed_batch(sweep->list, item);
  store_batch_traces(spec, &sweep->state->space->basis, &sweep->u[nodal_offset(spec, batch)],
                     &sweep->traces[trace_offset(spec, batch, 0)]);
}
TASK_BY_EQUATIONS(trace_batch)

Task trace_task(const TraceSweep *sweep) { return trace_batch_task(sweep->state, sweep); }

void take_traces(const State *state, const BatchList *list, const Vec *u, Vec *traces) {
  PARALLEL(listed_count(list, state->space), trace_task(&(TraceSweep){state, list, u, traces}));
}
