/* A point or a vector in space. The coordinates that a mesh lacks are 0. */
#pragma once

#include <math.h>
#include <stdio.h>

enum { MAX_DIM = 3 };

typedef struct {
  double x[MAX_DIM];
} Point;

static const Point ORIGIN = {{0, 0, 0}};

/* The coordinates that files and tables have: x and y, in 1D too, and z in 3D alone. */
static inline int listed_coordinates(int dim) { return dim < MAX_DIM ? 2 : MAX_DIM; }

static inline Point point_minus(Point a, Point b) {
  return (Point){{a.x[0] - b.x[0], a.x[1] - b.x[1], a.x[2] - b.x[2]}};
}

/* a + factor b */
static inline Point point_along(Point a, double factor, Point b) {
  return (Point){{a.x[0] + factor * b.x[0], a.x[1] + factor * b.x[1], a.x[2] + factor * b.x[2]}};
}

static inline Point point_scaled(double factor, Point a) {
  return (Point){{factor * a.x[0], factor * a.x[1], factor * a.x[2]}};
}

/* Exactly a at 0 and b at 1. */
static inline Point point_between(Point a, Point b, double t) {
  return point_along(point_scaled(1 - t, a), t, b);
}

static inline double point_dot(Point a, Point b) {
  return a.x[0] * b.x[0] + a.x[1] * b.x[1] + a.x[2] * b.x[2];
}

static inline Point vector_product(Point a, Point b) {
  return (Point){{a.x[1] * b.x[2] - a.x[2] * b.x[1], a.x[2] * b.x[0] - a.x[0] * b.x[2],
                  a.x[0] * b.x[1] - a.x[1] * b.x[0]}};
}

static inline double point_length(Point a) { return sqrt(point_dot(a, a)); }

static inline double point_distance(Point a, Point b) { return point_length(point_minus(a, b)); }

static inline Point point_unit(Point a) {
  const double length = point_length(a);
  return (Point){{a.x[0] / length, a.x[1] / length, a.x[2] / length}};
}

typedef struct {
  char text[64];
} PointText;

/* For messages: "x = 1" or "(x, y) = (1, 2)". */
static inline PointText point_text(int dim, Point at) {
  PointText name;
  if (dim == 1)
    snprintf(name.text, sizeof name.text, "x = %.6g", at.x[0]);
  else if (dim == 2)
    snprintf(name.text, sizeof name.text, "(x, y) = (%.6g, %.6g)", at.x[0], at.x[1]);
  else
    snprintf(name.text, sizeof name.text, "(x, y, z) = (%.6g, %.6g, %.6g)", at.x[0], at.x[1],
             at.x[2]);
  return name;
}
