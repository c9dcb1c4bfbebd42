/* How a batch collects values that lie in the lanes of other batches. Neighbours on the
 * space-filling curve lie in two or three batches, so a few permutations do the work of a gather.
 *
 * Hanging faces end here too, and only the test of positivity knows of them: on its way a coarse
 * side's polynomial is interpolated to each half, and the halves' values are projected back in L².
 */
#pragma once

#include "base/vec.h"
#include "dg/basis.h"
#include "mesh/mesh.h"

/* Where one lane's values lie. A block holds [component][point] for one side or face batch. */
typedef struct {
  int block, lane;
  bool reversed; /* the points run the other way */
  Part part;     /* of the coarse side, if the face hangs */
  bool coarse;   /* and then: the values are that side's */
} Origin;

/* The lanes of a target that come from one block in one way. */
typedef struct {
  int block;
  LaneSet lanes;
  bool reversed, coarse;
  uint8_t part;
  uint8_t pick[LANES];
} Route;

/* A target's routes start at `whole`, those of hanging faces at `hanging`, and the next target's
 * where they end. */
typedef struct {
  int whole, hanging;
} RouteSpan;

typedef struct {
  int targets;
  RouteSpan *span;
  Route *route;
  const Basis *basis;
} Routes;

/* Gives a lane's origins, and returns their number, which is 2 for a side that meets finer cells.
 * A lane that has none gets 0. */
typedef int OriginsOf(const void *context, int target, int lane, Origin origin[2]);

bool routes_plan(Routes *routes, const Basis *basis, int targets, OriginsOf *origins_of,
                 const void *context, Pool *pool, Error *error);

/* What is pulled: block b starts at data[b * stride]. Its first components are values. The rest are
 * fluxes per unit of the reference coordinate, which is twice as long on a coarse side. */
typedef struct {
  const Vec *data;
  int stride;
  int values, fluxes;
  int points;  /* 1 for a number that holds for a whole side */
  int skipped; /* components in the block between one that is pulled and the next */
} Cargo;

enum { MOST_CARGO = 4 * MAX_N }; /* Vecs: a gas's fields on a side, at the highest degree */

void routes_add_hanging(const Routes *routes, int target, const Cargo *cargo, Vec *out);

/* Fills out[component * points + point]. */
KERNEL void routes_pull(const Routes *routes, int target, Cargo cargo, Vec *out) {
  const int components = cargo.values + cargo.fluxes, points = cargo.points;
  const RouteSpan *span = &routes->span[target];
  Vec got[MOST_CARGO];
  UNROLLED (c, components)
    UNROLLED (i, points) got[c * points + i] = vec_of(0);
  for (int r = span->whole; r < span->hanging; r++) {
    const Route *route = &routes->route[r];
    const Vec *block = cargo.data + (size_t)route->block * cargo.stride;
    UNROLLED (i, points) {
      const Vec *from = block + (route->reversed ? points - 1 - i : i);
      UNROLLED (c, components)
        got[c * points + i] = vec_merge(got[c * points + i], route->lanes,
                                        &from[c * (1 + cargo.skipped) * points], route->pick);
    }
  }
  UNROLLED (c, components)
    UNROLLED (i, points) out[c * points + i] = got[c * points + i];
  if (span->hanging < span[1].whole) {
    /* Taking the original's address would keep its members from being constants. */
    const Cargo copy = cargo;
    routes_add_hanging(routes, target, &copy, out);
  }
}

/* Asks the cache for the first `count` Vecs of each block that a later pull will want. The blocks
 * lie too far apart for the processor to foresee them. */
KERNEL void routes_foresee(const Routes *routes, int target, const Vec *data, int stride,
                           int count) {
  if (target >= routes->targets) return;
  for (int r = routes->span[target].whole; r < routes->span[target + 1].whole; r++)
    vec_foresee(&data[(size_t)routes->route[r].block * stride], count);
}

/* One number for each side or face. */
KERNEL Vec routes_pull_number(const Routes *routes, int target, const Vec *data) {
  Vec number;
  routes_pull(routes, target, (Cargo){data, 1, .values = 1, .points = 1}, &number);
  return number;
}
