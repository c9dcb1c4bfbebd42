#include "dg/routes.h"

static bool carries(const Route *route, const Origin *origin) {
  return route->block == origin->block && route->reversed == origin->reversed &&
         route->part == origin->part && route->coarse == origin->coarse;
}

/* Adds a lane to the route that suits it, or to a new one. Returns the number of routes. */
static int add_lane(Route *route, int count, const Origin *origin, int lane) {
  int r = 0;
  while (r < count && !carries(&route[r], origin)) r++;
  if (r == count)
    route[count++] =
        (Route){origin->block, 0, origin->reversed, origin->coarse, (uint8_t)origin->part, {0}};
  route[r].lanes |= (LaneSet)(1U << lane);
  route[r].pick[lane] = (uint8_t)origin->lane;
  return count;
}

bool routes_plan(Routes *routes, const Basis *basis, int targets, OriginsOf *origins_of,
                 const void *context, Pool *pool, Error *error) {
  enum { MOST = 2 * LANES }; /* routes to a target; little of that room is ever touched */
  routes->basis = basis;
  routes->targets = targets;
  routes->span = POOL_TAKE(pool, RouteSpan, targets + 1);
  routes->route = POOL_RESERVE(pool, Route, (size_t)targets * MOST);
  if (!pool_check(pool, error)) return false;
  for (int t = 0; t < targets; t++) {
    RouteSpan *span = &routes->span[t];
    Route hanging[MOST];
    int wholes = 0, hangings = 0;
    for (int lane = 0; lane < LANES; lane++) {
      Origin origin[2];
      const int count = origins_of(context, t, lane, origin);
      for (int k = 0; k < count; k++) {
        if (origin[k].part == WHOLE_SIDE)
          wholes = add_lane(&routes->route[span->whole], wholes, &origin[k], lane);
        else
          hangings = add_lane(hanging, hangings, &origin[k], lane);
      }
    }
    span->hanging = span->whole + wholes;
    for (int k = 0; k < hangings; k++) routes->route[span->hanging + k] = hanging[k];
    span[1].whole = span->hanging + hangings;
  }
  return true;
}

KERNEL void add_route(const Routes *routes, const Route *route, const Cargo *cargo, int points,
                      Vec *out) {
  const Halving *halving = route->coarse ? &routes->basis->to_half[route->part - FIRST_HALF]
                                         : &routes->basis->from_half[route->part - FIRST_HALF];
  const Vec *block = cargo->data + (size_t)route->block * cargo->stride;
  for (int c = 0; c < cargo->values + cargo->fluxes; c++) {
    const double length = c < cargo->values ? 1 : route->coarse ? 0.5 : 2;
    Vec from[MAX_N];
    UNROLLED (k, points) {
      const int point = route->reversed && !route->coarse ? points - 1 - k : k;
      from[k] = length * vec_merge(vec_of(0), route->lanes,
                                   &block[c * (1 + cargo->skipped) * points + point], route->pick);
    }
    UNROLLED (i, points) {
      Vec sum = vec_of(0);
      UNROLLED (k, points)
        sum += (points > 1 ? halving->of[i][k] : route->coarse ? 1 : 0.5) * from[k];
      out[c * points + (route->reversed && route->coarse ? points - 1 - i : i)] += sum;
    }
  }
}

void routes_add_hanging(const Routes *routes, int target, const Cargo *cargo, Vec *out) {
  for (int r = routes->span[target].hanging; r < routes->span[target + 1].whole; r++)
    UNROLLED (less, MAX_N) /* a copy for each number of points */
      if (cargo->points == less + 1) add_route(routes, &routes->route[r], cargo, less + 1, out);
}
