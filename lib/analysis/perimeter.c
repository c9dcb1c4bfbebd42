#include "analysis/perimeter.h"

#include <stdlib.h>
#include <string.h>

#include "base/nearest.h"
#include "space/basis.h"

/* Gauss points, for the length of a parabolic arc. */
enum { ARC_POINTS = 8 };

bool perimeter_find(const Mesh *mesh, const char *name, int *boundary, Error *error) {
  for (*boundary = 0; *boundary < mesh->boundary_count; ++*boundary)
    if (strcmp(mesh->boundary_name[*boundary], name) == 0) return true;
  if (mesh->boundary_count == 0) return refuse(error, "the mesh is periodic and has no boundary");
  return refuse(error, "the mesh has no boundary '%s'%s", name,
                hint_among(name, mesh->boundary_name, mesh->boundary_count).text);
}

/* A boundary face, from the vertex at which the perimeter enters it to that at which it leaves. */
typedef struct {
  int face, from, to;
  Point start;
  bool visited;
} Link;

static Link link_of(const Mesh *mesh, int face) {
  const int side = mesh->face[face].side[MINUS], first = side_is_anticlockwise(side) ? 0 : 1;
  const int *vertex = mesh->cell[mesh->face[face].cell[MINUS]].vertex;
  const int from = vertex[mesh->dim == 2 ? side_corner(side, first) : side];
  const int to = vertex[mesh->dim == 2 ? side_corner(side, 1 - first) : side];
  return (Link){.face = face, .from = from, .to = to, .start = mesh->vertex[from]};
}

static int left_to_right(const void *first, const void *second) {
  const Link *a = first, *b = second;
  for (int d = 0; d < MAX_DIM; d++)
    if (a->start.x[d] != b->start.x[d]) return a->start.x[d] < b->start.x[d] ? -1 : 1;
  return a->face - b->face;
}

static double arc_length(const Mesh *mesh, int face, double from, double to) {
  if (mesh->dim == 1) return 0;
  const int cell = mesh->face[face].cell[MINUS], side = mesh->face[face].side[MINUS];
  const Rule rule = gauss_rule(ARC_POINTS);
  double sum = 0;
  for (int k = 0; k < rule.count; k++) {
    const double along = from + (to - from) * (1 + rule.node[k]) / 2;
    const Mapped map = mesh_map(mesh, cell, side_point(mesh->dim, side, (Point){{along}}));
    sum += rule.weight[k] * point_length(map.tangent[1 - side / 2]);
  }
  return sum * fabs(to - from) / 2;
}

double perimeter_distance(const Mesh *mesh, Stretch stretch, double along) {
  return stretch.distance + arc_length(mesh, stretch.face, stretch.backwards ? 1 : -1, along);
}

typedef struct {
  const Mesh *mesh;
  Link **leaving; /* by vertex */
  double length;
  Perimeter *perimeter;
} Walk;

static void walk_from(Walk *walk, Link *link) {
  for (const Link *first = link; link && !link->visited; link = walk->leaving[link->to]) {
    link->visited = true;
    const bool backwards = !side_is_anticlockwise(walk->mesh->face[link->face].side[MINUS]);
    walk->perimeter->stretch[walk->perimeter->count++] = (Stretch){.face = link->face,
                                                                   .backwards = backwards,
                                                                   .is_first = link == first,
                                                                   .distance = walk->length};
    walk->length += arc_length(walk->mesh, link->face, -1, 1);
  }
}

bool perimeter_create(Perimeter *perimeter, const Mesh *mesh, int boundary, Pool *pool,
                      Error *error) {
  int count = 0;
  for (int f = 0; f < mesh->face_count; f++) count += mesh->face[f].boundary == boundary;
  *perimeter = (Perimeter){0, POOL_TAKE(pool, Stretch, count)};
  Walk walk = {
      .mesh = mesh, .leaving = POOL_TAKE(pool, Link *, mesh->vertex_count), .perimeter = perimeter};
  Link *link = POOL_TAKE(pool, Link, count);
  bool *entered = POOL_TAKE(pool, bool, mesh->vertex_count);
  if (!pool_check(pool, error)) return false;
  for (int f = 0, k = 0; f < mesh->face_count; f++)
    if (mesh->face[f].boundary == boundary) link[k++] = link_of(mesh, f);
  qsort(link, count, sizeof *link, left_to_right);
  for (int k = 0; k < count; k++) {
    walk.leaving[link[k].from] = &link[k];
    entered[link[k].to] = true;
  }
  for (int k = 0; k < count; k++)
    if (!entered[link[k].from]) walk_from(&walk, &link[k]);
  for (int k = count - 1; k >= 0; k--) walk_from(&walk, &link[k]);
  return true;
}
