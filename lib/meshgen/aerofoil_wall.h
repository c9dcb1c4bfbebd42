/* The edges of the cells on an aerofoil. */
#pragma once

#include "base/pool.h"
#include "case/case.h"

/* Anticlockwise from the trailing edge, which is both the first point and the last. Half of the
 * cells lie on each surface. */
typedef struct {
  int cells;
  Point *point;
  Point *bulge;     /* from the middle of each cell's chord to the surface */
  double edge_size; /* at the trailing edge */
} Wall;

/* The section of mesh.naca or mesh.file, turned about its nose. The arrays come from the pool. */
bool wall_create(const Case *settings, Wall *wall, Pool *pool, Error *error);
