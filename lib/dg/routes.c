#include "dg/routes.h"

/* Groups a target's lanes by where they come from, and returns the number of groups. */
static int group_lanes(OriginOf *origin_of, const void *context, int target, Route route[LANES]) {
  int count = 0;
  for (int lane = 0; lane < LANES; lane++) {
    const Origin origin = origin_of(context, target, lane);
    int r = 0;
    while (r < count && (route[r].block != origin.block || route[r].reversed != origin.reversed))
      r++;
    if (r == count) route[count++] = (Route){.block = origin.block, .reversed = origin.reversed};
    route[r].lanes |= (LaneSet)(1U << lane);
    route[r].pick[lane] = (uint8_t)origin.lane;
  }
  return count;
}

bool routes_create(Routes *routes, int targets, OriginOf *origin_of, const void *context,
                   Pool *pool, Error *error) {
  routes->first = POOL_TAKE(pool, int, targets + 1);
  routes->route = POOL_TAKE(pool, Route, (size_t)targets * LANES); /* the most; little is touched */
  if (!pool_check(pool, error)) return false;
  for (int t = 0; t < targets; t++) {
    Route *next = &routes->route[routes->first[t]];
    routes->first[t + 1] = routes->first[t] + group_lanes(origin_of, context, t, next);
  }
  return true;
}
