/* A cylinder in a channel: rings of quadratic cells that pass from the circle to a square, and
 * rectangles round that. */
#include "meshgen/frame.h"
#include "meshgen/rings.h"
#include "meshgen/shapes.h"

enum { DEFAULT_CELLS = 32 };

static const double HALF_SIDE = 2.5; /* of the square, in radii */

/* The point of a layer on ray `ray`, which may be a half, from the lower right corner on. All rays
 * come from one octant by reflections, so the symmetry is exact. */
static Point ring_point(const Rings *rings, double ray, int layer) {
  const int per_side = rings->around / 4, quarter = (int)(ray / per_side);
  const double u = (2 * (ray - quarter * per_side) - per_side) / per_side;
  const double radius = rings->radius, half_side = rings->half_side;
  const Point wall = {{radius * sin(M_PI_4 * (2 - fabs(u))), radius * sin(M_PI_4 * u)}};
  Point at = rings_point(rings, wall, (Point){{half_side, half_side * u}}, layer);
  for (int turn = 0; turn < quarter; turn++) at = (Point){{-at.x[1], at.x[0]}};
  return point_along(rings->centre, 1, at);
}

static Point bulge_of(const Rings *rings, int ray, int layer) {
  const Point chord =
      point_between(ring_point(rings, ray, layer), ring_point(rings, ray + 1, layer), 0.5);
  return point_minus(ring_point(rings, ray + 0.5, layer), chord);
}

static void add_rings(const Rings *rings, Draft *draft) {
  const int n = rings->around;
  for (int layer = 0; layer <= rings->layers; layer++)
    for (int ray = 0; ray < n; ray++) draft_add_point(draft, ring_point(rings, ray, layer));
  for (int ray = 0; ray < n; ray++) {
    draft_add_segment(draft, ray, (ray + 1) % n, BODY);
    for (int layer = 0; layer < rings->layers; layer++) {
      const int own = layer * n + ray, next = layer * n + (ray + 1) % n;
      draft_add_quadrilateral(draft, next, own, own + n, next + n);
      draft_bend_last(draft, bulge_of(rings, ray, layer), bulge_of(rings, ray, layer + 1));
    }
  }
}

/* The distance from the centre to the nearest side of the domain. */
static double clearance(Extent domain, Point centre) {
  const Point below = point_minus(centre, domain.low), above = point_minus(domain.high, centre);
  return fmin(fmin(below.x[0], below.x[1]), fmin(above.x[0], above.x[1]));
}

static bool add_blocks(const Case *settings, const Rings *rings, Draft *draft, Error *error) {
  const int n = rings->around, per_side = n / 4;
  int *loop = POOL_TAKE(&draft->pool, int, n);
  if (!pool_check(&draft->pool, error)) return false;
  for (int ray = 0; ray < n; ray++) loop[ray] = (int)rings->layers * n + ray;
  Frame frame = {.draft = draft, .domain = domain_of(settings)};
  return frame_start(&frame, loop, (int[]){per_side, per_side, per_side, per_side}, error) &&
         frame_finish(&frame, (Spacing[]){rings->far, rings->wake, rings->far, rings->far}, error);
}

bool cylinder_draft(const Case *settings, Draft *draft, Error *error) {
  const Point centre = rings_centre(settings);
  const RoundBody body = {.name = "cylinder",
                          .default_cells = DEFAULT_CELLS,
                          .half_side = HALF_SIDE,
                          .room = clearance(domain_of(settings), centre)};
  if (body.room <= settings->mesh.radius)
    return case_refuse(settings, "mesh.radius", error,
                       "the cylinder round (%g, %g) must lie inside mesh.x and mesh.y", centre.x[0],
                       centre.x[1]);
  Rings rings;
  if (!rings_plan(settings, body, &rings, error)) return false;
  const double n = rings.around;
  if (!draft_reserve(draft, (DraftSize){n + 5 * n * rings.layers, n * rings.layers, n}, error))
    return false;
  add_rings(&rings, draft);
  return add_blocks(settings, &rings, draft, error);
}
