/* A difference as a state of its own, to be saved, listed and plotted. */
#pragma once

#include "simulation/simulation.h"

/* Refuses a difference and a mesh, for the table of a boundary. */
bool require_fluxes(const Simulation *simulation, Error *error);

/* At PHASE_DIFFERENCE, on the host's mesh, with the time, the sums and the model of `source`, whose
 * state is the one that is compared. The caller owns it. */
Simulation *difference_create(const Simulation *source, const Comparison *comparison, Error *error);
