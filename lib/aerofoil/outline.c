#include "aerofoil/outline.h"

#include "mesh/plane.h"

/* The last coefficient is the one that closes the trailing edge. */
static double naca_half_thickness(double x) {
  return 5 * (0.2969 * sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - x * 0.1036))));
}

bool outline_of_naca(const char *digits, Outline *outline, Pool *pool, Error *error) {
  enum { PER_SURFACE = 400 };
  const double camber = (digits[0] - '0') / 100.0, crest = (digits[1] - '0') / 10.0;
  const double thickness = (10 * (digits[2] - '0') + (digits[3] - '0')) / 100.0;
  *outline = (Outline){2 * PER_SURFACE + 1, POOL_TAKE(pool, Point, 2 * PER_SURFACE + 2)};
  if (!pool_check(pool, error)) return false;
  for (int k = 1; k <= PER_SURFACE; k++) {
    const double x = (1 - cos(M_PI * k / PER_SURFACE)) / 2;
    const double span = x < crest ? crest : 1 - crest, u = (x - crest) / span;
    const Point mean = {{x, camber * (1 - u * u)}};
    const Point normal = point_unit((Point){{2 * camber * u / span, 1}});
    const double half = k < PER_SURFACE ? thickness * naca_half_thickness(x) : 0;
    outline->point[PER_SURFACE - k] = point_along(mean, half, normal);
    outline->point[PER_SURFACE + k] = point_along(mean, -half, normal);
  }
  return true;
}

void outline_reverse(Outline outline) {
  for (int k = 0; k < outline.count / 2; k++) {
    const Point swapped = outline.point[k];
    outline.point[k] = outline.point[outline.count - 1 - k];
    outline.point[outline.count - 1 - k] = swapped;
  }
}

/* The index of the leftmost point for way -1, and of the rightmost for 1. */
static int extreme(Outline outline, int way) {
  int found = 0;
  for (int k = 1; k < outline.count; k++)
    if (way * outline.point[k].x[0] > way * outline.point[found].x[0]) found = k;
  return found;
}

static double width_of(Outline outline) {
  return outline.point[extreme(outline, 1)].x[0] - outline.point[extreme(outline, -1)].x[0];
}

static double run_of(Outline surface) { return outline_last(surface).x[0] - surface.point[0].x[0]; }

/* If both surfaces run the same way, the points leap back along the chord between them. Returns
 * the number of points before that leap, or 0. */
static int find_leap(Outline outline) {
  static const double MOST_OF_THE_CHORD = 0.8;
  const double least = MOST_OF_THE_CHORD * width_of(outline);
  for (int k = 2; k < outline.count - 1; k++) {
    const double leap = outline.point[k].x[0] - outline.point[k - 1].x[0];
    const double back = leap > 0 ? -1 : 1;
    if (fabs(leap) > least && back * run_of((Outline){k, outline.point}) > least &&
        back * run_of((Outline){outline.count - k, outline.point + k}) > least)
      return k;
  }
  return 0;
}

static void join_surfaces(Outline outline, int first_count) {
  const Outline first = {first_count, outline.point};
  const Outline second = {outline.count - first_count, outline.point + first_count};
  if (run_of(first) > 0) outline_reverse(first);
  if (run_of(second) <= 0) outline_reverse(second);
}

/* Whether the points come back to their start, or to within a step of it, and that is not the
 * trailing edge. */
static bool is_loop(Outline outline) {
  static const double AHEAD = 1e-3, LONGER = 1.5; /* in chords, and in steps */
  const Point *point = outline.point, last = outline_last(outline);
  const Point nose = point[extreme(outline, -1)];
  const double chord = point_distance(nose, point[extreme(outline, 1)]);
  const double step =
      fmax(point_distance(point[0], point[1]), point_distance(last, point[outline.count - 2]));
  return fmax(point_distance(nose, point[0]), point_distance(nose, last)) < (1 - AHEAD) * chord &&
         point_distance(point[0], last) <= LONGER * step;
}

/* Whether the last step is the base of a blunt trailing edge: steep, and after a corner. */
static bool ends_in_base(Outline outline) {
  const Point *corner = &outline.point[outline.count - 2];
  const Point step = point_minus(corner[1], *corner);
  return fabs(step.x[1]) > fabs(step.x[0]) &&
         fabs(point_angle(point_minus(*corner, corner[-1]), step)) > M_PI_4;
}

/* Makes the loop start and end at its rightmost point. It needs room for one more. */
static void open_loop(Outline *outline) {
  const int tail = extreme(*outline, 1);
  outline_reverse((Outline){tail, outline->point});
  outline_reverse((Outline){outline->count - tail, outline->point + tail});
  outline_reverse(*outline);
  outline->point[outline->count++] = outline->point[0];
  for (int end = 0; end < 2; end++) {
    while (outline->count > 4 &&
           point_distance(outline_last(*outline), outline->point[outline->count - 2]) == 0)
      outline->count--;
    outline->count -= ends_in_base(*outline);
    outline_reverse(*outline);
  }
}

/* The heading must stand where one surface ends and the other starts. */
static bool heading_fits(const Coordinates *file, int first_count) {
  const int at = file->before_heading;
  if (first_count > 0) return at == first_count;
  const double x[] = {file->points.point[at - 1].x[0], file->points.point[at].x[0]};
  const int way = file->points.point[0].x[0] < x[0] ? 1 : -1;
  const double turn = file->points.point[extreme(file->points, way)].x[0];
  return x[0] == turn || x[1] == turn;
}

/* The points may be half of a symmetric section, or what is left of any. */
static bool check_both_surfaces(const char *path, Outline outline, Error *error) {
  static const double WHOLE_CHORD = 0.95;
  const Point first = outline.point[0], last = outline_last(outline);
  return fabs(run_of(outline)) <= WHOLE_CHORD * width_of(outline) ||
         refuse(
             error,
             "%s: it has only one surface, from (%g, %g) to (%g, %g); add the rows of the other, "
             "which for a symmetric section are the same with the sign of y changed",
             path, first.x[0], first.x[1], last.x[0], last.x[1]);
}

bool outline_read(const char *path, Outline *outline, Layout *layout, Pool *pool, Error *error) {
  enum { LEAST_TO_ORDER = 4 };
  Coordinates file;
  if (!coordinates_read(path, &file, pool, error)) return false;
  *outline = file.points;
  *layout = FROM_TRAILING_EDGE;
  if (outline->count < LEAST_TO_ORDER) return true;
  const int first_count = file.first_surface ? file.first_surface : find_leap(*outline);
  if (file.heading_line && !heading_fits(&file, first_count))
    return coordinates_refuse_line(path, file.heading_line, error);
  if (first_count > 0) {
    *layout = IN_TWO_SURFACES;
    join_surfaces(*outline, first_count);
  } else if (is_loop(*outline)) {
    *layout = AS_A_LOOP;
    open_loop(outline);
  }
  return check_both_surfaces(path, *outline, error);
}
