/* The mesh that a state's flags ask for. Both functions are collective. */
#pragma once

#include "simulation/simulation.h"

bool refinement_is_flagged(const Simulation *simulation);

typedef enum { AS_FLAGGED, AS_IT_IS } Remeshing;

/* What mesh_adapt makes of the state's mesh. Refuses one that the memory cannot hold. Collective.
 */
Mesh *next_mesh(const Simulation *simulation, Remeshing remeshing, Error *error);
