/* Angles in the plane of x and y. */
#pragma once

#include "base/point.h"

enum { PLANE = 2 }; /* its dimensions */

/* Anticlockwise about the origin, in radians. */
static inline Point point_turned(Point a, double angle) {
  const double c = cos(angle), s = sin(angle);
  return (Point){{c * a.x[0] - s * a.x[1], s * a.x[0] + c * a.x[1]}};
}

static inline double point_cross(Point a, Point b) { return a.x[0] * b.x[1] - a.x[1] * b.x[0]; }

/* The anticlockwise angle from a to b, between -π and π. */
static inline double point_angle(Point a, Point b) {
  return atan2(point_cross(a, b), point_dot(a, b));
}

static inline double radians(double degrees) { return degrees * M_PI / 180; }
