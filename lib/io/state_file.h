/* State files: NetCDF, as docs/files.md describes. A path of NULL or "-" is standard input or
 * standard output. The caller owns the simulations that are returned. Where there are ranks, each
 * gets or gives its piece, and the call is collective. */
#pragma once

#include "check/footprint.h"
#include "io/input.h"
#include "simulation/simulation.h"

/* Reads a state that has at least what `needed` brings, and changes its case by the overrides.
 * Refuses an override of a key that the mesh or the solution rests on, and drops a reconstruction
 * that rests on one. PHASE_MESH admits any state, and a difference too. */
Simulation *simulation_read(const char *path, Phase needed, Overrides overrides, Error *error);

/* Likewise, but refuses at once a state that is too large for the work that is to be done on it. */
Simulation *simulation_read_for(const char *path, Job job, Phase needed, Overrides overrides,
                                Error *error);
Simulation *simulation_read_from(const Input *input, Job job, Phase needed, Overrides overrides,
                                 Error *error);

/* Reads only the case and the mesh of any state, so that all keys but the mesh's may change. */
Simulation *simulation_read_mesh(const char *path, Overrides overrides, Error *error);

/* Reads a case file and makes its mesh, with mesh.refine applied. */
Simulation *simulation_generate(const char *path, Overrides overrides, Error *error);

/* Reads any state as simulation_read does, or a case file as simulation_generate does, for a
 * solver. */
Simulation *simulation_read_or_generate(const char *path, Ranks *ranks, Overrides overrides,
                                        Error *error);

/* The file appears whole or not at all. Equal states give equal bytes. */
bool simulation_write(const Simulation *simulation, const char *path, Error *error);
