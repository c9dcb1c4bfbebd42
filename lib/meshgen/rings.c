#include "meshgen/rings.h"

#include "meshgen/shapes.h"

enum { LEAST_CELLS = 8 };

/* The least half side of the square, for a fine wake, in radii. */
static const double NARROW_SQUARE = 1.5;
/* The default size in the wake, in lengths of a cell on the wall. */
static const double WAKE_SIZE = 5;
/* Of the square, in half sides. */
static const double PERIMETER = 8;

Point rings_centre(const Case *settings) {
  Point centre = ORIGIN;
  for (int d = 0; d < settings->mesh.centre.count; d++)
    centre.x[d] = settings->mesh.centre.value[d];
  return centre;
}

/* The square is as large as a whole number of layers makes it, and leaves a cell or half the gap.
 */
static bool plan_layers(const Case *settings, RoundBody body, Rings *rings, Error *error) {
  const double radius = rings->radius, n = rings->around;
  const double widest = fmax(body.room / (1 + PERIMETER / n), (radius + body.room) / 2);
  const double wished =
      fmin(widest, fmax(NARROW_SQUARE * radius,
                        fmin(body.half_side * radius, rings->wake.largest * n / PERIMETER)));
  const double first = given_or(settings->mesh.wall_size, 2 * M_PI * radius / n);
  rings->spacing = (Spacing){first, settings->mesh.growth, fmax(first, PERIMETER * wished / n)};
  if (radius + first > widest)
    return case_refuse(settings, "mesh.radius", error,
                       "the gap of %g beside the %s is too narrow for its cells; raise "
                       "mesh.cells or lower mesh.wall_size",
                       body.room - radius, body.name);
  rings->layers = fmin(spacing_fit(rings->spacing, wished - radius),
                       fmax(1, floor(spacing_cells(rings->spacing, widest - radius))));
  rings->half_side = radius + spacing_length(rings->spacing, rings->layers);
  rings->far.first = rings->wake.first = PERIMETER * rings->half_side / n;
  return true;
}

bool rings_plan(const Case *settings, RoundBody body, Rings *rings, Error *error) {
  const Numbers cells = settings->mesh.cells;
  *rings = (Rings){.centre = rings_centre(settings),
                   .radius = settings->mesh.radius,
                   .around = cells.count ? (int)cells.value[0] : body.default_cells};
  if (rings->around % 4 || rings->around < LEAST_CELLS)
    return case_refuse(settings, "mesh.cells", error, "round a %s, use a multiple of 4 from %d on",
                       body.name, LEAST_CELLS);
  rings->far = (Spacing){.growth = settings->mesh.growth,
                         .largest = given_or(settings->mesh.far_size, HUGE_VAL)};
  rings->wake = rings->far;
  rings->wake.largest =
      given_or(settings->mesh.wake_size,
               fmin(WAKE_SIZE * 2 * M_PI * rings->radius / rings->around, rings->far.largest));
  return plan_layers(settings, body, rings, error);
}

/* The outer layers take up what a ray is longer than the shortest. */
Point rings_point(const Rings *rings, Point wall, Point square, int layer) {
  if (layer >= rings->layers) return square;
  const double length = point_distance(wall, square), shortest = rings->half_side - rings->radius;
  const double first = spacing_length(rings->spacing, 1);
  const double height = spacing_length(rings->spacing, layer);
  const double outward = layer > 1 ? (height - first) / (shortest - first) : 0;
  return point_between(wall, square, (height + pow(outward, 1.5) * (length - shortest)) / length);
}
