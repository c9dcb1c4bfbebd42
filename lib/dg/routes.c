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

/* The matrices of the second half are the mirror images of those of the first. So its values are
 * collected in reverse, and one matrix serves all the routes of a target. */
typedef struct {
  LaneSet lanes, mirrored; /* the latter: those whose result must be reversed */
  Vec value[MOST_CARGO];
} Collected;

KERNEL void collect(const Route *route, const Cargo *cargo, int points, Collected *into) {
  const bool second = route->part == SECOND_HALF;
  const bool backwards = second != (route->reversed && !route->coarse);
  const Vec *block = cargo->data + (size_t)route->block * cargo->stride;
  for (int c = 0; c < cargo->values + cargo->fluxes; c++, block += (1 + cargo->skipped) * points)
    UNROLLED (k, points)
      into->value[c * points + k] =
          vec_merge(into->lanes ? into->value[c * points + k] : vec_of(0), route->lanes,
                    &block[backwards ? points - 1 - k : k], route->pick);
  into->lanes |= route->lanes;
  if (second != (route->reversed && route->coarse)) into->mirrored |= route->lanes;
}

/* `stretch` is what multiplies a flux, and `alone` the matrix for one point. */
KERNEL void add_halved(const Collected *from, const Halving *halving, double alone, double stretch,
                       const Cargo *cargo, int points, Vec *restrict out) {
  if (!from->lanes) return;
  const Mask mirrored = lanes_mask(from->mirrored);
  for (int c = 0; c < cargo->values + cargo->fluxes; c++) {
    const Vec *value = &from->value[c * points];
    Vec sum[MAX_N];
    UNROLLED (i, points) {
      sum[i] = (points > 1 ? halving->of[i][0] : alone) * value[0];
      UNROLLED (k, points - 1) sum[i] += halving->of[i][k + 1] * value[k + 1];
      if (c >= cargo->values) sum[i] *= stretch;
    }
    UNROLLED (i, points) out[c * points + i] += vec_select(mirrored, sum[points - 1 - i], sum[i]);
  }
}

KERNEL void add_hanging(const Routes *routes, int target, const Cargo *cargo, int points,
                        Vec *out) {
  Collected coarse, fine[2];
  coarse.lanes = coarse.mirrored = 0;
  UNROLLED (half, 2) fine[half].lanes = fine[half].mirrored = 0;
  for (int r = routes->span[target].hanging; r < routes->span[target + 1].whole; r++) {
    const Route *route = &routes->route[r];
    collect(route, cargo, points, route->coarse ? &coarse : &fine[route->part - FIRST_HALF]);
  }
  add_halved(&coarse, &routes->basis->to_half[0], 1, 0.5, cargo, points, out);
  UNROLLED (half, 2)
    add_halved(&fine[half], &routes->basis->from_half[0], 0.5, 2, cargo, points, out);
}

void routes_add_hanging(const Routes *routes, int target, const Cargo *cargo, Vec *out) {
  const Cargo own = *cargo; /* which no store can change */
  UNROLLED (less, MAX_N)    /* a copy for each number of points */
    if (own.points == less + 1) add_hanging(routes, target, &own, less + 1, out);
}
