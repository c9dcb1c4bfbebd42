/* Meshes from the keys of [mesh], and their measures by quadrature. */
#pragma once

#include "mesh/map.h"

/* The keys are lines of a case file. The first gives NULL and the message; the second fails the
 * test and ends the program. */
Mesh *mesh_or_error(const char *keys, Error *error);
Mesh *mesh_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

double mesh_area(const Mesh *mesh);

/* 0 if the mesh has no such boundary. */
double boundary_length(const Mesh *mesh, const char *name);

/* The distance across a cell from the middle of one side. */
double cell_depth(const Mesh *mesh, int cell, int side);

/* The largest distance from a cell's centre in one mesh to the nearest in another, with y times
 * `mirror`. */
double centres_apart(const Mesh *a, const Mesh *b, double mirror);
