/* A vertex comes from its parent cell rather than from the root's map. Its rounding error is then
 * that of its own coordinates, so that a parallelogram's descendants are parallelograms too. */
#include "forest/subdivide.h"

#include <string.h>

#include "forest/leaves.h"
#include "mesh/plane.h"

enum { SIDES = 4, CORNERS = 4, CENTRE = SIDES }; /* the last is among the middles */

/* A side that is shared by the cells on it, and so are its middle and its halves. */
typedef struct Edge {
  int start;         /* the vertex */
  Point bulge;       /* the same whichever cell halves it */
  struct Edge *half; /* two, of which the second starts at the middle; NULL until it is halved */
} Edge;

/* A leaf or an ancestor of one. */
typedef struct {
  int vertex[CORNERS];
  Edge *edge[SIDES];
  Point bulge[CENTRE + 1];
} Patch;

typedef struct {
  Mesh *mesh;
  const int *next, *end; /* the cells that are still to be shaped */
  Point *vertex;         /* some of which no cell may have */
  int vertex_count;
  Edge *free_edge;
} Cutter;

/* What halving one cell adds at most: its centre and the middles of its sides, and the halves of
 * its sides and of the two lines across it. */
enum { VERTICES_PER_CUT = 5, EDGES_PER_CUT = 12 };

/* The leaf of the next cell to be shaped, or NULL. */
static const Leaf *next_leaf(Cutter *cutter) {
  while (cutter->next < cutter->end && *cutter->next == NONE) cutter->next++;
  return cutter->next < cutter->end ? &cutter->mesh->leaf[*cutter->next] : NULL;
}

/* Each leaf adds the ancestors that the one before it lacks. */
static size_t count_cuts(Cutter cutter) {
  size_t cuts = 0;
  for (const Leaf *before = NULL, *leaf; (leaf = next_leaf(&cutter)); before = leaf, cutter.next++)
    for (int level = leaf->level - 1;
         level >= 0 && !part_holds(leaf_ancestor(*leaf, level), before); level--)
      cuts++;
  return cuts;
}

static Point shifted_middle(Point a, Point b, Point shift) {
  return (Point){{(a.x[0] + b.x[0]) / 2 + shift.x[0], (a.x[1] + b.x[1]) / 2 + shift.x[1]}};
}

static int add_middle(Cutter *cutter, int start, int end, Point shift) {
  cutter->vertex[cutter->vertex_count] =
      shifted_middle(cutter->vertex[start], cutter->vertex[end], shift);
  return cutter->vertex_count++;
}

/* A parabola rises over half of its chord by a quarter of what it does over the whole. */
static const double HALF_BULGE = 0.25;

static Edge *add_halves(Cutter *cutter, int start, int middle, Point bulge) {
  Edge *half = cutter->free_edge;
  cutter->free_edge += 2;
  half[0] = (Edge){start, point_scaled(HALF_BULGE, bulge), NULL};
  half[1] = (Edge){middle, half[0].bulge, NULL};
  return half;
}

/* A side of a patch or a line across it, halved, in the direction of the patch's coordinate. */
typedef struct {
  int vertex[3];
  Edge *half[2];
  Point bulge; /* of each half */
} Line;

static Line halve_side(Cutter *cutter, const Patch *patch, int side) {
  const int start = patch->vertex[side_corner(side, 0)], end = patch->vertex[side_corner(side, 1)];
  const Point bulge = patch->bulge[side];
  Edge *edge = patch->edge[side];
  if (!edge->half)
    edge->half =
        add_halves(cutter, edge->start, add_middle(cutter, start, end, edge->bulge), edge->bulge);
  const bool reversed = edge->start != start;
  return (Line){{start, edge->half[1].start, end},
                {&edge->half[reversed], &edge->half[!reversed]},
                point_scaled(HALF_BULGE, bulge)};
}

/* Sets line[d][i], on which coordinate d is i - 1. */
static void halve_patch(Cutter *cutter, const Patch *patch, Line line[PLANE][3]) {
  Point bulge[PLANE];
  for (int d = 0; d < PLANE; d++) {
    line[d][0] = halve_side(cutter, patch, 2 * d);
    line[d][2] = halve_side(cutter, patch, 2 * d + 1);
    bulge[d] = shifted_middle(patch->bulge[2 * d], patch->bulge[2 * d + 1], patch->bulge[CENTRE]);
  }
  const int centre = add_middle(cutter, line[1][0].vertex[1], line[1][2].vertex[1], bulge[0]);
  for (int d = 0; d < PLANE; d++) {
    const int start = line[1 - d][0].vertex[1], end = line[1 - d][2].vertex[1];
    Edge *half = add_halves(cutter, start, centre, bulge[d]);
    line[d][1] = (Line){{start, centre, end}, {half, half + 1}, point_scaled(HALF_BULGE, bulge[d])};
  }
}

