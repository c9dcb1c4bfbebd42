/* How far a solution is from a steady state. Both functions are collective. */
#pragma once

#include "simulation/simulation.h"

/* The root mean square over the domain of the last step's rate of change, in the state's scales;
 * for a scalar law, relative to its amplitude. NaN without time.steady or a previous level. */
double steady_residual(const State *state);

/* Whether a run should stop for time.steady. It must have settled too; see settling.h. A flow can
 * be at rest merely because it lacks its viscosity, so a run that adapts must also have just
 * marked, and have no more cells to switch or to refine. */
bool steady_is_reached(const Simulation *simulation, double residual);
