#include "dg/limiter.h"

#include "dg/convection.h"

bool limiter_create(Limiter *limiter, const State *state, Pool *pool, Error *error) {
  const Space *space = state->space;
  const bool gas = state->physics.equations->gas;
  const LimiterKind kind = state->settings->scheme.limiter;
  const size_t moments = (size_t)(1 + space->dim) * state->physics.fields;
  *limiter = (Limiter){.state = state,
                       .shocks = kind == LIMITER_SHOCK || (gas && kind == LIMITER_AUTO),
                       .positivity = gas && kind != LIMITER_NONE,
                       .steep = POOL_TAKE(pool, Vec, space->face_batches),
                       .moments = POOL_TAKE(pool, Vec, (size_t)space->batches * moments),
                       .gain = POOL_TAKE(pool, Vec, space->batches),
                       .lost = POOL_TAKE(pool, int, space->batches)};
  return pool_check(pool, error);
}

void retrace_batch(const State *state, int batch, const Vec *u, Vec *traces) {
  take_traces(state, &(BatchList){1, &batch}, u, traces);
}
