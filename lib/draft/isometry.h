/* Rigid motions, and their fit to pairs of points. */
#pragma once

#include "base/rotation.h"

/* It perhaps rotates about the origin, and then shifts. A zeroed one moves nothing. */
typedef struct {
  bool rotates;
  Rotation rotation;
  Point shift;
} Isometry;

static inline Point isometry_apply(const Isometry *isometry, Point at) {
  return point_along(isometry->rotates ? rotated(&isometry->rotation, at) : at, 1, isometry->shift);
}

/* Of one that rotates: how far it goes along its axis, and the nearest point of that axis. */
double isometry_screw(const Isometry *isometry);
Point isometry_onto_axis(const Isometry *isometry, Point at);

/* An isometry should take `from` to within `reach` of `to`. */
typedef struct {
  Point from, to;
  double reach;
  double weight; /* for the fit's own use */
} PointPair;

typedef struct {
  int count;
  PointPair *pair;
} PointPairs;

/* The pair that is missed by the most reaches, and their number. */
typedef struct {
  double reaches;
  Point at;
} Misfit;

Misfit isometry_misfit(const Isometry *isometry, PointPairs pairs);

/* What a fit may change besides the shift. */
typedef enum { KEEP_ROTATION, TURN_IN_PLANE, TURN_IN_SPACE } Freedom;

/* Improves an isometry that is roughly right, until it is within reach or as near as it gets. */
void isometry_fit(Isometry *isometry, PointPairs pairs, Freedom freedom);

/* Takes out what rounding has put in, if it then stays within reach: a screw, and the tilt of its
 * axis or shift from a coordinate's. So the rotation of a sector commutes with a shift along it. */
void isometry_straighten(Isometry *isometry, PointPairs pairs);
