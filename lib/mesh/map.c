#include "mesh/map.h"

#include <float.h>
#include <math.h>

static Point corner(const Mesh *mesh, int cell, int k) {
  return mesh->vertex[mesh->cell[cell].vertex[k]];
}

static double blend(double low, double high, double xi) {
  return 0.5 * ((1 - xi) * low + (1 + xi) * high);
}

Mapped mesh_map(const Mesh *mesh, int cell, Point reference) {
  const double xi = reference.x[0], eta = reference.x[1];
  const Point a = corner(mesh, cell, 0), b = corner(mesh, cell, 1);
  Mapped map = {.at = {{blend(a.x[0], b.x[0], xi), 0}},
                .tangent = {{{0.5 * (b.x[0] - a.x[0]), 0}}, {{0, 1}}}};
  if (mesh->dim == 2) {
    const Point c = corner(mesh, cell, 2), d = corner(mesh, cell, 3);
    for (int k = 0; k < MAX_DIM; k++) {
      map.at.x[k] = blend(blend(a.x[k], b.x[k], xi), blend(c.x[k], d.x[k], xi), eta);
      map.tangent[0].x[k] = 0.5 * blend(b.x[k] - a.x[k], d.x[k] - c.x[k], eta);
      map.tangent[1].x[k] = 0.5 * blend(c.x[k] - a.x[k], d.x[k] - b.x[k], xi);
    }
  }
  const Point s = map.tangent[0], t = map.tangent[1];
  map.normal[0] = (Point){{t.x[1], -t.x[0]}};
  map.normal[1] = (Point){{-s.x[1], s.x[0]}};
  map.jacobian = s.x[0] * t.x[1] - s.x[1] * t.x[0];
  return map;
}

Point mesh_cell_centre(const Mesh *mesh, int cell) {
  return mesh_map(mesh, cell, (Point){{0, 0}}).at;
}

bool mesh_cell_is_affine(const Mesh *mesh, int cell) {
  if (mesh->dim == 1) return true;
  const Point a = corner(mesh, cell, 0), b = corner(mesh, cell, 1);
  const Point c = corner(mesh, cell, 2), d = corner(mesh, cell, 3);
  for (int k = 0; k < MAX_DIM; k++) {
    const double rounding = 2 * DBL_EPSILON * fmax(fabs(a.x[k]), fabs(d.x[k]));
    if (fabs((d.x[k] - c.x[k]) - (b.x[k] - a.x[k])) > rounding) return false;
  }
  return true;
}

Point side_point(int dim, int side, double along) {
  Point reference = {{0, 0}};
  reference.x[side / 2] = side % 2 ? 1 : -1;
  if (dim == 2) reference.x[1 - side / 2] = along;
  return reference;
}

Extent mesh_extent(const Mesh *mesh) {
  Extent extent = {mesh->vertex[0], mesh->vertex[0]};
  for (int v = 1; v < mesh->vertex_count; v++)
    for (int d = 0; d < MAX_DIM; d++) {
      extent.low.x[d] = fmin(extent.low.x[d], mesh->vertex[v].x[d]);
      extent.high.x[d] = fmax(extent.high.x[d], mesh->vertex[v].x[d]);
    }
  return extent;
}
