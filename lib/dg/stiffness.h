/* The largest eigenvalue of the diffusion, cell by cell, from the geometry of the mesh. On the
 * random meshes of `make test-stability` it is 1 to 1.44 times the true one. */
#pragma once

#include "dg/boundary.h"
#include "dg/viscous_set.h"

/* Fills the set's unit_stiffness, before its first selection. Collective. */
void find_unit_stiffness(const ViscousSet *set, const Boundaries *boundaries, Arena arena);
