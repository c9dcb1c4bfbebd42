/* The metric terms at the nodes of a cell batch. Those of curved quadrilaterals are worked out from
 * their maps each time that they are wanted, which takes less time than fetching them would. Those
 * of hexahedra are kept. */
#pragma once

#include "base/vec.h"
#include "mesh/map.h"
#include "mesh/plane.h"
#include "space/basis.h"

typedef struct {
  Vec jacobian, inverse_jacobian;
  Vec normal[]; /* [d][k], for the mesh's dimensions: J ∇ξ_d */
} NodeGeometry;

/* In Vecs. */
POINTWISE int node_geometry_size(int dim) { return 2 + dim * dim; }

POINTWISE const Vec *node_normal(int dim, const NodeGeometry *geometry, int d) {
  return &geometry->normal[d * dim];
}

/* The MapTerms of each lane. */
typedef struct {
  Vec term[MAP_TERMS][PLANE];
} CellShape;

/* Each writes NodeGeometry: at all n² nodes; and at the first alone. A lane that is affine gets the
 * same bits at each. */
void shape_at_nodes(const CellShape *shape, const Basis *basis, Vec *geometry);
void shape_at_first_node(const CellShape *shape, const Basis *basis, Vec *geometry);

/* J ∇ξ_d at an edge between the subcells of a line, such that they keep a free stream. */
void shape_at_edge(const CellShape *shape, int d, double across, const SubcellEdge *edge,
                   Vec *normal);

typedef struct {
  const Vec *first;
  int stride;               /* from node to node: 0 if all cells are affine */
  Vec room[MAX_POINTS * 6]; /* for a quadrilateral */
} Metrics;

POINTWISE const NodeGeometry *metrics_at(const Metrics *metrics, int node) {
  return (const NodeGeometry *)&metrics->first[node * metrics->stride];
}
