/* Finds the cell that holds a point, on any mesh. */
#pragma once

#include "mesh/contacts.h"
#include "mesh/map.h"

/* A box that holds a cell, and little more. */
Extent cell_box(const Mesh *mesh, int cell);

typedef struct Locator Locator;

/* Borrows the mesh. Time and memory are linear in the cells. */
Locator *locator_create(const Mesh *mesh, Error *error);
void locator_destroy(Locator *locator);

/* False for a point that lies outside the mesh by more than rounding. A point on a face belongs to
 * one of its cells, always the same. */
bool locate(const Locator *locator, Point at, Location *location);

/* Finds the cell that a whole mesh would give. It is NONE on all ranks but its own. Collective. */
bool locate_among_ranks(const Locator *locator, Point at, Location *location);

/* For a point of another mesh of the same domain. It first tries the cell that `location` names, if
 * any. A point that lies outside by no more than `slack` is moved onto the boundary. */
bool locate_near(const Locator *locator, Point at, double slack, Location *location);
