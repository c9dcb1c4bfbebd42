#include "mesh/map.h"

#include <float.h>

#include "mesh/hexahedron.h"
#include "mesh/plane.h"

enum { CENTRE = 2 * PLANE }; /* the last among the middles of a quadrilateral */

static double blend(double low, double high, double xi) {
  return 0.5 * ((1 - xi) * low + (1 + xi) * high);
}

bool mesh_cell_is_curved(const Mesh *mesh, int cell) {
  if (!mesh->bulge) return false;
  const Point *bulge = mesh_bulge(mesh, cell);
  double sum = 0;
  for (int k = 0; k < middle_count(mesh->dim); k++)
    for (int d = 0; d < MAX_DIM; d++) sum += fabs(bulge[k].x[d]);
  return sum != 0;
}

static void add_bulge(const Point *bulge, double xi, double eta, Mapped *map) {
  const double across = 1 - xi * xi, up = 1 - eta * eta;
  for (int k = 0; k < PLANE; k++) {
    const double left = bulge[0].x[k], right = bulge[1].x[k];
    const double bottom = bulge[2].x[k], top = bulge[3].x[k];
    const double centre = bulge[CENTRE].x[k];
    const double upright = blend(left, right, xi), level = blend(bottom, top, eta);
    map->at.x[k] += upright * up + level * across + centre * across * up;
    map->tangent[0].x[k] += 0.5 * (right - left) * up - 2 * xi * (level + centre * up);
    map->tangent[1].x[k] += 0.5 * (top - bottom) * across - 2 * eta * (upright + centre * across);
  }
}

Mapped mesh_map(const Mesh *mesh, int cell, Point reference) {
  if (mesh->dim == MAX_DIM) {
    const Hexahedron shape = hexahedron_of(mesh, cell);
    return hexahedron_map(&shape, reference);
  }
  const double xi = reference.x[0], eta = reference.x[1];
  const Point a = mesh_corner(mesh, cell, 0), b = mesh_corner(mesh, cell, 1);
  Mapped map = {.at = {{blend(a.x[0], b.x[0], xi), 0}},
                .tangent = {{{0.5 * (b.x[0] - a.x[0]), 0}}, {{0, 1}}}};
  if (mesh->dim == 2) {
    const Point c = mesh_corner(mesh, cell, 2), d = mesh_corner(mesh, cell, 3);
    for (int k = 0; k < PLANE; k++) {
      map.at.x[k] = blend(blend(a.x[k], b.x[k], xi), blend(c.x[k], d.x[k], xi), eta);
      map.tangent[0].x[k] = 0.5 * blend(b.x[k] - a.x[k], d.x[k] - c.x[k], eta);
      map.tangent[1].x[k] = 0.5 * blend(c.x[k] - a.x[k], d.x[k] - b.x[k], xi);
    }
    if (mesh->bulge) add_bulge(mesh_bulge(mesh, cell), xi, eta, &map);
  }
  const Point s = map.tangent[0], t = map.tangent[1];
  map.normal[0] = (Point){{t.x[1], -t.x[0]}};
  map.normal[1] = (Point){{-s.x[1], s.x[0]}};
  map.jacobian = s.x[0] * t.x[1] - s.x[1] * t.x[0];
  return map;
}

MapTerms mesh_map_terms(const Mesh *mesh, int cell) {
  const Mapped centre = mesh_map(mesh, cell, ORIGIN);
  static const Point straight[CENTRE + 1];
  const Point *bulge = mesh->bulge ? mesh_bulge(mesh, cell) : straight;
  MapTerms terms = {0};
  terms.of[map_term(1, 0)] = centre.tangent[0];
  terms.of[map_term(0, 1)] = centre.tangent[1];
  for (int k = 0; mesh->dim == 2 && k < PLANE; k++) {
    const double left = bulge[0].x[k], right = bulge[1].x[k];
    const double bottom = bulge[2].x[k], top = bulge[3].x[k];
    terms.of[map_term(1, 1)].x[k] =
        ((mesh_corner(mesh, cell, 3).x[k] - mesh_corner(mesh, cell, 2).x[k]) -
         (mesh_corner(mesh, cell, 1).x[k] - mesh_corner(mesh, cell, 0).x[k])) /
        4;
    terms.of[map_term(2, 0)].x[k] = -(bottom + top) / 2 - bulge[CENTRE].x[k];
    terms.of[map_term(0, 2)].x[k] = -(left + right) / 2 - bulge[CENTRE].x[k];
    terms.of[map_term(2, 1)].x[k] = (bottom - top) / 2;
    terms.of[map_term(1, 2)].x[k] = (left - right) / 2;
    terms.of[map_term(2, 2)].x[k] = bulge[CENTRE].x[k];
  }
  return terms;
}

