#include "meshgen/aerofoil_wall.h"

#include "aerofoil/profile.h"
#include "mesh/plane.h"
#include "meshgen/shapes.h"

enum { DEFAULT_CELLS = 64, LEAST_CELLS = 16, MOST_CELLS = 4096 };

/* The default size at the edges, as a share of the mean. */
static const double EDGE_SHARE = 0.5;
/* A sharper nose gets shorter cells, down to this share of those at the trailing edge. */
static const double LEAST_NOSE_SHARE = 0.25;
/* Cells lengthen along the wall at this share of the rate at which they grow away from it. */
static const double GROWTH_SHARE = 0.8;
/* The angle in radians by which a cell at the nose may turn, times the number of cells. */
static const double NOSE_TURN = 40;

/* Along a surface, the size rises linearly from each end up to a plateau. */
typedef struct {
  double length, slope, plateau;
  double end_size[2];
} Sizes;

/* The cells that lie within a distance of one end. */
static double cells_within(const Sizes *sizes, int end, double distance) {
  const double first = fmin(sizes->end_size[end], sizes->plateau);
  const double rising = fmin(distance, (sizes->plateau - first) / sizes->slope);
  return log1p(sizes->slope * rising / first) / sizes->slope + (distance - rising) / sizes->plateau;
}

static double cells_up_to(const Sizes *sizes, double place) {
  const double crossing =
      (sizes->length + (sizes->end_size[1] - sizes->end_size[0]) / sizes->slope) / 2;
  const double peak = fmin(fmax(crossing, 0), sizes->length);
  if (place <= peak) return cells_within(sizes, 0, place);
  return cells_within(sizes, 0, peak) + cells_within(sizes, 1, sizes->length - peak) -
         cells_within(sizes, 1, sizes->length - place);
}

enum { BISECTIONS = 60 };

/* If even the highest plateau leaves too many cells, all of them get longer alike. */
static void fit_plateau(Sizes *sizes, int cells) {
  double low = 0, high = sizes->length;
  for (int k = 0; k < BISECTIONS; k++) {
    sizes->plateau = (low + high) / 2;
    *(cells_up_to(sizes, sizes->length) > cells ? &low : &high) = sizes->plateau;
  }
}

/* Where this share of a surface's cells ends. */
static double place_of(const Sizes *sizes, double share) {
  const double cells = share * cells_up_to(sizes, sizes->length);
  double low = 0, high = sizes->length;
  for (int k = 0; k < BISECTIONS; k++) {
    const double middle = (low + high) / 2;
    *(cells_up_to(sizes, middle) < cells ? &low : &high) = middle;
  }
  return high;
}

static double nose_radius(const Profile *profile) {
  static const double STEP = 2e-3;
  const Point nose = profile_point(profile, profile->nose);
  return STEP / fabs(point_angle(point_minus(nose, profile_point(profile, profile->nose - STEP)),
                                 point_minus(profile_point(profile, profile->nose + STEP), nose)));
}

static void divide_surfaces(const Case *settings, const Profile *profile, Wall *wall) {
  static const double LEAST_SLOPE = 0.01;
  const int half = wall->cells / 2;
  const double angle = -radians(settings->mesh.angle);
  wall->edge_size = given_or(settings->mesh.edge_size, EDGE_SHARE * profile->length / wall->cells);
  const double bend_size = fmin(NOSE_TURN / wall->cells, 1) * nose_radius(profile);
  const double nose_size =
      fmin(wall->edge_size, fmax(bend_size, LEAST_NOSE_SHARE * wall->edge_size));
  wall->point[0] = wall->point[wall->cells] = point_turned((Point){{1, 0}}, angle);
  for (int way = -1; way <= 1; way += 2) {
    Sizes sizes = {.length = way < 0 ? profile->nose : profile->length - profile->nose,
                   .slope = fmax(GROWTH_SHARE * log(settings->mesh.growth), LEAST_SLOPE),
                   .end_size = {nose_size, wall->edge_size}};
    fit_plateau(&sizes, half);
    double start = profile->nose;
    for (int k = 1; k <= half; k++) {
      const double end = profile->nose + way * place_of(&sizes, (double)k / half);
      Point *point = &wall->point[half + way * k];
      if (k < half) *point = point_turned(profile_point(profile, end), angle);
      const Point middle = point_turned(profile_point(profile, (start + end) / 2), angle);
      wall->bulge[half + way * k - (way > 0)] =
          point_minus(middle, point_between(point[-way], *point, 0.5));
      start = end;
    }
  }
}

/* Whether the ends of one edge lie on opposite sides of the line through another. */
static bool straddles(const Point edge[2], const Point line[2]) {
  const Point along = point_minus(line[1], line[0]);
  return point_cross(along, point_minus(edge[0], line[0])) *
             point_cross(along, point_minus(edge[1], line[0])) <
         0;
}

static bool check_untangled(const Wall *wall, Error *error) {
  for (const Point *a = wall->point; a < wall->point + wall->cells; a++)
    for (const Point *b = wall->point; b < a; b++)
      if (straddles(a, b) && straddles(b, a))
        return refuse(error, "the outline crosses itself near %s; check the order of its points",
                      point_text(2, *a).text);
  return true;
}

bool wall_create(const Case *settings, Wall *wall, Pool *pool, Error *error) {
  const int cells = settings->mesh.cells.count ? (int)settings->mesh.cells.value[0] : DEFAULT_CELLS;
  if (cells % 2 || cells < LEAST_CELLS || cells > MOST_CELLS)
    return case_refuse(settings, "mesh.cells", error,
                       "round an aerofoil, use an even number from %d to %d", LEAST_CELLS,
                       MOST_CELLS);
  *wall = (Wall){.cells = cells,
                 .point = POOL_TAKE(pool, Point, cells + 1),
                 .bulge = POOL_TAKE(pool, Point, cells)};
  Profile profile;
  if (!pool_check(pool, error) || !profile_create(settings, &profile, pool, error)) return false;
  divide_surfaces(settings, &profile, wall);
  profile_release(&profile);
  return check_untangled(wall, error) || failed_at(error, "%s", profile.origin);
}
