#include "limit/limiter.h"

#include "limit/shock.h"

/* Also notes the lanes that are alone or opposed. */
static int neighbour_origins(const void *context, int target, int lane, Origin origin[2]) {
  const Limiter *limiter = context;
  const Space *space = limiter->state->space;
  const Mesh *mesh = space->mesh;
  const int cell = space_cell(space, target / space->sides, lane), side = target % space->sides;
  const Neighbours across = mesh_across(mesh, cell, side);
  const bool hangs = mesh->face[mesh->cell[cell].face[side]].part != WHOLE_SIDE;
  for (int k = 0; k < across.count; k++)
    origin[k] =
        (Origin){across.cell[k] / LANES * space->dim + across.side[k] / 2, across.cell[k] % LANES,
                 .part = hangs ? FIRST_HALF + k : WHOLE_SIDE, .coarse = hangs && across.count == 1};
  if (across.count == 0)
    limiter->alone[target] |= (LaneSet)(1U << lane);
  else if (across.side[0] % 2 == side % 2)
    limiter->opposed[target] |= (LaneSet)(1U << lane);
  return across.count;
}

static bool plan_neighbours(Limiter *limiter, Pool *pool, Error *error) {
  const Space *space = limiter->state->space;
  const int targets = space->batches * space->sides;
  /* Ghosts count as troubled, so that the moments which their ranks may want are always there. */
  for (int b = space->batches; b < space->batches_with_ghosts; b++) limiter->troubled[b] = 1;
  limiter->alone = POOL_TAKE(pool, LaneSet, targets);
  limiter->opposed = POOL_TAKE(pool, LaneSet, targets);
  return pool_check(pool, error) && gather_plan(&limiter->from_neighbours, &space->basis, targets,
                                                neighbour_origins, limiter, pool, error);
}

/* Where the flux is not convex, the tail of a shock that is left alone holds up a false plateau a
 * few times as high as the thresholds. So they fall with h, while the jumps of a smooth flow fall
 * faster. */
static double threshold_share(const State *state) {
  const double coarse = 32; /* cells in a row */
  if (!state->physics.is_non_convex) return 1;
  return fmin(1, coarse / pow(mesh_whole(state->mesh)->cell_count, 1.0 / state->mesh->dim));
}

bool limiter_create(Limiter *limiter, const State *state, Pool *pool, Error *error) {
  const Space *space = state->space;
  const Physics *physics = &state->physics;
  const LimiterKind kind = state->settings->scheme.limiter;
  const bool needs_one = !is_scalar_law(physics->equations) || physics->is_non_convex;
  const size_t batches = space->batches_with_ghosts;
  *limiter = (Limiter){.state = state,
                       .shocks = kind == LIMITER_SHOCK || (needs_one && kind == LIMITER_AUTO),
                       .positivity = physics->equations->constraints > 0 && kind != LIMITER_NONE,
                       .watched = watched_count(physics->equations, space->dim),
                       .threshold_share = threshold_share(state),
                       .steep = POOL_TAKE(pool, Vec, space->face_batches),
                       .troubled = POOL_TAKE(pool, LaneSet, batches),
                       .lost = POOL_TAKE(pool, LaneSet, batches)};
  return pool_check(pool, error) && (!limiter->shocks || plan_neighbours(limiter, pool, error));
}
