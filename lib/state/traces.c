#include "state/traces.h"

KERNEL void trace_batch(Spec spec, const TraceSweep *sweep, int item) {
  spec = with_fields(spec, sweep->state);
  const int batch = listed_batch(sweep->list, item);
  store_batch_traces(spec, &sweep->state->space->basis, &sweep->u[nodal_offset(spec, batch)],
                     &sweep->traces[trace_offset(spec, batch, 0)]);
}
SPECIALISE_BY_SHAPE(trace_batch, solution_traces);

Task trace_task(const TraceSweep *sweep) {
  return shape_task(&solution_traces, sweep->state, sweep);
}

void take_traces(const State *state, const BatchList *list, const Vec *u, Vec *traces) {
  PARALLEL(listed_count(list, state->space), trace_task(&(TraceSweep){state, list, u, traces}));
}

void retrace_batch(const State *state, int batch, const Vec *u, Vec *traces) {
  task_run(trace_task(&(TraceSweep){state, NULL, u, traces}), batch, batch + 1);
}
