#include "aerofoil/profile.h"

#include <string.h>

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
  for (int d = 0; d < PLANE; d++) gsl_spline_free(profile->spline[d]);
}

/* Of the surface that runs from the nose to the parameter `end`. */
static double height_at(const Profile *profile, double end, double x) {
  enum { BISECTIONS = 40 };
  double ahead = profile->nose, behind = end;
  for (int k = 0; k < BISECTIONS; k++) {
    const double middle = (ahead + behind) / 2;
    *(gsl_spline_eval(profile->spline[0], middle, NULL) < x ? &ahead : &behind) = middle;
  }
  return profile_point(profile, ahead).x[1];
}

static double thickness_at(const Profile *profile, double x) {
  return height_at(profile, 0, x) - height_at(profile, profile->length, x);
}

Proportions profile_proportions(const Profile *profile) {
  enum { STATIONS = 200 };
  Proportions found = {.thinnest = HUGE_VAL};
  for (int k = 1; k < STATIONS; k++) {
    const double x = (double)k / STATIONS;
    const double upper = height_at(profile, 0, x), lower = height_at(profile, profile->length, x);
    found.thinnest = fmin(found.thinnest, upper - lower);
    if (upper - lower > found.thickness) {
      found.thickness = upper - lower;
      found.thickest_at = x;
    }
    if (fabs(upper + lower) / 2 > fabs(found.camber)) {
      found.camber = (upper + lower) / 2;
      found.camber_at = x;
    }
  }
  return found;
}

static Point tail_of(Outline outline) {
  return point_between(outline.point[0], outline_last(outline), 0.5);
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
  static const double LEAST_ANGLE = 80; /* of the base to the chord, in degrees */
  for (int end = 0; end < 2; end++) {
    while (outline->count > LEAST_POINTS) {
      const Point step = point_minus(outline_last(*outline), outline->point[outline->count - 2]);
      if (fabs(point_angle(chord, step)) < radians(LEAST_ANGLE)) break;
      outline->count--;
    }
    outline_reverse(*outline);
  }
}

/* Many files give a sharp trailing edge only once. The other surface then stops a step short of
 * it, and heads for it. One that stops much shorter has lost rows. */
static bool complete_surfaces(Outline *outline, double chord, Error *error) {
  static const double LEAST_STEPS = 0.2, MOST_STEPS = 1.5, HARMLESS = 0.01, WIDEST_TURN = 30;
  for (int end = 0; end < 2; end++) {
    const Point last = outline_last(*outline), gap = point_minus(outline->point[0], last);
    const Point step = point_minus(last, outline->point[outline->count - 2]);
    const double steps = point_length(gap) / point_length(step);
    if (steps > LEAST_STEPS && fabs(point_angle(step, gap)) < radians(WIDEST_TURN)) {
      if (steps > MOST_STEPS && point_length(gap) > HARMLESS * chord)
        return refuse(error,
                      "one surface stops at (%g, %g), short of the trailing edge at (%g, %g); is "
                      "the file cut short?",
                      last.x[0], last.x[1], outline->point[0].x[0], outline->point[0].x[1]);
      outline->point[outline->count++] = outline->point[0];
    }
    outline_reverse(*outline);
  }
  return true;
}

/* A mistyped number, or rows out of order, make the outline double back away from its nose. */
static bool check_turns(Outline outline, double chord, Error *error) {
  static const double SHARPEST_TURN = 135, ROUNDING = 1e-3, NOSE = 0.01;
  const Point nose = outline.point[farthest_from_tail(outline)];
  for (const Point *at = outline.point + 1; at < outline.point + outline.count - 1; at++) {
    const Point before = point_minus(*at, at[-1]), after = point_minus(at[1], *at);
    if (fmin(point_length(before), point_length(after)) > ROUNDING * chord &&
        point_distance(*at, nose) > NOSE * chord &&
        fabs(point_angle(before, after)) > radians(SHARPEST_TURN))
      return refuse(error,
                    "the outline doubles back at (%g, %g); check that row and those beside it",
                    at->x[0], at->x[1]);
  }
  return true;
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
      point_distance(outline->point[0], outline_last(*outline)) > WIDEST_GAP * point_length(chord))
    return refuse(error,
                  "the points must start and end at the trailing edge, on the right, within %g%% "
                  "of the chord; but they run from (%g, %g) to (%g, %g)",
                  100 * WIDEST_GAP, outline->point[0].x[0], outline->point[0].x[1],
                  outline_last(*outline).x[0], outline_last(*outline).x[1]);
  if (!complete_surfaces(outline, point_length(chord), error) ||
      !check_turns(*outline, point_length(chord), error))
    return false;
  double area = 0;
  for (int k = 1; k < outline->count; k++)
    area += point_cross(point_minus(outline->point[k - 1], outline->point[0]),
                        point_minus(outline->point[k], outline->point[0]));
  if (area < 0) outline_reverse(*outline);
  return true;
}

