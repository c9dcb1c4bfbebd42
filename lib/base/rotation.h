/* Rotations in space. */
#pragma once

#include <stdbool.h>

#include "base/point.h"

typedef struct {
  Point row[MAX_DIM];
} Rotation;

static inline Point rotated(const Rotation *rotation, Point a) {
  return (Point){{point_dot(rotation->row[0], a), point_dot(rotation->row[1], a),
                  point_dot(rotation->row[2], a)}};
}

static inline Rotation rotation_inverse(Rotation rotation) {
  Rotation inverse;
  for (int i = 0; i < MAX_DIM; i++)
    for (int k = 0; k < MAX_DIM; k++) inverse.row[i].x[k] = rotation.row[k].x[i];
  return inverse;
}

/* Takes one pair of vectors, which are not parallel, to a congruent pair. */
static inline Rotation rotation_between(const Point from[2], const Point to[2]) {
  Point axes[2][MAX_DIM];
  for (int k = 0; k < 2; k++) {
    const Point *pair = k == 0 ? from : to;
    axes[k][0] = point_unit(pair[0]);
    axes[k][1] = point_unit(vector_product(pair[0], pair[1]));
    axes[k][2] = vector_product(axes[k][0], axes[k][1]);
  }
  Rotation rotation = {0};
  for (int i = 0; i < MAX_DIM; i++)
    for (int d = 0; d < MAX_DIM; d++)
      rotation.row[i] = point_along(rotation.row[i], axes[1][d].x[i], axes[0][d]);
  return rotation;
}

/* Twice the sine of half its angle. */
static inline double rotation_size(const Rotation *rotation) {
  double square = 0;
  for (int i = 0; i < MAX_DIM; i++)
    for (int k = 0; k < MAX_DIM; k++) square += pow(rotation->row[i].x[k] - (i == k), 2);
  return sqrt(square / 2);
}

/* A smaller one is taken for the rounding of a mesh file's coordinates. */
static inline bool rotation_counts(const Rotation *rotation) {
  return rotation_size(rotation) > 1e-4;
}

/* The second vector of a pair, for an edge in the plane. */
static const Point ALONG_Z = {{0, 0, 1}};
