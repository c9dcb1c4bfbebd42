/* The first solution of a run, on a mesh that is refined to it. All of this is collective. */
#pragma once

#include "scheme/initial.h"
#include "simulation/simulation.h"

/* simulation_start and, if the case adapts the mesh, up to adapt.levels rounds of marking the mesh,
 * refining it and projecting afresh. */
bool initialise_adaptively(Simulation *simulation, FieldsAt *fields_at, void *context, double time,
                           Error *error);

/* The same at time 0: from the case's [initial] section, or from an exact solution of it. */
bool initialise_from_case(Simulation *simulation, Error *error);
bool initialise_from_exact(Simulation *simulation, const char *name, Error *error);

/* The same at a donor's time, from its solution, which may have any degree and any mesh that covers
 * the new one. */
bool initialise_from_state(Simulation *simulation, const State *donor, Error *error);

/* Before the first step, `budget` marks once and the bounds take the initial error. The functions
 * above end with this; it changes nothing when it is done again. */
bool prepare_first_step(Simulation *simulation, Error *error);
