/* Finds the cell that holds a point, on any mesh. */
#pragma once

#include "mesh/map.h"

typedef struct {
  int cell;
  Point reference;
} Location;

typedef struct Locator Locator;

/* Borrows the mesh. Time and memory are linear in the cells. */
Locator *locator_create(const Mesh *mesh, Error *error);
void locator_destroy(Locator *locator);

/* False for a point that lies outside the mesh by more than rounding. A point on a face belongs to
 * one of its cells, always the same. */
bool locate(const Locator *locator, Point at, Location *location);
