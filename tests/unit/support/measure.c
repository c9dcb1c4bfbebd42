#include "measure.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "../check.h"
#include "equations/systems.h"
#include "meshgen/generate.h"
#include "space/basis.h"

enum { LONGEST_CASE = 1024, RULE_POINTS = 4 };

Mesh *mesh_or_error(const char *keys, Error *error) {
  char text[2 * LONGEST_CASE];
  snprintf(text, sizeof text, "[model]\nequations = nsf\n[time]\nend = 1\n[mesh]\n%s", keys);
  Case *settings = case_parse(text, strlen(text), "trial", (Overrides){0}, system_keys, error);
  Mesh *mesh = settings ? mesh_generate(settings, error) : NULL;
  case_destroy(settings);
  return mesh;
}

Mesh *mesh_of(const char *format, ...) {
  char keys[LONGEST_CASE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(keys, sizeof keys, format, arguments);
  va_end(arguments);
  Error error;
  Mesh *mesh = mesh_or_error(keys, &error);
  if (!CHECK(mesh, "%s, for\n%s", error.message, keys)) exit(EXIT_FAILURE);
  return mesh;
}

double mesh_area(const Mesh *mesh) {
  const Rule rule = gauss_rule(RULE_POINTS);
  long double area = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < RULE_POINTS * RULE_POINTS; k++)
      area += rule_weight(&rule, 2, k) * mesh_map(mesh, cell, rule_point(&rule, 2, k)).jacobian;
  return (double)area;
}

double boundary_length(const Mesh *mesh, const char *name) {
  const Rule rule = gauss_rule(RULE_POINTS);
  double length = 0;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
    if (face->boundary == NONE || strcmp(mesh->boundary_name[face->boundary], name) != 0) continue;
    for (int k = 0; k < RULE_POINTS; k++) {
      const int side = face->side[MINUS];
      const Point reference = side_point(2, side, rule_point(&rule, 1, k));
      length += rule_weight(&rule, 1, k) *
                point_length(mesh_map(mesh, face->cell[MINUS], reference).normal[side / 2]);
    }
  }
  return length;
}

double cell_depth(const Mesh *mesh, int cell, int side) {
  const Mapped map = mesh_map(mesh, cell, side_point(mesh->dim, side, ORIGIN));
  return 2 * map.jacobian / point_length(map.normal[side / 2]);
}

double centres_apart(const Mesh *a, const Mesh *b, double mirror) {
  Point *centre = calloc(b->cell_count, sizeof *centre);
  if (!centre) abort();
  for (int cell = 0; cell < b->cell_count; cell++) {
    centre[cell] = mesh_cell_centre(b, cell);
    centre[cell].x[1] *= mirror;
  }
  double farthest = 0;
  for (int cell = 0; cell < a->cell_count; cell++) {
    const Point own = mesh_cell_centre(a, cell);
    double nearest = HUGE_VAL;
    for (int other = 0; other < b->cell_count && nearest > farthest; other++)
      nearest = smaller(nearest, point_distance(own, centre[other]));
    farthest = larger(farthest, nearest);
  }
  free(centre);
  return farthest;
}
