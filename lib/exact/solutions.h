/* The two kinds of exact solution that exact_solution chooses from. */
#pragma once

#include "scheme/projection.h"

/* A solution at one time. */
typedef struct {
  FieldsAt *fields_at;
  void *context;
} Exact;

/* Of the viscous Burgers equation in 1D, for any initial data. */
bool exact_cole_hopf(Exact *exact, const State *state, double time, Pool *pool, Error *error);

/* One of the equations' own, for initial data that varies along one axis. Finds the axis at whose
 * ends the data differs, and the centre between them. Refuses data that is the same at all ends or
 * varies across that axis, and a mesh that is periodic along it. */
bool exact_planar(Exact *exact, const PlanarSolution *solution, const State *state, double time,
                  Pool *pool, Error *error);
