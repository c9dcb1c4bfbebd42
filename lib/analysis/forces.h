/* The force on the boundaries of output.forces, and its coefficients. Making them and updating them
 * are collective. */
#pragma once

#include "analysis/row.h"
#include "analysis/surface.h"

/* Refuses names that do not fit the equations or the mesh, at any phase. */
bool forces_check(const State *state, Error *error);

typedef struct Forces Forces;

/* Borrows a state as surface_create does. Its case gives output.forces. */
Forces *forces_create(State *state, Error *error);
void forces_destroy(Forces *forces);

/* Follows the solution as it is now. */
bool forces_update(Forces *forces, Error *error);

/* On all those boundaries, at the last update. */
Load forces_load(const Forces *forces, Datum datum);

/* The columns, with the values of the last update. The second row is empty if the case has no free
 * stream. Both belong to the forces. */
const Row *forces_components(const Forces *forces);
const Row *forces_coefficients(const Forces *forces);
