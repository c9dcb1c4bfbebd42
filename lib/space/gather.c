#include "space/gather.h"

static void add_turn(Turning *turning, int lane, Orientation orientation) {
  for (int k = 0; k < MAX_DIM - 1; k++)
    turning->reversed[k] |= (LaneSet)((orientation >> k & 1) << lane);
  turning->swapped |= (LaneSet)((orientation / SWAPPED) << lane);
}

static bool turns(Turning turning) {
  return turning.reversed[0] | turning.reversed[1] | turning.swapped;
}

static void add_origin(Origins *origins, int lane, Origin origin, Orientation orientation) {
  origins->block[lane] = origin.block;
  origins->lane[lane] = (uint8_t)origin.lane;
  origins->lanes |= (LaneSet)(1U << lane);
  add_turn(&origins->turning, lane, orientation);
}

static void add_to_mortars(Mortars *mortars, int lane, Origin origin) {
  const Orientation mirror = origin.part - FIRST_PART, own = origin.orientation;
  const MortarKind kind = origin.coarse ? FROM_COARSE_SIDE : FROM_FIRST_PART + mirror;
  add_origin(&mortars->from[kind], lane, origin,
             origin.coarse ? mirror : own ^ oriented_index(own & SWAPPED, 2, mirror));
  add_turn(&mortars->afterwards[kind], lane, origin.coarse ? own ^ mirror : mirror);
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
  return origins->same_block[0] == ALL_LANES;
}

/* Without memory it only leaves the pool exhausted. */
static void add_rotation(GatherPlan *plan, int target, int lane, const Rotation *rotation,
                         Pool *pool) {
  if (!plan->rotations) plan->rotations = POOL_TAKE(pool, Rotations *, plan->targets);
  if (plan->rotations && !plan->rotations[target])
    plan->rotations[target] = POOL_TAKE(pool, Rotations, 1);
  if (pool->exhausted) return;
  plan->rotations[target]->lanes |= (LaneSet)(1U << lane);
  for (int i = 0; i < MAX_DIM; i++)
    for (int k = 0; k < MAX_DIM; k++)
      plan->rotations[target]->matrix[i][k][lane] = rotation->row[i].x[k];
}

static const Rotations *rotations_of(const GatherPlan *plan, int target) {
  return plan->rotations ? plan->rotations[target] : NULL;
}

/* A target's first hanging face claims the plan's mortars at `unused`. */
static void add_to_target(GatherPlan *plan, GatherTarget *target, int unused, int lane,
                          Origin origin) {
  if (origin.part == WHOLE_SIDE) {
    add_origin(&target->whole, lane, origin, origin.orientation);
    return;
  }
  if (target->mortars == NONE) plan->mortars[unused] = (Mortars){0};
  add_to_mortars(&plan->mortars[unused], lane, origin);
  target->mortars = unused;
}

