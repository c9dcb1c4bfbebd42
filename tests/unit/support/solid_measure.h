/* Measures of meshes of hexahedra, by quadrature. */
#pragma once

#include "mesh/map.h"

double mesh_volume(const Mesh *mesh);

/* 0 if the mesh has no such boundary. */
double boundary_area(const Mesh *mesh, const char *name);
