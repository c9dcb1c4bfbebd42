#include "draft/isometry.h"

static Point unit_along(int d) {
  Point unit = ORIGIN;
  unit.x[d] = 1;
  return unit;
}

static int largest_component(Point a) {
  int largest = 0;
  for (int d = 1; d < MAX_DIM; d++)
    if (fabs(a.x[d]) > fabs(a.x[largest])) largest = d;
  return largest;
}

static Point normal_part(Point a, Point axis) { return point_along(a, -point_dot(a, axis), axis); }

/* The rows of R - I are normal to it. */
static Point axis_of(const Rotation *rotation) {
  Rotation excess = *rotation;
  for (int d = 0; d < MAX_DIM; d++) excess.row[d].x[d] -= 1;
  Point axis = ORIGIN;
  for (int d = 0; d < MAX_DIM; d++) {
    const Point normal = vector_product(excess.row[d], excess.row[(d + 1) % MAX_DIM]);
    if (point_length(normal) > point_length(axis)) axis = normal;
  }
  return point_unit(axis);
}

double isometry_screw(const Isometry *isometry) {
  return fabs(point_dot(isometry->shift, axis_of(&isometry->rotation)));
}

/* The axis passes through the apex of an isosceles triangle over the point's displacement. */
Point isometry_onto_axis(const Isometry *isometry, Point at) {
  const Point axis = axis_of(&isometry->rotation);
  const Point chord = normal_part(point_minus(isometry_apply(isometry, at), at), axis);
  const Point turned = rotated(&isometry->rotation, chord), height = vector_product(axis, chord);
  if (point_length(chord) == 0) return at;
  const double angle = atan2(point_dot(turned, height), point_dot(turned, chord));
  return point_along(point_along(at, 0.5, chord), 0.5 / tan(angle / 2), height);
}

/* Rodrigues's formula, on each column. */
static Rotation turned_about(Point axis, double angle, const Rotation *rotation) {
  Rotation columns = rotation_inverse(*rotation);
  for (Point *column = columns.row; column < columns.row + MAX_DIM; column++) {
    const Point along = point_scaled(point_dot(*column, axis), axis);
    *column = point_along(point_along(along, cos(angle), point_minus(*column, along)), sin(angle),
                          vector_product(axis, *column));
  }
  return rotation_inverse(columns);
}

static double reaches_off(const Isometry *isometry, const PointPair *pair) {
  return point_distance(isometry_apply(isometry, pair->from), pair->to) / pair->reach;
}

Misfit isometry_misfit(const Isometry *isometry, PointPairs pairs) {
  Misfit worst = {0};
  for (const PointPair *pair = pairs.pair; pair < pairs.pair + pairs.count; pair++) {
    const double reaches = reaches_off(isometry, pair);
    if (!(reaches <= worst.reaches)) worst = (Misfit){reaches, pair->from};
  }
  return worst;
}

/* The weighted means. They are summed from the first pair, so that an exact shift stays exact. */
static PointPair mean_of(PointPairs pairs) {
  const PointPair *first = pairs.pair;
  PointPair sum = {0};
  for (const PointPair *pair = first; pair < first + pairs.count; pair++) {
    sum.from = point_along(sum.from, pair->weight, point_minus(pair->from, first->from));
    sum.to = point_along(sum.to, pair->weight, point_minus(pair->to, first->to));
    sum.weight += pair->weight;
  }
  return (PointPair){.from = point_along(first->from, 1 / sum.weight, sum.from),
                     .to = point_along(first->to, 1 / sum.weight, sum.to)};
}

/* The rotation about an axis with the least weighted squares. */
static Rotation fit_angle(PointPairs pairs, PointPair mean, Point axis) {
  double sine = 0, cosine = 0;
  for (const PointPair *pair = pairs.pair; pair < pairs.pair + pairs.count; pair++) {
    const Point from = normal_part(point_minus(pair->from, mean.from), axis);
    const Point to = normal_part(point_minus(pair->to, mean.to), axis);
    sine += pair->weight * point_dot(axis, vector_product(from, to));
    cosine += pair->weight * point_dot(from, to);
  }
  const Rotation none = {{unit_along(0), unit_along(1), unit_along(2)}};
  return turned_about(axis, atan2(sine, cosine), &none);
}

