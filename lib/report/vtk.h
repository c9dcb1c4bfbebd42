/* A mesh, a solution or a difference as an unstructured grid for ParaView (.vtu). */
#pragma once

#include "simulation/simulation.h"

/* To a path, or with NULL to standard output. The file appears whole or not at all. */
bool vtk_write(const Simulation *simulation, const char *path, Error *error);