Point mesh_cell_centre(const Mesh *mesh, int cell) { return mesh_map(mesh, cell, ORIGIN).at; }

/* The rounding error of a few operations on a cell's coordinates. */
static double rounding_in(const Mesh *mesh, int cell) {
  return 8 * DBL_EPSILON *
         fmax(point_length(mesh_corner(mesh, cell, 0)),
              point_length(mesh_corner(mesh, cell, mesh_corners(mesh) - 1)));
}

static Point shift_to(const Mesh *mesh, int cell, Point reference, Point target) {
  const Point shift = point_minus(target, mesh_map(mesh, cell, reference).at);
  return point_length(shift) > rounding_in(mesh, cell) ? shift : ORIGIN;
}

void mesh_curve_cell(Mesh *mesh, int cell, const Point *middle) {
  Point *bulge = mesh_bulge(mesh, cell);
  for (int k = 0; k < middle_count(mesh->dim); k++) bulge[k] = ORIGIN;
  if (mesh->dim == MAX_DIM) {
    Hexahedron shape = hexahedron_of(mesh, cell);
    hexahedron_curve(&shape, middle);
    hexahedron_bulges(&shape, bulge);
    return;
  }
  for (int k = 0; k <= CENTRE; k++)
    bulge[k] = shift_to(mesh, cell, middle_point(PLANE, k), middle[k]);
}

/* J is linear in a straight quadrilateral, but not in a straight hexahedron. */
bool mesh_cell_is_valid(const Mesh *mesh, int cell, Point *where) {
  const bool is_solid = mesh->dim == MAX_DIM;
  const int n = mesh_cell_is_curved(mesh, cell)                ? (is_solid ? 5 : 7)
                : is_solid && !mesh_cell_is_affine(mesh, cell) ? 3
                                                               : 2;
  for (int k = 0; k < (mesh->dim > 1 ? n : 1) * (is_solid ? n : 1); k++)
    for (int i = 0; i < n; i++) {
      const int index[MAX_DIM] = {i, k % n, k / n};
      Point reference = ORIGIN;
      for (int d = 0; d < MAX_DIM; d++) reference.x[d] = 2.0 * index[d] / (n - 1) - 1;
      const Mapped map = mesh_map(mesh, cell, reference);
      *where = map.at;
      if (!(map.jacobian > 0) || !isfinite(map.jacobian)) return false;
    }
  return true;
}

/* The edges in each direction but the last are alike. */
bool mesh_cell_is_affine(const Mesh *mesh, int cell) {
  if (mesh->dim == 1) return true;
  const double rounding = rounding_in(mesh, cell);
  for (int d = 0; d < mesh->dim - 1; d++) {
    const Point first = point_minus(mesh_corner(mesh, cell, 1 << d), mesh_corner(mesh, cell, 0));
    for (int k = 1; k < side_corners(mesh->dim); k++) {
      const Point edge = point_minus(mesh_corner(mesh, cell, side_corner(2 * d + 1, k)),
                                     mesh_corner(mesh, cell, side_corner(2 * d, k)));
      if (!(point_distance(first, edge) <= rounding)) return false;
    }
  }
  return !mesh_cell_is_curved(mesh, cell);
}

Extent extent_joined(Extent a, Extent b) {
  for (int d = 0; d < MAX_DIM; d++) {
    a.low.x[d] = fmin(a.low.x[d], b.low.x[d]);
    a.high.x[d] = fmax(a.high.x[d], b.high.x[d]);
  }
  return a;
}

void extent_widen(Extent *extent, Point at) { *extent = extent_joined(*extent, (Extent){at, at}); }
