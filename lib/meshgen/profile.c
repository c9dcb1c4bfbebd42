#include "meshgen/profile.h"

#include "mesh/plane.h"

enum { LEAST_POINTS = 7 };

/* In chords: the widest gap at the trailing edge that is closed, and points that count as one. */
static const double WIDEST_GAP = 0.05, SAME_POINT = 1e-9;

Point profile_point(const Profile *profile, double parameter) {
  const double s = fmin(fmax(parameter, 0), profile->length);
  return (Point){
      {gsl_spline_eval(profile->spline[0], s, NULL), gsl_spline_eval(profile->spline[1], s, NULL)}};
}

void profile_release(Profile *profile) {
  for (int d = 0; d < MAX_DIM; d++) gsl_spline_free(profile->spline[d]);
  *profile = (Profile){0};
}

static Point last_of(Outline outline) { return outline.point[outline.count - 1]; }

static Point tail_of(Outline outline) {
  return point_between(outline.point[0], last_of(outline), 0.5);
}

static int farthest_from_tail(Outline outline) {
  int farthest = 0;
  for (int k = 1; k < outline.count; k++)
    if (point_distance(outline.point[k], tail_of(outline)) >
        point_distance(outline.point[farthest], tail_of(outline)))
      farthest = k;
  return farthest;
}

static void drop_repeats(Outline *outline, double distance) {
  int kept = 1;
  for (int k = 1; k < outline->count; k++)
    if (point_distance(outline->point[k], outline->point[kept - 1]) > distance)
      outline->point[kept++] = outline->point[k];
  outline->count = kept;
}

/* Some files also draw the base of a blunt trailing edge, which runs across the chord. */
static void drop_base(Outline *outline, Point chord) {
  for (int end = 0; end < 2; end++) {
    while (outline->count > LEAST_POINTS) {
      const Point step = point_minus(last_of(*outline), outline->point[outline->count - 2]);
      if (fabs(point_angle(chord, step)) < radians(80)) break;
      outline->count--;
    }
    outline_reverse(*outline);
  }
}

static bool tidy(Outline *outline, Error *error) {
  const int given = outline->count;
  Point chord = {{0, 0}};
  if (given > 0) {
    chord = point_minus(tail_of(*outline), outline->point[farthest_from_tail(*outline)]);
    drop_repeats(outline, SAME_POINT * point_length(chord));
  }
  if (outline->count < LEAST_POINTS || !isnormal(point_length(chord)))
    return refuse(error, "it has %d different points, and an aerofoil needs at least %d",
                  outline->count, LEAST_POINTS);
  drop_base(outline, chord);
  if (chord.x[0] <= 0 ||
      point_distance(outline->point[0], last_of(*outline)) > WIDEST_GAP * point_length(chord))
    return refuse(error,
                  "the points must start and end at the trailing edge, on the right, within %g%% "
                  "of the chord; but they run from (%g, %g) to (%g, %g)",
                  100 * WIDEST_GAP, outline->point[0].x[0], outline->point[0].x[1],
                  last_of(*outline).x[0], last_of(*outline).x[1]);
  double area = 0;
  for (int k = 1; k < outline->count; k++)
    area += point_cross(point_minus(outline->point[k - 1], outline->point[0]),
                        point_minus(outline->point[k], outline->point[0]));
  if (area < 0) outline_reverse(*outline);
  return true;
}

/* Draws both surfaces to the middle of the gap, by the fourth power of the way from the nose. That
 * turns an open four-digit section into the closed one. */
static void close_tail(Outline outline) {
  const int nose = farthest_from_tail(outline);
  const Point tail = tail_of(outline), front = outline.point[nose];
  const Point half_gap = point_minus(outline.point[0], tail);
  const double chord = point_distance(front, tail);
  for (int k = 0; k < outline.count; k++) {
    const double weight = pow(point_distance(outline.point[k], front) / chord, 4);
    outline.point[k] = point_along(outline.point[k], k < nose ? -weight : weight, half_gap);
  }
  outline.point[0] = outline.point[outline.count - 1] = tail;
}

/* `parameter` gets that of each point. */
static bool fit_splines(Profile *profile, Outline outline, double *parameter, double *value,
                        Error *error) {
  for (int k = 1; k < outline.count; k++) {
    parameter[k] = parameter[k - 1] + point_distance(outline.point[k - 1], outline.point[k]);
    if (!(parameter[k] > parameter[k - 1]) || !isfinite(parameter[k]))
      return refuse(error, "the points at the trailing edge do not form a wedge");
  }
  profile->length = parameter[outline.count - 1];
  for (int d = 0; d < MAX_DIM; d++) {
    for (int k = 0; k < outline.count; k++) value[k] = outline.point[k].x[d];
    if (!profile->spline[d])
      profile->spline[d] = gsl_spline_alloc(gsl_interp_cspline, outline.count);
    gsl_spline_init(profile->spline[d], parameter, value, outline.count);
  }
  return true;
}

/* The nose is the point farthest from the tail. But a cambered section bulges a little beyond the
 * end of its chord, so an outline that has the origin there is taken at its word. */
static double find_nose(const Profile *profile, Outline outline, const double *parameter) {
  enum { BISECTIONS = 60 };
  static const double BULGE = 0.01;
  const Point tail = tail_of(outline);
  const int farthest = farthest_from_tail(outline);
  if (point_length(tail) > (1 - BULGE) * point_distance(outline.point[farthest], tail))
    for (int k = 0; k < outline.count; k++)
      if (point_length(outline.point[k]) == 0) return parameter[k];
  double low = parameter[farthest - 1], high = parameter[farthest + 1];
  for (int k = 0; k < BISECTIONS; k++) {
    const double middle = (low + high) / 2;
    const Point away = point_minus(profile_point(profile, middle), tail);
    double rate = 0;
    for (int d = 0; d < MAX_DIM; d++)
      rate += away.x[d] * gsl_spline_eval_deriv(profile->spline[d], middle, NULL);
    *(rate > 0 ? &low : &high) = middle;
  }
  return low;
}

bool profile_create(Profile *profile, Outline outline, Pool *pool, Error *error) {
  *profile = (Profile){0};
  double *parameter = POOL_TAKE(pool, double, outline.count);
  double *value = POOL_TAKE(pool, double, outline.count);
  if (!pool_check(pool, error) || !tidy(&outline, error)) return false;
  close_tail(outline);
  if (!fit_splines(profile, outline, parameter, value, error)) return false;
  const double nose = find_nose(profile, outline, parameter);
  const Point front = profile_point(profile, nose), chord = point_minus(tail_of(outline), front);
  for (int k = 0; k < outline.count; k++) {
    const Point level =
        point_turned(point_minus(outline.point[k], front), -atan2(chord.x[1], chord.x[0]));
    outline.point[k] = point_along((Point){{0, 0}}, 1 / point_length(chord), level);
  }
  profile->nose = nose / point_length(chord);
  return fit_splines(profile, outline, parameter, value, error);
}
