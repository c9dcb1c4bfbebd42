/* Reads the two parts of an open state file, and refuses what is not sound. The caller adds the
 * file's name to a message. */
#pragma once

#include "check/footprint.h"
#include "simulation/simulation.h"

/* The caller owns the mesh, which is connected, and a piece if the job has ranks. Refuses one that
 * is too large for the work. */
Mesh *read_mesh(int dataset, const Case *settings, Job job, Error *error);

/* Takes a simulation on the file's mesh, or on a piece of it, from PHASE_MESH to a phase that the
 * file has. */
bool read_arrays(int dataset, Simulation *simulation, Phase phase, Error *error);
