/* How a batch collects values that lie in the lanes of other batches. Neighbours on the
 * space-filling curve lie in two or three batches, so a few permutations do the work of a gather,
 * and several times faster. */
#pragma once

#include "base/pool.h"
#include "base/vec.h"

/* Where one lane's values lie. A block holds [component][point] for one side or face batch. */
typedef struct {
  int block, lane;
  bool reversed; /* the points run the other way */
} Origin;

/* The lanes of a target that come from one block. */
typedef struct {
  int block;
  LaneSet lanes;
  bool reversed;
  uint8_t pick[LANES];
} Route;

typedef struct {
  int *first; /* target t has the routes from first[t] up to first[t + 1] */
  Route *route;
} Routes;

typedef Origin OriginOf(const void *context, int target, int lane);

bool routes_create(Routes *routes, int targets, OriginOf *origin_of, const void *context,
                   Pool *pool, Error *error);

/* Fills out[component * points + point]. Block b of `data` starts at data[b * stride]. */
KERNEL void routes_pull(const Routes *routes, int target, const Vec *data, int stride,
                        int components, int points, Vec *restrict out) {
  UNROLLED (c, components)
    UNROLLED (i, points) out[c * points + i] = vec_of(0);
  for (int r = routes->first[target]; r < routes->first[target + 1]; r++) {
    const Route *route = &routes->route[r];
    const Vec *block = data + (size_t)route->block * stride;
    UNROLLED (i, points) {
      const Vec *from = block + (route->reversed ? points - 1 - i : i);
      UNROLLED (c, components)
        out[c * points + i] =
            vec_merge(out[c * points + i], route->lanes, &from[c * points], route->pick);
    }
  }
}
