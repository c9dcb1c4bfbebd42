/* Initial data of a gas that varies along one axis, as the Riemann and Becker solutions need. */
#pragma once

#include "space/state.h"

typedef struct {
  double density, pressure;
  double velocity, across; /* along the axis, and at right angles to it */
} PlanarState;

typedef struct {
  const State *state;
  int axis;
  double end[2];        /* of the domain along the axis */
  double middle;        /* of the domain across it */
  PlanarState outer[2]; /* the initial data at the two ends */
} Planar;

/* Finds the axis at whose ends the initial data differs. Refuses data that is the same at all ends
 * or varies across that axis, and a mesh that is periodic along it. */
bool planar_find(Planar *planar, const State *state, Error *error);

/* A point of a cell at which to check the data: off its centre and its faces, where jumps lie. */
Point planar_sample_point(const Mesh *mesh, int cell);

/* The initial data at any point. */
bool planar_initial(const Planar *planar, Point at, PlanarState *initial, Error *error);

/* Whether two states differ by at most a share `tolerance` in density, pressure and speed. */
bool planar_agree(PlanarState a, PlanarState b, double tolerance);

/* The place where the initial data passes from what `is_low` accepts to what it does not. */
typedef bool PlanarTest(const void *context, PlanarState initial);
bool planar_bisect(const Planar *planar, PlanarTest *is_low, const void *context, double *place,
                   Error *error);

void planar_to_fields(const Planar *planar, PlanarState gas, double *fields);

/* A tolerance for states that are meant to be the same. */
static const double PLANAR_ROUNDING = 1e-9;