bool gather_plan(GatherPlan *plan, const Basis *basis, int dim, int targets, OriginsOf *origins_of,
                 const void *context, Pool *pool, Error *error) {
  /* Little of the room for mortars is ever touched. */
  *plan = (GatherPlan){.dim = dim,
                       .targets = targets,
                       .target = POOL_TAKE(pool, GatherTarget, targets),
                       .mortars = POOL_RESERVE(pool, Mortars, targets),
                       .basis = basis};
  if (!pool_check(pool, error)) return false;
  for (int t = 0, hanging = 0; t < targets; t++) {
    GatherTarget *target = &plan->target[t];
    Mortars *mortars = &plan->mortars[hanging];
    target->mortars = NONE;
    for (int lane = 0; lane < LANES; lane++) {
      Origin origin[MAX_PARTS];
      const int count = origins_of(context, t, lane, origin);
      if (count > 0 && origin[0].rotation) add_rotation(plan, t, lane, origin[0].rotation, pool);
      for (int k = 0; k < count; k++) add_to_target(plan, target, hanging, lane, origin[k]);
    }
    group_by_block(&target->whole);
    target->is_plain =
        target->whole.lanes == ALL_LANES && !turns(target->whole.turning) && !rotations_of(plan, t);
    target->in_place = target->is_plain && lies_in_place(&target->whole);
    if (target->mortars == NONE) continue;
    for (MortarKind kind = 0; kind < MORTAR_KINDS; kind++) group_by_block(&mortars->from[kind]);
    hanging++;
  }
  return pool_check(pool, error);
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

/* A side has `rows` lines of n points: one in 2D, and n in 3D. */
typedef struct {
  int n, rows;
} Lattice;

POINTWISE void exchange_where(Mask lanes, Vec *a, Vec *b) {
  const Vec was_a = *a;
  *a = vec_select(lanes, *b, was_a);
  *b = vec_select(lanes, was_a, *b);
}

/* Each point takes the value of the one that its lane's orientation gives. */
KERNEL void turn(Lattice side, Turning turning, Vec *value) {
  const int n = side.n;
  for (int j = 0; j < side.rows && turning.reversed[0]; j++)
    UNROLLED (i, n / 2)
      exchange_where(lanes_mask(turning.reversed[0]), &value[i + n * j], &value[n - 1 - i + n * j]);
  for (int j = 0; j < side.rows / 2 && turning.reversed[1]; j++)
    UNROLLED (i, n)
      exchange_where(lanes_mask(turning.reversed[1]), &value[i + n * j],
                     &value[i + n * (n - 1 - j)]);
  for (int j = 1; j < side.rows && turning.swapped; j++)
    for (int i = 0; i < j; i++)
      exchange_where(lanes_mask(turning.swapped), &value[i + n * j], &value[j + n * i]);
}

/* In place, along a line whose points lie `step` apart. */
POINTWISE void halve_line(int n, const Halving *halving, Vec *value, int step) {
  Vec sum[MAX_N];
  UNROLLED (i, n) {
    sum[i] = halving->of[i][0] * value[0];
    UNROLLED (k, n - 1) sum[i] += halving->of[i][k + 1] * value[(k + 1) * step];
  }
  UNROLLED (i, n) value[i * step] = sum[i];
}

KERNEL void halve(Lattice side, const Halving *first, const Halving *second, Vec *value) {
  for (int j = 0; j < side.rows; j++) halve_line(side.n, first, &value[side.n * j], 1);
  for (int i = 0; i < side.n && side.rows > 1; i++) halve_line(side.n, second, &value[i], side.n);
}

KERNEL void add_mortar(Lattice side, const GatherPlan *plan, const Mortars *mortars,
                       MortarKind kind, Blocks blocks, Vec *restrict out) {
  const Origins *from = &mortars->from[kind];
  const bool to_part = kind == FROM_COARSE_SIDE;
  const Halving *halving = to_part ? &plan->basis->to_half[0] : &plan->basis->from_half[0];
  const double parts = side_corners(plan->dim), flux_stretch = to_part ? 1 / parts : parts;
  const Mask lanes = lanes_mask(from->lanes);
  Vec gathered[WIDEST_BLOCK];
  gather_lanes(from, blocks, gathered);
  for (int c = 0; c < blocks.values + blocks.fluxes; c++) {
    Vec *value = &gathered[block_offset(blocks, c)], *own = &out[block_offset(blocks, c)];
    turn(side, from->turning, value);
    if (side.n > 1) halve(side, halving, halving, value);
    if (side.n == 1 && !to_part) value[0] *= 1 / parts;
    turn(side, mortars->afterwards[kind], value);
    const double stretch = c < blocks.values ? 1 : flux_stretch;
    UNROLLED (i, blocks.points) own[i] = vec_select(lanes, own[i] + stretch * value[i], own[i]);
  }
}

KERNEL void complete(Lattice side, const GatherPlan *plan, int target, Blocks blocks, Vec *out) {
  const GatherTarget *own = &plan->target[target];
  blocks.points = side.n * side.rows;
  for (int c = 0; c < blocks.values + blocks.fluxes; c++) {
    Vec *value = &out[block_offset(blocks, c)];
    turn(side, own->whole.turning, value);
    if (own->whole.lanes == ALL_LANES) continue;
    UNROLLED (i, blocks.points) value[i] = vec_where(lanes_mask(own->whole.lanes), value[i]);
  }
  for (MortarKind kind = 0; own->mortars != NONE && kind < MORTAR_KINDS; kind++)
    if (plan->mortars[own->mortars].from[kind].lanes)
      add_mortar(side, plan, &plan->mortars[own->mortars], kind, blocks, out);
}

static void rotate(int dim, const Rotations *rotations, int points, Vec *vector) {
  for (int point = 0; point < points; point++, vector++) {
    Vec turned[MAX_DIM] = {0};
    for (int i = 0; i < dim; i++)
      for (int k = 0; k < dim; k++) turned[i] += rotations->matrix[i][k] * vector[k * points];
    for (int i = 0; i < dim; i++)
      vector[i * points] = vec_select(lanes_mask(rotations->lanes), turned[i], vector[i * points]);
  }
}

void gather_complete(const GatherPlan *plan, int target, const Blocks *blocks, Vec *out) {
  const Blocks own = *blocks; /* which no store can change */
  const int n = own.points == 1 ? 1 : plan->basis->n;
  UNROLLED (less, MAX_N) { /* a copy for each number of points */
    if (n != less + 1) continue;
    if (own.points == n)
      complete((Lattice){less + 1, 1}, plan, target, own, out);
    else if (less > 0)
      complete((Lattice){less + 1, less + 1}, plan, target, own, out);
  }
  const Rotations *rotations = rotations_of(plan, target);
  for (int c = 0; rotations && c < own.values + own.fluxes; c++)
    if (own.vectors >> c & 1) rotate(plan->dim, rotations, own.points, &out[block_offset(own, c)]);
}

static Vec gather_from(const Origins *origins, const Vec *data) {
  Vec got = vec_of(0);
  if (origins->lanes) gather_lanes(origins, (Blocks){data, 1, .values = 1, .points = 1}, &got);
  return vec_where(lanes_mask(origins->lanes), got);
}

Vec gather_largest(const GatherPlan *plan, int target, const Vec *data) {
  const GatherTarget *own = &plan->target[target];
  if (own->in_place) return data[own->whole.block[0]];
  Vec largest = gather_from(&own->whole, data);
  for (MortarKind kind = 0; own->mortars != NONE && kind < MORTAR_KINDS; kind++)
    largest = vec_max(largest, gather_from(&plan->mortars[own->mortars].from[kind], data));
  return largest;
}

void interpolate_to_part(const GatherPlan *plan, Part part, int components, const Vec *on_side,
                         Vec *on_part) {
  const Halving *halving = plan->basis->to_half;
  const int n = plan->basis->n, corner = (int)part - FIRST_PART;
  const Lattice side = {n, plan->dim == MAX_DIM ? n : 1};
  if (n > MAX_N) __builtin_unreachable();
  for (int k = 0; k < components * n * side.rows; k++) on_part[k] = on_side[k];
  for (int c = 0; c < components; c++)
    halve(side, &halving[corner % 2], &halving[corner / 2], &on_part[c * n * side.rows]);
}
