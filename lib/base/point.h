/* A point or a vector in the plane. In one dimension the second coordinate is 0. */
#pragma once

#include <math.h>
#include <stdio.h>

enum { MAX_DIM = 2 };

typedef struct {
  double x[MAX_DIM];
} Point;

static inline Point point_minus(Point a, Point b) {
  return (Point){{a.x[0] - b.x[0], a.x[1] - b.x[1]}};
}

static inline double point_length(Point a) { return sqrt(a.x[0] * a.x[0] + a.x[1] * a.x[1]); }

static inline double point_distance(Point a, Point b) { return point_length(point_minus(a, b)); }

typedef struct {
  char text[64];
} PointText;

/* For messages: "x = 1" or "(x, y) = (1, 2)". */
static inline PointText point_text(int dim, Point at) {
  PointText name;
  if (dim == 1)
    snprintf(name.text, sizeof name.text, "x = %.6g", at.x[0]);
  else
    snprintf(name.text, sizeof name.text, "(x, y) = (%.6g, %.6g)", at.x[0], at.x[1]);
  return name;
}
