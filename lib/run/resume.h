/* Finds the state from which a run in a folder goes on. */
#pragma once

#include "run/folder.h"
#include "simulation/simulation.h"

bool folder_can_resume(const Folder *folder);

/* The folder's latest state, with the case of the file `input` (if NULL, with its own) and the
 * overrides. That case may differ from the run's only by a later end and by snapshots that are
 * still to come, and the files that it names only by their paths. The caller owns it. */
Simulation *resume_simulation(const Folder *folder, const char *input, Overrides overrides,
                              Error *error);
