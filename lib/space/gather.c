#include "space/gather.h"

static void add_origin(Origins *origins, int lane, Origin origin, bool reversed) {
  const LaneSet bit = (LaneSet)(1U << lane);
  origins->block[lane] = origin.block;
  origins->lane[lane] = (uint8_t)origin.lane;
  origins->lanes |= bit;
  if (reversed) origins->reversed |= bit;
}

static void add_to_mortars(Mortars *mortars, int lane, Origin origin) {
  const bool second = origin.part == SECOND_HALF;
  const MortarKind kind = origin.coarse ? FROM_COARSE_SIDE
                          : second      ? FROM_SECOND_HALF
                                        : FROM_FIRST_HALF;
  add_origin(&mortars->from[kind], lane, origin, second != (origin.reversed && !origin.coarse));
  if (second != (origin.reversed && origin.coarse))
    mortars->mirrored[kind] |= (LaneSet)(1U << lane);
}

/* A lane with no origin reads where the first that has one does, which is in the cache. */
static void group_by_block(Origins *origins) {
  if (!origins->lanes) return;
  const int first = __builtin_ctz(origins->lanes);
  for (int lane = 0; lane < LANES; lane++)
    if (!(origins->lanes >> lane & 1)) origins->block[lane] = origins->block[first];
  for (int lane = 0; lane < LANES; lane++) {
    unsigned same = 0;
    for (int other = 0; other < LANES; other++)
      same |= (unsigned)(origins->block[other] == origins->block[lane]) << other;
    origins->same_block[lane] = same & origins->lanes;
  }
}

static bool lies_in_place(const Origins *origins) {
  for (int lane = 0; lane < LANES; lane++)
    if (origins->lane[lane] != lane) return false;
  return origins->same_block[0] == ALL_LANES && !origins->reversed;
}

bool gather_plan(GatherPlan *plan, const Basis *basis, int targets, OriginsOf *origins_of,
                 const void *context, Pool *pool, Error *error) {
  /* Little of the room for mortars is ever touched. */
  *plan = (GatherPlan){.targets = targets,
                       .target = POOL_TAKE(pool, GatherTarget, targets),
                       .mortars = POOL_RESERVE(pool, Mortars, targets),
                       .basis = basis};
  if (!pool_check(pool, error)) return false;
  for (int t = 0, hanging = 0; t < targets; t++) {
    GatherTarget *target = &plan->target[t];
    Mortars mortars = {0};
    target->mortars = NONE;
    for (int lane = 0; lane < LANES; lane++) {
      Origin origin[2];
      const int count = origins_of(context, t, lane, origin);
      for (int k = 0; k < count; k++) {
        if (origin[k].part == WHOLE_SIDE) {
          add_origin(&target->whole, lane, origin[k], origin[k].reversed);
        } else {
          add_to_mortars(&mortars, lane, origin[k]);
          target->mortars = hanging;
        }
      }
    }
    group_by_block(&target->whole);
    target->in_place = lies_in_place(&target->whole);
    if (target->mortars == NONE) continue;
    for (MortarKind kind = 0; kind < MORTAR_KINDS; kind++) group_by_block(&mortars.from[kind]);
    plan->mortars[hanging++] = mortars;
  }
  return true;
}

static int list_blocks(const Origins *origins, int *block, int count) {
  for (unsigned left = origins->lanes; left; left &= ~origins->same_block[__builtin_ctz(left)])
    block[count++] = origins->block[__builtin_ctz(left)];
  return count;
}

int gather_blocks_read(const GatherPlan *plan, int target, int block[MOST_BLOCKS_READ]) {
  const int mortars = plan->target[target].mortars;
  int count = list_blocks(&plan->target[target].whole, block, 0);
  for (MortarKind kind = 0; mortars != NONE && kind < MORTAR_KINDS; kind++)
    count = list_blocks(&plan->mortars[mortars].from[kind], block, count);
  return count;
}

KERNEL void add_mortar(const Basis *basis, const Mortars *mortars, MortarKind kind, Blocks blocks,
                       Vec *restrict out) {
  const Origins *from = &mortars->from[kind];
  const bool to_half = kind == FROM_COARSE_SIDE;
  const Halving *halving = to_half ? &basis->to_half[0] : &basis->from_half[0];
  const double of_one_point = to_half ? 1 : 0.5, flux_stretch = to_half ? 0.5 : 2;
  const Mask lanes = lanes_mask(from->lanes), reversed = lanes_mask(from->reversed),
             mirrored = lanes_mask(mortars->mirrored[kind]);
  const int points = blocks.points;
  Vec gathered[WIDEST_BLOCK];
  gather_lanes(from, blocks, gathered);
  for (int c = 0; c < blocks.values + blocks.fluxes; c++) {
    const int first = block_offset(blocks, c);
    Vec value[MAX_N], sum[MAX_N];
    UNROLLED (i, points)
      value[i] = vec_select(reversed, gathered[first + points - 1 - i], gathered[first + i]);
    UNROLLED (i, points) {
      sum[i] = (points > 1 ? halving->of[i][0] : of_one_point) * value[0];
      UNROLLED (k, points - 1) sum[i] += halving->of[i][k + 1] * value[k + 1];
      if (c >= blocks.values) sum[i] *= flux_stretch;
    }
    UNROLLED (i, points)
      out[first + i] =
          vec_select(lanes, out[first + i] + vec_select(mirrored, sum[points - 1 - i], sum[i]),
                     out[first + i]);
  }
}

KERNEL void fill_other_lanes(const GatherPlan *plan, int target, Blocks blocks, Vec *out) {
  const Mask whole = lanes_mask(plan->target[target].whole.lanes);
  for (int c = 0; c < blocks.values + blocks.fluxes; c++) {
    Vec *own = &out[block_offset(blocks, c)];
    UNROLLED (i, blocks.points) own[i] = vec_where(whole, own[i]);
  }
  if (plan->target[target].mortars == NONE) return;
  const Mortars *mortars = &plan->mortars[plan->target[target].mortars];
  for (MortarKind kind = 0; kind < MORTAR_KINDS; kind++)
    if (mortars->from[kind].lanes) add_mortar(plan->basis, mortars, kind, blocks, out);
}

void gather_other_lanes(const GatherPlan *plan, int target, const Blocks *blocks, Vec *out) {
  Blocks own = *blocks;    /* which no store can change */
  UNROLLED (less, MAX_N) { /* a copy for each number of points */
    own.points = less + 1;
    if (blocks->points == own.points) fill_other_lanes(plan, target, own, out);
  }
}
