/* A state's summary, followed by what its case asks to watch: the residual, the force on
 * boundaries, the solution at the probes, and the force's coefficients. This is a row of the
 * history. Making a monitor, and a row, are collective. */
#pragma once

#include "columns/summary.h"

/* Refuses forces and probes that do not fit the equations or the mesh, at any phase. */
bool monitor_check(const Simulation *simulation, Error *error);

typedef struct Monitor Monitor;

/* Borrows a simulation that holds a solution or a difference, and never changes it. It serves only
 * the mesh that the state has now. */
Monitor *monitor_create(Simulation *simulation, Error *error);
void monitor_destroy(Monitor *monitor);

/* Of the state as it is now; cheap enough for every step. The residual is steady_residual's, from
 * before any change of mesh. The row belongs to the monitor, and its columns depend on the case
 * alone. */
const Row *monitor_row(Monitor *monitor, double residual, Error *error);
