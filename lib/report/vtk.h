/* A mesh, a solution or a difference as an unstructured grid for ParaView (.vtu). */
#pragma once

#include "state/state.h"

/* To a path, or with NULL to standard output. The file appears whole or not at all. */
bool vtk_write(const State *state, const char *path, Error *error);