/* A Gauss-Newton step towards that about any axis: inertia times spin is the gaps' torque. */
static Rotation refit_rotation(PointPairs pairs, PointPair mean, const Rotation *rotation) {
  Point inertia[MAX_DIM] = {0}, torque = ORIGIN;
  for (const PointPair *pair = pairs.pair; pair < pairs.pair + pairs.count; pair++) {
    const Point arm = rotated(rotation, point_minus(pair->from, mean.from));
    const Point gap = point_minus(point_minus(pair->to, mean.to), arm);
    torque = point_along(torque, pair->weight, vector_product(arm, gap));
    for (int d = 0; d < MAX_DIM; d++)
      inertia[d] = point_along(inertia[d], pair->weight,
                               vector_product(arm, vector_product(unit_along(d), arm)));
  }
  const double determinant = point_dot(inertia[0], vector_product(inertia[1], inertia[2]));
  Point spin = ORIGIN;
  for (int d = 0; d < MAX_DIM; d++)
    spin = point_along(spin, torque.x[d] / determinant,
                       vector_product(inertia[(d + 1) % MAX_DIM], inertia[(d + 2) % MAX_DIM]));
  const double angle = point_length(spin);
  return isnormal(angle) ? turned_about(point_unit(spin), angle, rotation) : *rotation;
}

/* With `axis`, it rotates about that direction and has no screw. */
static void fit_squares(Isometry *isometry, PointPairs pairs, bool turns, const Point *axis) {
  const PointPair mean = mean_of(pairs);
  if (turns)
    isometry->rotation =
        axis ? fit_angle(pairs, mean, *axis) : refit_rotation(pairs, mean, &isometry->rotation);
  isometry->shift = ORIGIN;
  isometry->shift = point_minus(mean.to, isometry_apply(isometry, mean.from));
  if (axis) isometry->shift = normal_part(isometry->shift, *axis);
}

/* Returns whether any pair is out of reach. */
static bool weigh_misses(const Isometry *isometry, PointPairs pairs) {
  bool missed = false;
  for (PointPair *pair = pairs.pair; pair < pairs.pair + pairs.count; pair++) {
    const double reaches = reaches_off(isometry, pair);
    if (reaches <= 1) continue;
    missed = true;
    pair->weight *= 1 + reaches;
  }
  double heaviest = 0;
  for (int k = 0; k < pairs.count; k++) heaviest = fmax(heaviest, pairs.pair[k].weight);
  for (int k = 0; k < pairs.count; k++) pairs.pair[k].weight /= heaviest;
  return missed;
}

/* Least squares, in which the pairs that are missed weigh ever more, as in Lawson's algorithm. */
static bool fit_maximum(Isometry *isometry, PointPairs pairs, bool turns, const Point *axis) {
  enum { FIRST_ROUNDS = 8, ROUNDS = 100 };
  static const double HOPELESS = 4; /* reaches, after the first rounds */
  for (int k = 0; k < pairs.count; k++) pairs.pair[k].weight = 1;
  for (int round = 0; round < ROUNDS; round++) {
    fit_squares(isometry, pairs, turns, axis);
    if (turns && !axis) fit_squares(isometry, pairs, turns, axis); /* squares the step's error */
    if (!weigh_misses(isometry, pairs)) return true;
    if (round >= FIRST_ROUNDS && !(isometry_misfit(isometry, pairs).reaches < HOPELESS)) break;
  }
  return false;
}

void isometry_fit(Isometry *isometry, PointPairs pairs, Freedom freedom) {
  fit_maximum(isometry, pairs, freedom != KEEP_ROTATION,
              freedom == TURN_IN_PLANE ? &ALONG_Z : NULL);
}

static bool try_axis(Isometry *isometry, PointPairs pairs, Point axis) {
  Isometry trial = *isometry;
  if (!fit_maximum(&trial, pairs, true, &axis)) return false;
  *isometry = trial;
  return true;
}

void isometry_straighten(Isometry *isometry, PointPairs pairs) {
  if (isometry->rotates) {
    const Point axis = axis_of(&isometry->rotation);
    if (!try_axis(isometry, pairs, unit_along(largest_component(axis))))
      try_axis(isometry, pairs, axis);
    return;
  }
  const int d = largest_component(isometry->shift);
  const Isometry trial = {.shift = point_scaled(isometry->shift.x[d], unit_along(d))};
  if (isometry_misfit(&trial, pairs).reaches <= 1) *isometry = trial;
}