/* Draws both surfaces to the middle of the gap, by a power of the way from the nose. */
static void close_tail(Outline outline, double power) {
  const int nose = farthest_from_tail(outline);
  const Point tail = tail_of(outline), front = outline.point[nose];
  const Point half_gap = point_minus(outline.point[0], tail);
  const double chord = point_distance(front, tail);
  for (int k = 0; k < outline.count; k++) {
    const double weight = pow(point_distance(outline.point[k], front) / chord, power);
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
  for (int d = 0; d < PLANE; d++) {
    for (int k = 0; k < outline.count; k++) value[k] = outline.point[k].x[d];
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
    for (int d = 0; d < PLANE; d++)
      rate += away.x[d] * gsl_spline_eval_deriv(profile->spline[d], middle, NULL);
    *(rate > 0 ? &low : &high) = middle;
  }
  return low;
}

/* Closes the outline, which it changes, and lays it on the unit chord. */
static bool fit_closed(Profile *profile, Outline outline, double power, double *parameter,
                       double *value, Error *error) {
  const double gap = point_distance(outline.point[0], outline_last(outline));
  close_tail(outline, power);
  if (!fit_splines(profile, outline, parameter, value, error)) return false;
  const double nose = find_nose(profile, outline, parameter);
  const Point front = profile_point(profile, nose), chord = point_minus(tail_of(outline), front);
  for (int k = 0; k < outline.count; k++) {
    const Point level =
        point_turned(point_minus(outline.point[k], front), -atan2(chord.x[1], chord.x[0]));
    outline.point[k] = point_along((Point){{0, 0}}, 1 / point_length(chord), level);
  }
  profile->chord = chord;
  profile->gap = gap / point_length(chord);
  if (!fit_splines(profile, outline, parameter, value, error)) return false;
  profile->nose = fmin(nose / point_length(chord), profile->length);
  return true;
}

/* The fourth power turns an open four-digit section into the closed one. But it takes more from a
 * thin tab than that has, so higher powers close ever less of the chord. A cubic spline may also
 * swing through a thin part after a corner, which Steffen's monotone one cannot. If nothing keeps
 * the surfaces apart, the first fit stands, and the cells on the wall show whether they cross. */
static bool fit_outline(Profile *profile, Outline outline, Pool *pool, Error *error) {
  static const double POWER[] = {4, 16, 64, 256};
  enum { POWERS = sizeof POWER / sizeof *POWER, FITS = 2 * POWERS };
  if (!tidy(&outline, error)) return false;
  double *parameter = POOL_TAKE(pool, double, outline.count);
  double *value = POOL_TAKE(pool, double, outline.count);
  const Outline closed = {outline.count, POOL_TAKE(pool, Point, outline.count)};
  if (!pool_check(pool, error)) return false;
  for (int fit = 0; fit <= FITS; fit++) {
    const bool cubic = fit % FITS < POWERS;
    profile_release(profile);
    for (int d = 0; d < PLANE; d++)
      profile->spline[d] =
          gsl_spline_alloc(cubic ? gsl_interp_cspline : gsl_interp_steffen, outline.count);
    memcpy(closed.point, outline.point, outline.count * sizeof(Point));
    if (!fit_closed(profile, closed, POWER[fit % POWERS], parameter, value, error)) return false;
    if (profile_proportions(profile).thinnest > 0) break;
  }
  return true;
}

/* A loop that starts at its left end may also be a section that faces the other way. */
static bool check_facing(const Profile *profile, Error *error) {
  static const double NEAR_EDGE = 0.05, BLUNTER = 1.5;
  return profile->layout != AS_A_LOOP ||
         thickness_at(profile, 1 - NEAR_EDGE) < BLUNTER * thickness_at(profile, NEAR_EDGE) ||
         refuse(error, "its blunt end is on the right, where the trailing edge must be; change "
                       "the sign of x");
}

bool profile_create(const Case *settings, Profile *profile, Pool *pool, Error *error) {
  const char *naca = settings->mesh.naca, *file = settings->mesh.file;
  *profile = (Profile){.origin = naca ? case_place(settings, "mesh.naca") : file};
  Outline outline;
  if (!(naca ? outline_of_naca(naca, &outline, pool, error)
             : outline_read(file, &outline, &profile->layout, pool, error)))
    return false;
  if (fit_outline(profile, outline, pool, error) && check_facing(profile, error)) return true;
  profile_release(profile);
  return failed_at(error, "%s", profile->origin);
}
