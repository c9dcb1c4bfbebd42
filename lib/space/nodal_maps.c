#include "space/nodal_maps.h"

#include "mesh/hexahedron.h"

/* The nodes of a cell if the side is NONE, and else the points of that side. */
typedef struct {
  int dim, side;
} Region;

static int dimension_of(Region region) { return region.dim - (region.side != NONE); }

static Point point_of(Region region, const Rule *rule, int k) {
  const Point own = rule_point(rule, dimension_of(region), k);
  return region.side == NONE ? own : side_point(region.dim, region.side, own);
}

static void project(const Basis *basis, const Hexahedron *shape, Region region, Mapped *map) {
  enum { POINTS = 4 }; /* J has degree 5 */
  const int dim = dimension_of(region), count = rule_size(&basis->rule, dim);
  const Rule rule = gauss_rule(POINTS);
  double share[MAX_N][POINTS];
  for (int i = 0; i < basis->n; i++)
    for (int m = 0; m < POINTS; m++)
      share[i][m] = rule.weight[m] * basis_at(basis, i, rule.node[m]).value / basis->rule.weight[i];
  for (int node = 0; node < count; node++) {
    map[node].jacobian = 0;
    for (int d = 0; d < MAX_DIM; d++) map[node].normal[d] = ORIGIN;
  }
  for (int k = 0; k < rule_size(&rule, dim); k++) {
    const Mapped exact = hexahedron_map(shape, point_of(region, &rule, k));
    for (int node = 0; node < count; node++) {
      double weight = 1;
      for (int d = 0, i = node, m = k; d < dim; d++, i /= basis->n, m /= POINTS)
        weight *= share[i % basis->n][m % POINTS];
      map[node].jacobian += weight * exact.jacobian;
      for (int d = 0; d < MAX_DIM; d++)
        map[node].normal[d] = point_along(map[node].normal[d], weight, exact.normal[d]);
    }
  }
}

static void maps_in(const Basis *basis, const Mesh *mesh, int cell, Region region, Mapped *map) {
  const int count = rule_size(&basis->rule, dimension_of(region));
  if (mesh->dim < MAX_DIM) {
    for (int k = 0; k < count; k++)
      map[k] = mesh_map(mesh, cell, point_of(region, &basis->rule, k));
    return;
  }
  const Hexahedron shape = hexahedron_of(mesh, cell);
  for (int k = 0; k < count; k++)
    map[k] = hexahedron_map(&shape, point_of(region, &basis->rule, k));
  if (basis->n == 2 && mesh_cell_is_curved(mesh, cell)) project(basis, &shape, region, map);
}

void maps_at_nodes(const Basis *basis, const Mesh *mesh, int cell, Mapped *map) {
  maps_in(basis, mesh, cell, (Region){mesh->dim, NONE}, map);
}

void maps_on_side(const Basis *basis, const Mesh *mesh, int cell, int side, Mapped *map) {
  maps_in(basis, mesh, cell, (Region){mesh->dim, side}, map);
}
