/* What passes through a boundary, by the scheme's own face fluxes. They are those that the
 * reconstruction keeps, but are formed here, on this boundary alone, so that a solution at any
 * stage has them. Making a surface, updating it and its force are collective. */
#pragma once

#include "space/state.h"

typedef struct Surface Surface;

/* Borrows a state at STAGE_SOLUTION or later, whose mesh must stay, and never changes it. */
Surface *surface_create(State *state, int boundary, Error *error);
void surface_destroy(Surface *surface);

/* Follows the solution as it is now. The rest tells of the last such call. */
bool surface_update(Surface *surface, Error *error);

/* Fluxes are per unit of length and leave the domain. */
typedef struct {
  Point normal; /* of unit length, outwards */
  /* Of a gas. */
  double pressure, heat_flux;
  Point traction; /* the force of pressure and viscous stress on the boundary */
  double shear;   /* its part along (-n_y, n_x), which has the domain on its left */
  /* Of a scalar law. */
  double u, flux;
} SurfacePoint;

SurfacePoint surface_at(const Surface *surface, int face, int point);

/* The integral of the traction. */
Point surface_force(const Surface *surface);
