/* Each cell first gets corners of its own. Those that meet are equal to the bit, and are joined. */
#include <string.h>

#include "forest/leaves.h"
#include "forest/subdivide.h"
#include "mesh/hexahedron.h"

/* Point MAX_CORNERS × cell + k is corner k of a cell. */
typedef struct {
  Mesh *mesh;
  Point *point;
  int *joined; /* by point: a lower one that is the same vertex, or itself */
} Corners;

/* The ancestors of the last leaf, by level, and the leaf itself. */
typedef struct {
  const Leaf *last;
  Hexahedron shape[MAX_LEVEL + 1];
} Lineage;

static const Hexahedron *shape_of(Lineage *lineage, const Mesh *roots, const Leaf *leaf) {
  for (int level = 0; level <= leaf->level; level++) {
    const Leaf part = leaf_ancestor(*leaf, level);
    if (part_holds(part, lineage->last)) continue;
    lineage->shape[level] =
        level == 0 ? hexahedron_of(roots, leaf->root)
                   : hexahedron_child(&lineage->shape[level - 1], leaf_child_number(part));
  }
  lineage->last = leaf;
  return &lineage->shape[leaf->level];
}

static void shape_cells(const Corners *corners, const int *cell, int count) {
  const Mesh *mesh = corners->mesh;
  Lineage lineage = {0};
  for (int k = 0; k < count; k++) {
    if (cell[k] == NONE) continue;
    const Hexahedron *shape = shape_of(&lineage, mesh->roots, &mesh->leaf[cell[k]]);
    if (mesh->bulge) hexahedron_bulges(shape, mesh_bulge(mesh, cell[k]));
    for (int c = 0, p = MAX_CORNERS * cell[k]; c < MAX_CORNERS; c++, p++)
      corners->point[p] = hexahedron_corner(shape, c);
  }
}

static int lowest_joined(int *joined, int point) {
  while (joined[point] != point) point = joined[point] = joined[joined[point]];
  return point;
}

/* The two sides of a periodic face keep their own vertices. */
static void join_corners(const Corners *corners) {
  const Mesh *mesh = corners->mesh;
  for (int p = 0; p < MAX_CORNERS * mesh_ghost_end(mesh); p++) corners->joined[p] = p;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++)
    for (int k = 0; k < MAX_PARTS && face->boundary == NONE; k++) {
      const int across = face_corner(face, PLUS, k);
      if (across == NONE) continue;
      const int a = lowest_joined(corners->joined,
                                  MAX_CORNERS * face->cell[MINUS] + face_corner(face, MINUS, k));
      const int b = lowest_joined(corners->joined, MAX_CORNERS * face->cell[PLUS] + across);
      if (point_distance(corners->point[a], corners->point[b]) == 0)
        corners->joined[a > b ? a : b] = a > b ? b : a;
    }
}

static bool is_corner_of_root(Leaf leaf, int corner) {
  bool shared = true;
  for (int d = 0; d < MAX_DIM; d++) shared &= leaf_is_on_side(leaf, 2 * d + (corner >> d & 1));
  return shared;
}

/* The cells that lie between the own ones and the ghosts have the first root's corners. */
static void number_vertices(const Corners *corners) {
  Mesh *mesh = corners->mesh;
  mesh->vertex_count = mesh->roots->vertex_count;
  for (int p = 0; p < MAX_CORNERS * mesh_ghost_end(mesh); p++) {
    const int cell = p / MAX_CORNERS, corner = p % MAX_CORNERS;
    const int first = lowest_joined(corners->joined, p);
    int *vertex = &mesh->cell[cell].vertex[corner];
    if (is_corner_of_root(mesh->leaf[cell], corner))
      *vertex = mesh->roots->cell[mesh->leaf[cell].root].vertex[corner];
    else if (first < p)
      *vertex = mesh->cell[first / MAX_CORNERS].vertex[first % MAX_CORNERS];
    else
      *vertex = mesh->vertex_count++;
  }
}

static bool place_vertices(const Corners *corners, Error *error) {
  Mesh *mesh = corners->mesh;
  mesh->vertex = POOL_TAKE(&mesh->pool, Point, mesh->vertex_count);
  mesh->vertex_twin = POOL_TAKE(&mesh->pool, int, mesh->vertex_count);
  if (!pool_check(&mesh->pool, error)) return false;
  for (int p = 0; p < MAX_CORNERS * mesh_ghost_end(mesh); p++)
    mesh->vertex[mesh->cell[p / MAX_CORNERS].vertex[p % MAX_CORNERS]] = corners->point[p];
  memcpy(mesh->vertex, mesh->roots->vertex, mesh->roots->vertex_count * sizeof(Point));
  return true;
}

bool subdivide_hexahedra(Mesh *mesh, const int *cell, int count, Error *error) {
  const size_t points = (size_t)MAX_CORNERS * mesh_ghost_end(mesh);
  Pool scratch = {0};
  const Corners corners = {mesh, POOL_TAKE(&scratch, Point, points),
                           POOL_TAKE(&scratch, int, points)};
  bool good = pool_check(&scratch, error);
  if (good) {
    shape_cells(&corners, cell, count);
    join_corners(&corners);
    number_vertices(&corners);
    good = place_vertices(&corners, error);
  }
  pool_release(&scratch);
  return good;
}
