/* The equations' own exact solutions, for initial data that varies along one axis. */
#pragma once

#include "exact/exact.h"

/* Finds the axis at whose ends the initial data differs, and the centre between them. Refuses data
 * that is the same at all ends or varies across that axis, and a mesh that is periodic along it. */
bool exact_planar(Exact *exact, const PlanarSolution *solution, const State *state, double time,
                  Pool *pool, Error *error);
