/* A cylinder in a channel: rings of quadratic cells that pass from the circle to a square, and
 * rectangles round that. */
#include "mesh/plane.h"
#include "meshgen/frame.h"
#include "meshgen/shapes.h"

enum { DEFAULT_CELLS = 32, LEAST_CELLS = 8 };

/* Half the side of the square, in radii: as it is wished, and the least for a fine wake. */
static const double WIDE_SQUARE = 2.5, NARROW_SQUARE = 1.5;
/* The default size in the wake, in lengths of a cell on the wall. */
static const double WAKE_SIZE = 5;

typedef struct {
  Point centre;
  double radius, half_side;
  int around, layers;
  Spacing spacing; /* of the layers, where the square is nearest */
} Rings;

/* The point of a layer on ray `ray`, which may be a half, from the lower right corner on. All rays
 * come from one octant by reflections, so the symmetry is exact. */
static Point ring_point(const Rings *rings, double ray, int layer) {
  const int per_side = rings->around / 4, quarter = (int)(ray / per_side);
  const double u = (2 * (ray - quarter * per_side) - per_side) / per_side;
  const double radius = rings->radius, half_side = rings->half_side;
  const Point wall = {{radius * sin(M_PI_4 * (2 - fabs(u))), radius * sin(M_PI_4 * u)}};
  Point at = {{half_side, half_side * u}};
  if (layer < rings->layers) {
    /* The outer layers take up what a ray is longer than the shortest. */
    const double length = point_distance(wall, at), shortest = half_side - radius;
    const double first = spacing_length(rings->spacing, 1);
    const double height = spacing_length(rings->spacing, layer);
    const double outward = layer > 1 ? (height - first) / (shortest - first) : 0;
    at = point_between(wall, at, (height + pow(outward, 1.5) * (length - shortest)) / length);
  }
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

/* The square is as large as a whole number of layers makes it, and leaves a cell or half the gap.
 */
static bool plan_layers(const Case *settings, double wake_size, Rings *rings, Draft *draft,
                        Error *error) {
  const double radius = rings->radius, n = rings->around;
  const double room = clearance(frame_domain(settings), rings->centre);
  if (room <= radius)
    return case_refuse(settings, "mesh.radius", error,
                       "the cylinder round (%g, %g) must lie inside mesh.x and mesh.y",
                       rings->centre.x[0], rings->centre.x[1]);
  const double widest = fmax(room / (1 + 8 / n), (radius + room) / 2);
  const double wished =
      fmin(widest, fmax(NARROW_SQUARE * radius, fmin(WIDE_SQUARE * radius, wake_size * n / 8)));
  const double first = given_or(settings->mesh.wall_size, 2 * M_PI * radius / n);
  rings->spacing = (Spacing){first, settings->mesh.growth, fmax(first, 8 * wished / n)};
  if (radius + first > widest)
    return case_refuse(settings, "mesh.radius", error,
                       "the gap of %g beside the cylinder is too narrow for its cells; raise "
                       "mesh.cells or lower mesh.wall_size",
                       room - radius);
  const double layers = fmin(spacing_fit(rings->spacing, wished - radius),
                             fmax(1, floor(spacing_cells(rings->spacing, widest - radius))));
  if (!draft_reserve(draft, (DraftSize){n + 5 * n * layers, n * layers, n}, error)) return false;
  rings->layers = (int)layers;
  rings->half_side = radius + spacing_length(rings->spacing, layers);
  return true;
}

static bool add_blocks(const Case *settings, const Rings *rings, double wake_size, Draft *draft,
                       Error *error) {
  const int n = rings->around, per_side = n / 4;
  int *loop = POOL_TAKE(&draft->pool, int, n);
  if (!pool_check(&draft->pool, error)) return false;
  for (int ray = 0; ray < n; ray++) loop[ray] = rings->layers * n + ray;
  const Spacing far = {2 * rings->half_side / per_side, settings->mesh.growth,
                       given_or(settings->mesh.far_size, HUGE_VAL)};
  const Spacing wake = {far.first, far.growth, wake_size};
  Frame frame = {.draft = draft, .domain = frame_domain(settings)};
  return frame_start(&frame, loop, (int[]){per_side, per_side, per_side, per_side}, error) &&
         frame_finish(&frame, (Spacing[]){far, wake, far, far}, error);
}

bool cylinder_draft(const Case *settings, Draft *draft, Error *error) {
  const Numbers cells = settings->mesh.cells, centre = settings->mesh.centre;
  Rings rings = {.centre = {{centre.value[0], centre.value[1]}},
                 .radius = settings->mesh.radius,
                 .around = cells.count ? (int)cells.value[0] : DEFAULT_CELLS};
  if (rings.around % 4 || rings.around < LEAST_CELLS)
    return case_refuse(settings, "mesh.cells", error,
                       "round a cylinder, use a multiple of 4 from %d on", LEAST_CELLS);
  const double wake_size =
      given_or(settings->mesh.wake_size, fmin(WAKE_SIZE * 2 * M_PI * rings.radius / rings.around,
                                              given_or(settings->mesh.far_size, HUGE_VAL)));
  if (!plan_layers(settings, wake_size, &rings, draft, error)) return false;
  add_rings(&rings, draft);
  return add_blocks(settings, &rings, wake_size, draft, error);
}
