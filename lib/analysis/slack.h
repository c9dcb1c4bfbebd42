/* How far apart the boundaries of two meshes of one domain may lie, since each only approximates
 * its curves and surfaces. */
#pragma once

#include "mesh/mesh.h"

/* It is 0 for straight lines and planes with sharp corners. */
bool boundary_slack(const Mesh *first, const Mesh *second, double *slack, Error *error);
