/* Becker's standing shock, as a PlanarSolution of the Navier-Stokes-Fourier equations. */
#pragma once

#include "equations/physics.h"

bool becker_prepare(const Physics *physics, PlanarFlow *flow, Error *error);
bool becker_at(const Physics *physics, const PlanarFlow *flow, double distance, double time,
               double *fields, Error *error);
bool becker_is_before(const Physics *physics, const PlanarFlow *flow, const double *fields);
