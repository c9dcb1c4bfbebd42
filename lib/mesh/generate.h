/* Meshes made from the [mesh] section of a case. */
#pragma once

#include "case/case.h"
#include "mesh/mesh.h"

/* The caller owns the mesh, which is connected. */
Mesh *mesh_generate(const Case *settings, Error *error);
