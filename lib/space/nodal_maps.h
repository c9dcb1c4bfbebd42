/* A cell's map where the scheme takes its metric terms: at its nodes, and at the points of a side.
 *
 * A free stream and the cell's size are exact if the rule integrates J, and J ∇ξ times a polynomial
 * of the space. Where it does not, in curved hexahedra of degree 1, those two are their projections
 * in L². A side's projection is that of its parts' projections, so hanging faces need no more. */
#pragma once

#include "mesh/map.h"
#include "space/basis.h"

void maps_at_nodes(const Basis *basis, const Mesh *mesh, int cell, Mapped *map);
void maps_on_side(const Basis *basis, const Mesh *mesh, int cell, int side, Mapped *map);
