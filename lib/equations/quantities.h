/* From conserved fields to the quantities that users read, and back; one point at a time. */
#pragma once

#include "equations/physics.h"

/* A value for each quantity. */
typedef struct {
  double of[QUANTITY_COUNT];
} Quantities;

/* The conserved fields at a point, with their derivatives in x and y. */
typedef struct {
  double value[MAX_FIELDS];
  double gradient[MAX_DIM][MAX_FIELDS];
} PointState;

/* Whether the equations have a quantity. They have the same ones in 1D as in 2D. */
bool physics_has(const Physics *physics, Quantity quantity);

/* Those that the equations lack are NaN. In 1D, the y components and the vorticity are 0. */
Quantities quantities_of(const Physics *physics, const PointState *state);

/* The conserved fields from u; or from density, velocity and (with energy) pressure. */
void quantities_to_fields(const Physics *physics, const Quantities *given, double *fields);
