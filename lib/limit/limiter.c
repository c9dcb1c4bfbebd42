#include "limit/limiter.h"

bool limiter_create(Limiter *limiter, const State *state, Pool *pool, Error *error) {
  *limiter = (Limiter){.state = state,
                       .shocks = limiter_captures_shocks(state),
                       .positivity = state->physics.equations->constraints > 0 &&
                                     state->settings->scheme.limiter != LIMITER_NONE,
                       .lost = POOL_TAKE(pool, LaneSet, state->space->batches_with_ghosts)};
  return pool_check(pool, error) &&
         (!limiter->shocks || subcells_create(&limiter->subcells, state, pool, error));
}

bool limiter_captures_shocks(const State *state) {
  const LimiterKind kind = state->settings->scheme.limiter;
  return kind == LIMITER_SHOCK || kind == LIMITER_AUTO;
}
