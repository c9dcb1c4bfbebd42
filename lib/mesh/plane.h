/* Vector algebra for laying out meshes. */
#pragma once

#include "base/point.h"

/* a + factor b */
static inline Point point_along(Point a, double factor, Point b) {
  return (Point){{a.x[0] + factor * b.x[0], a.x[1] + factor * b.x[1]}};
}

/* Exactly a at 0 and b at 1. */
static inline Point point_between(Point a, Point b, double t) {
  return (Point){{(1 - t) * a.x[0] + t * b.x[0], (1 - t) * a.x[1] + t * b.x[1]}};
}

static inline Point point_unit(Point a) {
  const double length = point_length(a);
  return (Point){{a.x[0] / length, a.x[1] / length}};
}

/* Anticlockwise about the origin, in radians. */
static inline Point point_turned(Point a, double angle) {
  const double c = cos(angle), s = sin(angle);
  return (Point){{c * a.x[0] - s * a.x[1], s * a.x[0] + c * a.x[1]}};
}

static inline double point_dot(Point a, Point b) { return a.x[0] * b.x[0] + a.x[1] * b.x[1]; }

static inline double point_cross(Point a, Point b) { return a.x[0] * b.x[1] - a.x[1] * b.x[0]; }

/* The anticlockwise angle from a to b, between -π and π. */
static inline double point_angle(Point a, Point b) {
  return atan2(point_cross(a, b), point_dot(a, b));
}

static inline double radians(double degrees) { return degrees * M_PI / 180; }
