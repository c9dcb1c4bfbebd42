/* A vertex comes from its parent cell rather than from the root's map. Its rounding error is then
 * that of its own coordinates, so that a parallelogram's descendants are parallelograms too. */
#include "forest/subdivide.h"

#include <string.h>

/* A side that is shared by the cells on it, and so are its middle and its halves. */
typedef struct Edge {
  int start;         /* the vertex */
  struct Edge *half; /* two, of which the second starts at the middle; NULL until it is halved */
} Edge;

/* A leaf or an ancestor of one. */
typedef struct {
  int vertex[MAX_CORNERS];
  Edge *edge[MAX_SIDES];
  Bulge bulge;
} Patch;

typedef struct {
  Mesh *mesh;
  int cell; /* the next to be shaped */
  Edge *free_edge;
} Cutter;

/* What halving one cell adds at most: its centre and the middles of its sides, and the halves of
 * its sides and of the two lines across it. */
enum { VERTICES_PER_CUT = 5, EDGES_PER_CUT = 12 };

static int cut_count(const Mesh *roots, int leaves) {
  return (leaves - roots->cell_count) / (mesh_corners(roots) - 1);
}

int subdivide_vertex_bound(const Mesh *roots, int leaves) {
  return roots->vertex_count + cut_count(roots, leaves) * (roots->dim == 1 ? 1 : VERTICES_PER_CUT);
}

static Point scaled(double factor, Point a) { return (Point){{factor * a.x[0], factor * a.x[1]}}; }

static Point shifted_middle(Point a, Point b, Point shift) {
  return (Point){{(a.x[0] + b.x[0]) / 2 + shift.x[0], (a.x[1] + b.x[1]) / 2 + shift.x[1]}};
}

static int add_middle(Mesh *mesh, int start, int end, Point shift) {
  mesh->vertex[mesh->vertex_count] = shifted_middle(mesh->vertex[start], mesh->vertex[end], shift);
  return mesh->vertex_count++;
}

static Edge *add_halves(Cutter *cutter, int start, int middle) {
  Edge *half = cutter->free_edge;
  cutter->free_edge += 2;
  half[0].start = start;
  half[1].start = middle;
  return half;
}

/* A side of a patch or a line across it, halved, in the direction of the patch's coordinate. */
typedef struct {
  int vertex[3];
  Edge *half[2];
  Point bulge; /* of each half */
} Line;

/* A parabola rises over half of its chord by a quarter of what it does over the whole. */
static const double HALF_BULGE = 0.25;

static Line halve_side(Cutter *cutter, const Patch *patch, int side) {
  const int start = patch->vertex[side_corner(side, 0)], end = patch->vertex[side_corner(side, 1)];
  const Point bulge = patch->bulge.side[side];
  Edge *edge = patch->edge[side];
  if (!edge->half)
    edge->half = add_halves(cutter, edge->start, add_middle(cutter->mesh, start, end, bulge));
  const bool reversed = edge->start != start;
  return (Line){{start, edge->half[1].start, end},
                {&edge->half[reversed], &edge->half[!reversed]},
                scaled(HALF_BULGE, bulge)};
}

/* Sets line[d][i], on which coordinate d is i - 1. */
static void halve_patch(Cutter *cutter, const Patch *patch, Line line[MAX_DIM][3]) {
  Point bulge[MAX_DIM];
  for (int d = 0; d < MAX_DIM; d++) {
    line[d][0] = halve_side(cutter, patch, 2 * d);
    line[d][2] = halve_side(cutter, patch, 2 * d + 1);
    bulge[d] =
        shifted_middle(patch->bulge.side[2 * d], patch->bulge.side[2 * d + 1], patch->bulge.centre);
  }
  const int centre = add_middle(cutter->mesh, line[1][0].vertex[1], line[1][2].vertex[1], bulge[0]);
  for (int d = 0; d < MAX_DIM; d++) {
    const int start = line[1 - d][0].vertex[1], end = line[1 - d][2].vertex[1];
    Edge *half = add_halves(cutter, start, centre);
    line[d][1] = (Line){{start, centre, end}, {half, half + 1}, scaled(HALF_BULGE, bulge[d])};
  }
}

static void cut_quadrilateral(Cutter *cutter, const Patch *patch, int level) {
  Mesh *mesh = cutter->mesh;
  if (mesh->leaf[cutter->cell].level == level) {
    if (mesh->bulge) mesh->bulge[cutter->cell] = patch->bulge;
    memcpy(mesh->cell[cutter->cell++].vertex, patch->vertex, sizeof patch->vertex);
    return;
  }
  Line line[MAX_DIM][3];
  halve_patch(cutter, patch, line);
  Patch child = {.bulge.centre = scaled(HALF_BULGE * HALF_BULGE, patch->bulge.centre)};
  for (int k = 0; k < MAX_CORNERS; k++) {
    const int place[MAX_DIM] = {k % 2, k / 2};
    for (int corner = 0; corner < MAX_CORNERS; corner++)
      child.vertex[corner] = line[0][place[0] + corner % 2].vertex[place[1] + corner / 2];
    for (int side = 0; side < MAX_SIDES; side++) {
      const Line *own = &line[side / 2][place[side / 2] + side % 2];
      child.edge[side] = own->half[place[1 - side / 2]];
      child.bulge.side[side] = own->bulge;
    }
    cut_quadrilateral(cutter, &child, level + 1);
  }
}

static void cut_interval(Cutter *cutter, int left, int right, int level) {
  Mesh *mesh = cutter->mesh;
  if (mesh->leaf[cutter->cell].level == level) {
    mesh->cell[cutter->cell++] = (Cell){.vertex = {left, right}};
    return;
  }
  const int middle = add_middle(mesh, left, right, (Point){{0, 0}});
  cut_interval(cutter, left, middle, level + 1);
  cut_interval(cutter, middle, right, level + 1);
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
  return edge;
}

bool subdivide_roots(Mesh *mesh, Error *error) {
  const Mesh *roots = mesh->roots;
  mesh->vertex_count = roots->vertex_count;
  memcpy(mesh->vertex, roots->vertex, roots->vertex_count * sizeof *roots->vertex);
  Cutter cutter = {.mesh = mesh};
  if (mesh->dim == 1) {
    for (int root = 0; root < roots->cell_count; root++)
      cut_interval(&cutter, roots->cell[root].vertex[0], roots->cell[root].vertex[1], 0);
    return true;
  }
  Pool scratch = {0};
  Edge *edges = POOL_TAKE(
      &scratch, Edge, 2 * roots->face_count + EDGES_PER_CUT * cut_count(roots, mesh->cell_count));
  if (!pool_check(&scratch, error)) return false;
  cutter.free_edge = edges + 2 * roots->face_count;
  for (int root = 0; root < roots->cell_count; root++) {
    Patch patch = {0};
    if (roots->bulge) patch.bulge = roots->bulge[root];
    memcpy(patch.vertex, roots->cell[root].vertex, sizeof patch.vertex);
    for (int side = 0; side < MAX_SIDES; side++)
      patch.edge[side] = root_edge(roots, edges, root, side);
    cut_quadrilateral(&cutter, &patch, 0);
  }
  pool_release(&scratch);
  return true;
}
