/* Meshes made from the [mesh] section of a case. */
#pragma once

#include "case/case.h"
#include "mesh/mesh.h"

/* The caller owns the mesh, which is connected. */
Mesh *mesh_generate(const Case *settings, Error *error);

/* Likewise, but asks `admit` before it takes memory for a number of cells. */
Mesh *mesh_generate_if(Admit *admit, const void *context, const Case *settings, Error *error);
