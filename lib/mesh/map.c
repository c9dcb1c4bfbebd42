#include "mesh/map.h"

#include "mesh/piece.h"

#include <float.h>
#include <math.h>

static Point corner(const Mesh *mesh, int cell, int k) {
  return mesh->vertex[mesh->cell[cell].vertex[k]];
}

static double blend(double low, double high, double xi) {
  return 0.5 * ((1 - xi) * low + (1 + xi) * high);
}

static bool is_curved(const Mesh *mesh, int cell) {
  if (!mesh->bulge) return false;
  const Bulge *bulge = &mesh->bulge[cell];
  double sum = fabs(bulge->centre.x[0]) + fabs(bulge->centre.x[1]);
  for (int side = 0; side < MAX_SIDES; side++)
    sum += fabs(bulge->side[side].x[0]) + fabs(bulge->side[side].x[1]);
  return sum != 0;
}

static void add_bulge(const Bulge *bulge, double xi, double eta, Mapped *map) {
  const double across = 1 - xi * xi, up = 1 - eta * eta;
  for (int k = 0; k < MAX_DIM; k++) {
    const double left = bulge->side[0].x[k], right = bulge->side[1].x[k];
    const double bottom = bulge->side[2].x[k], top = bulge->side[3].x[k];
    const double centre = bulge->centre.x[k];
    const double upright = blend(left, right, xi), level = blend(bottom, top, eta);
    map->at.x[k] += upright * up + level * across + centre * across * up;
    map->tangent[0].x[k] += 0.5 * (right - left) * up - 2 * xi * (level + centre * up);
    map->tangent[1].x[k] += 0.5 * (top - bottom) * across - 2 * eta * (upright + centre * across);
  }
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
    if (mesh->bulge) add_bulge(&mesh->bulge[cell], xi, eta, &map);
  }
  const Point s = map.tangent[0], t = map.tangent[1];
  map.normal[0] = (Point){{t.x[1], -t.x[0]}};
  map.normal[1] = (Point){{-s.x[1], s.x[0]}};
  map.jacobian = s.x[0] * t.x[1] - s.x[1] * t.x[0];
  return map;
}

MapTerms mesh_map_terms(const Mesh *mesh, int cell) {
  const Mapped centre = mesh_map(mesh, cell, (Point){{0, 0}});
  const Bulge bulge = mesh->bulge ? mesh->bulge[cell] : (Bulge){0};
  MapTerms terms = {0};
  terms.of[map_term(1, 0)] = centre.tangent[0];
  terms.of[map_term(0, 1)] = centre.tangent[1];
  for (int k = 0; mesh->dim == 2 && k < MAX_DIM; k++) {
    const double left = bulge.side[0].x[k], right = bulge.side[1].x[k];
    const double bottom = bulge.side[2].x[k], top = bulge.side[3].x[k];
    terms.of[map_term(1, 1)].x[k] = ((corner(mesh, cell, 3).x[k] - corner(mesh, cell, 2).x[k]) -
                                     (corner(mesh, cell, 1).x[k] - corner(mesh, cell, 0).x[k])) /
                                    4;
    terms.of[map_term(2, 0)].x[k] = -(bottom + top) / 2 - bulge.centre.x[k];
    terms.of[map_term(0, 2)].x[k] = -(left + right) / 2 - bulge.centre.x[k];
    terms.of[map_term(2, 1)].x[k] = (bottom - top) / 2;
    terms.of[map_term(1, 2)].x[k] = (left - right) / 2;
    terms.of[map_term(2, 2)].x[k] = bulge.centre.x[k];
  }
  return terms;
}

Point mesh_cell_centre(const Mesh *mesh, int cell) {
  return mesh_map(mesh, cell, (Point){{0, 0}}).at;
}

/* The rounding error of a few operations on a cell's coordinates. */
static double rounding_in(const Mesh *mesh, int cell) {
  return 8 * DBL_EPSILON *
         fmax(point_length(corner(mesh, cell, 0)), point_length(corner(mesh, cell, 3)));
}

static Point shift_to(const Mesh *mesh, int cell, Point reference, Point target) {
  const Point shift = point_minus(target, mesh_map(mesh, cell, reference).at);
  return point_length(shift) > rounding_in(mesh, cell) ? shift : (Point){{0, 0}};
}

void mesh_curve_cell(Mesh *mesh, int cell, const Point middle[MAX_SIDES], const Point *centre) {
  Bulge *bulge = &mesh->bulge[cell];
  *bulge = (Bulge){0};
  for (int side = 0; side < MAX_SIDES; side++)
    bulge->side[side] = shift_to(mesh, cell, side_point(2, side, 0), middle[side]);
  if (centre) bulge->centre = shift_to(mesh, cell, (Point){{0, 0}}, *centre);
}

bool mesh_cell_is_valid(const Mesh *mesh, int cell, Point *where) {
  enum { LATTICE = 7 };
  const int n = is_curved(mesh, cell) ? LATTICE : 2;
  for (int j = 0; j < (mesh->dim == 1 ? 1 : n); j++)
    for (int i = 0; i < n; i++) {
      const Mapped map =
          mesh_map(mesh, cell, (Point){{2.0 * i / (n - 1) - 1, 2.0 * j / (n - 1) - 1}});
      *where = map.at;
      if (!(map.jacobian > 0) || !isfinite(map.jacobian)) return false;
    }
  return true;
}

bool mesh_cell_is_affine(const Mesh *mesh, int cell) {
  if (mesh->dim == 1) return true;
  const Point bottom = point_minus(corner(mesh, cell, 1), corner(mesh, cell, 0));
  const Point top = point_minus(corner(mesh, cell, 3), corner(mesh, cell, 2));
  return !is_curved(mesh, cell) && point_distance(bottom, top) <= rounding_in(mesh, cell);
}

Point side_point(int dim, int side, double along) {
  Point reference = {{0, 0}};
  reference.x[side / 2] = side % 2 ? 1 : -1;
  if (dim == 2) reference.x[1 - side / 2] = along;
  return reference;
}

Extent extent_joined(Extent a, Extent b) {
  for (int d = 0; d < MAX_DIM; d++) {
    a.low.x[d] = fmin(a.low.x[d], b.low.x[d]);
    a.high.x[d] = fmax(a.high.x[d], b.high.x[d]);
  }
  return a;
}

void extent_widen(Extent *extent, Point at) { *extent = extent_joined(*extent, (Extent){at, at}); }

Extent mesh_extent(const Mesh *mesh) {
  if (mesh->piece) return mesh->piece->extent;
  Extent extent = {mesh->vertex[0], mesh->vertex[0]};
  for (int v = 1; v < mesh->vertex_count; v++) extent_widen(&extent, mesh->vertex[v]);
  return extent;
}
