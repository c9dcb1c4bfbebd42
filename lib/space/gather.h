/* How a batch gathers values that lie in the lanes of other batches, by a plan that is made once
 * for each mesh. Often they are all of one block, lane for lane, and are read where they lie.
 *
 * The mortars of hanging faces are applied here too, and only the test of positivity knows of them:
 * a coarse side's polynomial is interpolated to each part, and the parts' values are projected
 * back in L². */
#pragma once

#include "base/vec.h"
#include "mesh/mesh.h"
#include "space/basis.h"

/* Where one lane's values lie. A block holds [component][point] for one side or face batch. */
typedef struct {
  int block, lane;
  Orientation orientation;  /* from the target's coordinates to the origin's */
  Part part;                /* of the coarse side, if the face hangs */
  bool coarse;              /* and then: the values are that side's */
  const Rotation *rotation; /* of its vectors, or NULL */
} Origin;

/* An Orientation for each lane, as the lanes that have each of its bits. */
typedef struct {
  LaneSet reversed[MAX_DIM - 1], swapped;
} Turning;

/* An origin for each of some lanes. The others name a place that can be read, and no more. */
typedef struct {
  int block[LANES];
  uint8_t lane[LANES];
  LaneSet same_block[LANES]; /* as that lane's, among `lanes` */
  LaneSet lanes;
  Turning turning;
} Origins;

/* What comes to a target across hanging faces. */
typedef enum {
  FROM_COARSE_SIDE,
  FROM_FIRST_PART,
  MORTAR_KINDS = FROM_FIRST_PART + MAX_PARTS
} MortarKind;

/* The matrices of the other parts are mirror images of those of the first. So their values are
 * read in reverse, and one matrix serves all lanes. */
typedef struct {
  Origins from[MORTAR_KINDS];
  Turning afterwards[MORTAR_KINDS]; /* of the result */
} Mortars;

/* Across faces that are periodic by rotation. */
typedef struct {
  Vec matrix[MAX_DIM][MAX_DIM];
  LaneSet lanes;
} Rotations;

/* A batch, or a side of one, that gathers. */
typedef struct {
  Origins whole; /* of the faces that do not hang */
  bool in_place; /* they are all lanes of one block, in its own order */
  bool is_plain; /* each lane has such a face, and none is turned or rotated */
  int mortars;   /* its place among those of the plan, or NONE */
} GatherTarget;

typedef struct {
  int dim, targets;
  GatherTarget *target;
  Mortars *mortars;
  Rotations **rotations; /* by target, or NULL for one that has none; NULL if none has */
  const Basis *basis;
} GatherPlan;

/* Gives a lane's origins, and returns their number, which is several for a side that meets finer
 * cells. A lane that has none gathers 0. */
typedef int OriginsOf(const void *context, int target, int lane, Origin origin[MAX_PARTS]);

bool gather_plan(GatherPlan *plan, const Basis *basis, int dim, int targets, OriginsOf *origins_of,
                 const void *context, Pool *pool, Error *error);

/* What is gathered: block b starts at data[b * stride]. Its first components are values. The rest
 * are fluxes per unit of the reference coordinates, which are twice as long on a coarse side. */
typedef struct {
  const Vec *data;
  int stride;
  int values, fluxes;
  int points;       /* 1 for a number that holds for a whole side */
  unsigned vectors; /* a bit for each component at which a vector starts */
} Blocks;

/* On a side, a vector and its flux are more than all fields. */
enum { MOST_SIDE_COMPONENTS = 2 * MAX_DIM, WIDEST_BLOCK = MOST_SIDE_COMPONENTS * MAX_POINTS };

/* Where the values of component c start in a block. */
POINTWISE int block_offset(Blocks blocks, int c) { return c * blocks.points; }

POINTWISE const Vec *block_at(Blocks blocks, int block) {
  return &blocks.data[(size_t)block * blocks.stride];
}

/* Neighbours on the space-filling curve lie in two or three blocks. With eight lanes, a masked
 * permutation of each of those is faster than a load for each lane. */
