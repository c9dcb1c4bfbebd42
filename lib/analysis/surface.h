/* What passes through boundaries, by the scheme's own face fluxes. They are those that the
 * reconstruction keeps, but are formed here, on these boundaries alone, so that a solution at any
 * phase has them. Making a surface, updating it and its load are collective. */
#pragma once

#include "state/state.h"

typedef struct Surface Surface;

/* Borrows a solution, whose mesh must stay, and never changes it. */
Surface *surface_create(State *state, int count, const int *boundary, Error *error);
void surface_destroy(Surface *surface);

/* Follows the solution as it is now. The rest tells of the last such call. */
bool surface_update(Surface *surface, Error *error);

BoundaryFluxes surface_at(const Surface *surface, int face, int point);

/* What a table lists of those. Both return the number of columns. */
enum { MAX_BOUNDARY_COLUMNS = 2 * MAX_FIELDS };
int boundary_columns(const Physics *physics, const char *name[MAX_BOUNDARY_COLUMNS]);
int boundary_values(const Physics *physics, const BoundaryFluxes *at,
                    double value[MAX_BOUNDARY_COLUMNS]);

typedef struct {
  Point force;
  double torque; /* anticlockwise about the z axis */
  double area;
} Load;

/* What a load is measured from. */
typedef struct {
  double pressure;
  Point centre;
} Datum;

/* The integral of the traction over one of the surface's boundaries, or over all. */
enum { WHOLE_SURFACE = NONE };
Load surface_load(const Surface *surface, int boundary, Datum datum);
