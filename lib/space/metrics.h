/* The metric terms at the nodes of a cell batch. Those of curved cells are worked out from their
 * maps each time that they are wanted, which takes less time than fetching them would. */
#pragma once

#include "base/vec.h"
#include "mesh/map.h"
#include "space/basis.h"

typedef struct {
  Vec normal[MAX_DIM][MAX_DIM]; /* [d]: J ∇ξ_d */
  Vec inverse_jacobian, jacobian;
} NodeGeometry;

/* The MapTerms of each lane. */
typedef struct {
  Vec term[MAP_TERMS][MAX_DIM];
} CellShape;

/* At all n² nodes; and at the first alone. A lane that is affine gets the same bits at each. */
void shape_at_nodes(const CellShape *shape, const Basis *basis, NodeGeometry *geometry);
NodeGeometry shape_at_first_node(const CellShape *shape, const Basis *basis);

/* J ∇ξ_d at an edge between the subcells of a line, such that they keep a free stream. */
void shape_at_edge(const CellShape *shape, int d, double across, SubcellEdge edge,
                   Vec normal[MAX_DIM]);

typedef struct {
  const NodeGeometry *first;
  int stride; /* from node to node: 0 if all cells are affine, else 1 */
  NodeGeometry room[MAX_NODES];
} Metrics;

POINTWISE const NodeGeometry *metrics_at(const Metrics *metrics, int node) {
  return &metrics->first[node * metrics->stride];
}