#ifdef __AVX512F__
KERNEL void gather_lanes(const Origins *origins, Blocks blocks, Vec *restrict out) {
  const int components = blocks.values + blocks.fluxes;
  Vec got[WIDEST_BLOCK];
  UNROLLED (c, components)
    UNROLLED (i, blocks.points) got[c * blocks.points + i] = vec_of(0);
  for (unsigned left = origins->lanes; left;) {
    const int first = __builtin_ctz(left);
    const LaneSet lanes = origins->same_block[first];
    const Vec *block = block_at(blocks, origins->block[first]);
    UNROLLED (c, components)
      UNROLLED (i, blocks.points)
        got[c * blocks.points + i] = vec_merge(got[c * blocks.points + i], lanes,
                                               block[block_offset(blocks, c) + i], origins->lane);
    left &= ~lanes;
  }
  UNROLLED (c, components)
    UNROLLED (i, blocks.points) out[block_offset(blocks, c) + i] = got[c * blocks.points + i];
}
#else
KERNEL void gather_lanes(const Origins *origins, Blocks blocks, Vec *restrict out) {
  const double *first[LANES];
  UNROLLED (lane, LANES)
    first[lane] = (const double *)block_at(blocks, origins->block[lane]) + origins->lane[lane];
  UNROLLED (c, blocks.values + blocks.fluxes)
    UNROLLED (i, blocks.points) {
      const int k = block_offset(blocks, c) + i;
      out[k] = vec_gather(first, k * LANES);
    }
}
#endif

/* Completes a target that is not plain. Turns the points round, fills the lanes that have no
 * whole face, through the mortars or with 0, and rotates the vectors. */
void gather_complete(const GatherPlan *plan, int target, const Blocks *blocks, Vec *out);

/* Returns the target's values, laid out as a block is. They lie in `room`, or among the blocks. */
KERNEL const Vec *gather(const GatherPlan *plan, int target, Blocks blocks, Vec *room) {
  const Origins *whole = &plan->target[target].whole;
  if (plan->target[target].in_place) return block_at(blocks, whole->block[0]);
  gather_lanes(whole, blocks, room);
  if (!plan->target[target].is_plain) {
    /* Taking the original's address would keep its members from being constants. */
    const Blocks copy = blocks;
    gather_complete(plan, target, &copy, room);
  }
  return room;
}

/* One number for each side or face. */
KERNEL Vec gather_number(const GatherPlan *plan, int target, const Vec *data) {
  Vec room;
  return *gather(plan, target, (Blocks){data, 1, .values = 1, .points = 1}, &room);
}

/* The same for numbers that are not negative, but the largest of those on a side's parts. */
Vec gather_largest(const GatherPlan *plan, int target, const Vec *data);

/* Prefetches the first `count` Vecs of a block that a later gather will want: that of the last
 * lane, which lies furthest ahead on the curve. The others have mostly just been read. */
KERNEL void gather_prefetch(const GatherPlan *plan, int target, const Vec *data, int stride,
                            int count) {
  if (target < plan->targets)
    vec_prefetch(&data[(size_t)plan->target[target].whole.block[LANES - 1] * stride], count);
}

/* The lanes of a target that gather across a hanging face. */
static inline LaneSet gather_hanging_lanes(const GatherPlan *plan, int target) {
  if (plan->target[target].mortars == NONE) return 0;
  const Origins *from = plan->mortars[plan->target[target].mortars].from;
  return from[FROM_COARSE_SIDE].lanes | from[FROM_FIRST_PART].lanes;
}

/* Lists the blocks that a target reads, some of them several times, and returns their number. */
enum { MOST_BLOCKS_READ = MAX_PARTS * LANES };
int gather_blocks_read(const GatherPlan *plan, int target, int block[MOST_BLOCKS_READ]);

/* Interpolates values [component][point] on a side to the points of one of its parts. */
void interpolate_to_part(const GatherPlan *plan, Part part, int components, const Vec *on_side,
                         Vec *on_part);