static void cut_quadrilateral(Cutter *cutter, const Patch *patch, Leaf leaf) {
  Mesh *mesh = cutter->mesh;
  if (next_leaf(cutter)->level == leaf.level) {
    if (mesh->bulge) memcpy(mesh_bulge(mesh, *cutter->next), patch->bulge, sizeof patch->bulge);
    memcpy(mesh->cell[*cutter->next++].vertex, patch->vertex, sizeof patch->vertex);
    return;
  }
  Line line[PLANE][3];
  halve_patch(cutter, patch, line);
  Patch child = {.bulge[CENTRE] = point_scaled(HALF_BULGE * HALF_BULGE, patch->bulge[CENTRE])};
  for (int k = 0; k < CORNERS; k++) {
    if (!part_holds(leaf_child(leaf, k), next_leaf(cutter))) continue;
    const int place[PLANE] = {k % 2, k / 2};
    for (int corner = 0; corner < CORNERS; corner++)
      child.vertex[corner] = line[0][place[0] + corner % 2].vertex[place[1] + corner / 2];
    for (int side = 0; side < SIDES; side++) {
      const Line *own = &line[side / 2][place[side / 2] + side % 2];
      child.edge[side] = own->half[place[1 - side / 2]];
      child.bulge[side] = own->bulge;
    }
    cut_quadrilateral(cutter, &child, leaf_child(leaf, k));
  }
}

static void cut_interval(Cutter *cutter, int left, int right, Leaf leaf) {
  if (!part_holds(leaf, next_leaf(cutter))) return;
  if (next_leaf(cutter)->level == leaf.level) {
    cutter->mesh->cell[*cutter->next++] = (Cell){.vertex = {left, right}};
    return;
  }
  const int middle = add_middle(cutter, left, right, ORIGIN);
  cut_interval(cutter, left, middle, leaf_child(leaf, 0));
  cut_interval(cutter, middle, right, leaf_child(leaf, 1));
}

/* Each face of the roots has an edge for each role. The plus cell uses its own only if the face is
 * periodic, so that its side has other vertices. */
static Edge *root_edge(const Mesh *roots, Edge *edges, int root, int side) {
  const Cell *own = &roots->cell[root];
  const Face *face = &roots->face[own->face[side]];
  const int first = roots->cell[face->cell[MINUS]].vertex[side_corner(face->side[MINUS], 0)];
  const int last = roots->cell[face->cell[MINUS]].vertex[side_corner(face->side[MINUS], 1)];
  const int start = own->vertex[side_corner(side, 0)], end = own->vertex[side_corner(side, 1)];
  const bool shared = (start == first && end == last) || (start == last && end == first);
  Edge *edge = &edges[2 * own->face[side] + (shared ? MINUS : PLUS)];
  edge->start = shared ? first : start;
  if (roots->bulge)
    edge->bulge = shared ? mesh_bulge(roots, face->cell[MINUS])[face->side[MINUS]]
                         : mesh_bulge(roots, root)[side];
  return edge;
}

static void cut_root(Cutter *cutter, Edge *root_edges, int root) {
  const Mesh *roots = cutter->mesh->roots;
  const Leaf leaf = {.root = root};
  if (roots->dim == 1) {
    cut_interval(cutter, roots->cell[root].vertex[0], roots->cell[root].vertex[1], leaf);
    return;
  }
  Patch patch = {0};
  if (roots->bulge) memcpy(patch.bulge, mesh_bulge(roots, root), sizeof patch.bulge);
  memcpy(patch.vertex, roots->cell[root].vertex, sizeof patch.vertex);
  for (int side = 0; side < SIDES; side++)
    patch.edge[side] = root_edge(roots, root_edges, root, side);
  cut_quadrilateral(cutter, &patch, leaf);
}

/* `number` is all 0, by the cutter's vertex. The ghosts come last. */
static void keep_vertices(const Cutter *cutter, int *number) {
  Mesh *mesh = cutter->mesh;
  const int of_roots = mesh->roots->vertex_count;
  memcpy(mesh->vertex, cutter->vertex, of_roots * sizeof(Point));
  mesh->vertex_count = of_roots;
  for (int c = 0; c < mesh_ghost_end(mesh); c++)
    for (int k = 0; k < mesh_corners(mesh); k++) {
      int *vertex = &mesh->cell[c].vertex[k];
      if (*vertex < of_roots) continue;
      if (number[*vertex] == 0) {
        mesh->vertex[mesh->vertex_count] = cutter->vertex[*vertex];
        number[*vertex] = mesh->vertex_count++;
      }
      *vertex = number[*vertex];
    }
}

bool subdivide_roots(Mesh *mesh, const int *cell, int count, Error *error) {
  const Mesh *roots = mesh->roots;
  Cutter cutter = {mesh, cell, cell + count, .vertex_count = roots->vertex_count};
  const bool is_line = mesh->dim == 1;
  const size_t cuts = count_cuts(cutter), root_edges = is_line ? 0 : 2 * (size_t)roots->face_count;
  const size_t most = roots->vertex_count + cuts * (is_line ? 1 : VERTICES_PER_CUT);
  Pool scratch = {0};
  Edge *edges = POOL_TAKE(&scratch, Edge, root_edges + (is_line ? 0 : EDGES_PER_CUT * cuts));
  int *number = POOL_TAKE(&scratch, int, most);
  cutter.vertex = POOL_TAKE(&scratch, Point, most);
  mesh->vertex = POOL_TAKE(&mesh->pool, Point, most);
  mesh->vertex_twin = POOL_TAKE(&mesh->pool, int, most);
  const bool good = pool_check(&scratch, error) && pool_check(&mesh->pool, error);
  if (good) {
    memcpy(cutter.vertex, roots->vertex, roots->vertex_count * sizeof(Point));
    cutter.free_edge = edges + root_edges;
    for (const Leaf *leaf; (leaf = next_leaf(&cutter));) cut_root(&cutter, edges, leaf->root);
    keep_vertices(&cutter, number);
  }
  pool_release(&scratch);
  return good;
}
