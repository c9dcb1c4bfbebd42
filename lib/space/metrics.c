#include "space/metrics.h"

/* ∂x/∂ξ_d along a line in direction d, where it is middle + slope ξ_d. */
typedef struct {
  Vec middle[PLANE], slope[PLANE];
} LineTangent;

/* The coefficient of ξ_d to this power, where the other coordinate is `across`. */
POINTWISE Vec line_coefficient(const CellShape *shape, int d, int power, int k, double across) {
  Vec term[3];
  UNROLLED (m, 3) term[m] = shape->term[d == 0 ? map_term(power, m) : map_term(m, power)][k];
  return term[0] + across * (term[1] + across * term[2]);
}

POINTWISE LineTangent line_tangent(const CellShape *shape, int d, double across) {
  LineTangent line;
  UNROLLED (k, PLANE) {
    line.middle[k] = line_coefficient(shape, d, 1, k, across);
    line.slope[k] = line_coefficient(shape, d, 2, k, across);
  }
  return line;
}

POINTWISE void where_lines_cross(const LineTangent *row, const LineTangent *column, double xi,
                                 double eta, NodeGeometry *geometry) {
  Vec s[PLANE], t[PLANE];
  UNROLLED (k, PLANE) {
    s[k] = row->middle[k] + 2 * xi * row->slope[k];
    t[k] = column->middle[k] + 2 * eta * column->slope[k];
  }
  geometry->jacobian = s[0] * t[1] - s[1] * t[0];
  geometry->inverse_jacobian = 1 / geometry->jacobian;
  const Vec normal[] = {t[1], -t[0], -s[1], s[0]};
  UNROLLED (k, PLANE * PLANE) geometry->normal[k] = normal[k];
}

KERNEL void fill_nodes(const CellShape *restrict shape, const double *restrict node, int n,
                       Vec *restrict geometry) {
  LineTangent column[MAX_N];
  UNROLLED (i, n) column[i] = line_tangent(shape, 1, node[i]);
  for (int j = 0; j < n; j++) {
    const LineTangent row = line_tangent(shape, 0, node[j]);
    UNROLLED (i, n)
      where_lines_cross(&row, &column[i], node[i], node[j],
                        (NodeGeometry *)&geometry[(i + n * j) * node_geometry_size(PLANE)]);
  }
}

void shape_at_nodes(const CellShape *shape, const Basis *basis, Vec *geometry) {
  UNROLLED (less, MAX_DEGREE) /* a copy for each degree */
    if (basis->n == less + 2) fill_nodes(shape, basis->rule.node, less + 2, geometry);
}

void shape_at_first_node(const CellShape *shape, const Basis *basis, Vec *geometry) {
  fill_nodes(shape, basis->rule.node, 1, geometry);
}

void shape_at_edge(const CellShape *shape, int d, double across, const SubcellEdge *edge,
                   Vec *normal) {
  Vec tangent[PLANE];
  UNROLLED (k, PLANE) {
    Vec term[3]; /* of ξ_d to each power */
    UNROLLED (m, 3)
      term[m] = shape->term[d == 0 ? map_term(m, 1) : map_term(1, m)][k] +
                2 * across * shape->term[d == 0 ? map_term(m, 2) : map_term(2, m)][k];
    tangent[k] = term[0] + edge->at * term[1] + edge->square * term[2];
  }
  normal[0] = d == 0 ? tangent[1] : -tangent[1];
  normal[1] = d == 0 ? -tangent[0] : tangent[0];
}
