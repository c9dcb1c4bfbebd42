/* A first solution from another state's, on any mesh that covers the new one and of any degree. */
#pragma once

#include "simulation/simulation.h"

/* Takes the simulation from PHASE_MESH to PHASE_SOLUTION at the donor's time. */
bool initialise_from_state(Simulation *simulation, const State *donor, Error *error);
