#include "solid_measure.h"

#include <string.h>

#include "space/basis.h"

enum { POINTS = 3 }; /* J is of degree 5 in each direction */

double mesh_volume(const Mesh *mesh) {
  const Rule rule = gauss_rule(POINTS);
  long double volume = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < POINTS * POINTS * POINTS; k++)
      volume += rule_weight(&rule, 3, k) * mesh_map(mesh, cell, rule_point(&rule, 3, k)).jacobian;
  return (double)volume;
}

double boundary_area(const Mesh *mesh, const char *name) {
  const Rule rule = gauss_rule(POINTS);
  double area = 0;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
    if (face->boundary == NONE || strcmp(mesh->boundary_name[face->boundary], name) != 0) continue;
    for (int k = 0; k < POINTS * POINTS; k++) {
      const Point reference = face_point(3, face, MINUS, rule_point(&rule, 2, k));
      const Mapped map = mesh_map(mesh, face->cell[MINUS], reference);
      area += rule_weight(&rule, 2, k) * point_length(map.normal[face->side[MINUS] / 2]);
    }
  }
  return area;
}
