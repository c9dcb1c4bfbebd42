#include "mesh/compare.h"

#include <float.h>
#include <string.h>

#include "base/sorted.h"
#include "mesh/map.h"
#include "mesh/plane.h"

/* The distance within which points near `at` count as one, among cells of this width. The second
 * term is for coordinates that were printed with 15 digits. */
static double tolerance_at(Point at, double width) {
  return 1e-6 * width + 64 * DBL_EPSILON * point_length(at);
}

static bool differs_near(int dim, Point at, Error *error) {
  return refuse(error, "differs near %s", point_text(dim, at).text);
}

/* The points that tell a cell from any other: its nodes, and for each side the centre of the cell
 * beyond, or else the side's middle with the name of its boundary. */
typedef struct {
  int count;
  struct {
    Point at;
    const char *boundary;
  } of[MAX_CORNERS + MAX_MIDDLES + MAX_SIDES];
} CellPoints;

static void add_point(CellPoints *points, Point at, const char *boundary) {
  points->of[points->count].at = at;
  points->of[points->count++].boundary = boundary;
}

static Point mean_corner(const Mesh *mesh, int cell) {
  Point mean = ORIGIN;
  for (int k = 0; k < mesh_corners(mesh); k++)
    mean = point_along(mean, 1.0 / mesh_corners(mesh), mesh_corner(mesh, cell, k));
  return mean;
}

static double shortest_edge(const Mesh *mesh, int cell) {
  double shortest = HUGE_VAL;
  for (int d = 0; d < mesh->dim; d++)
    shortest =
        fmin(shortest, point_distance(mesh_corner(mesh, cell, 0), mesh_corner(mesh, cell, 1 << d)));
  return shortest;
}

static CellPoints points_of(const Mesh *mesh, int cell, bool with_middles) {
  CellPoints points = {0};
  for (int k = 0; k < mesh_corners(mesh); k++) add_point(&points, mesh_corner(mesh, cell, k), "");
  for (int k = 0; with_middles && k < middle_count(mesh->dim); k++)
    add_point(&points, mesh_map(mesh, cell, middle_point(mesh->dim, k)).at, "");
  for (int side = 0; side < mesh_sides(mesh); side++) {
    const int boundary = mesh->face[mesh->cell[cell].face[side]].boundary;
    if (boundary == NONE)
      add_point(&points, mean_corner(mesh, mesh_across(mesh, cell, side).cell[0]), "");
    else
      add_point(&points, mesh_map(mesh, cell, side_point(mesh->dim, side, ORIGIN)).at,
                mesh->boundary_name[boundary]);
  }
  return points;
}

static bool cells_match(const Mesh *a, int cell, const Mesh *b, int other, double tolerance) {
  const bool curved = mesh_cell_is_curved(a, cell) || mesh_cell_is_curved(b, other);
  const CellPoints own = points_of(a, cell, curved), others = points_of(b, other, curved);
  bool found = true;
  for (int i = 0; found && i < own.count; i++) {
    found = false;
    for (int k = 0; !found && k < others.count; k++) {
      const int j = (i + k) % others.count; /* mostly the cells are turned alike */
      found = point_distance(own.of[i].at, others.of[j].at) <= tolerance &&
              strcmp(own.of[i].boundary, others.of[j].boundary) == 0;
    }
  }
  return found;
}

/* Cells are sorted along a direction that is normal to no row of a grid. */
typedef struct {
  double height; /* the key */
  int cell;
} SortedCell;

static double height_of(Point at) { return point_dot(at, point_unit((Point){{1, M_SQRT2, M_PI}})); }

static bool has_match(const Mesh *a, int cell, const Mesh *b, const SortedCell *sorted) {
  const Point centre = mean_corner(a, cell);
  const double height = height_of(centre), tolerance = tolerance_at(centre, shortest_edge(a, cell));
  const int first = first_from_key(sorted, b->cell_count, sizeof *sorted, height - tolerance);
  for (int k = first; k < b->cell_count && sorted[k].height <= height + tolerance; k++)
    if (cells_match(a, cell, b, sorted[k].cell, tolerance)) return true;
  return false;
}

bool mesh_check_same_cells(const Mesh *a, const Mesh *b, Error *error) {
  if (a->dim != b->dim) return refuse(error, "differs in being %dD and not %dD", b->dim, a->dim);
  if (a->cell_count != b->cell_count)
    return refuse(error, "differs in having %d cells and not %d", b->cell_count, a->cell_count);
  Pool pool = {0};
  SortedCell *sorted = POOL_TAKE(&pool, SortedCell, b->cell_count);
  if (!pool_check(&pool, error)) return false;
  for (int cell = 0; cell < b->cell_count; cell++)
    sorted[cell] = (SortedCell){height_of(mean_corner(b, cell)), cell};
  qsort(sorted, b->cell_count, sizeof *sorted, compare_keys);
  int cell = 0;
  while (cell < a->cell_count && has_match(a, cell, b, sorted)) cell++;
  pool_release(&pool);
  return cell == a->cell_count || differs_near(a->dim, mean_corner(a, cell), error);
}

/* A boundary face as seen along z: the parabola through its start, its middle and its end. */
enum { ARC_NODES = 3 };

typedef struct {
  Point node[ARC_NODES];
  double slope_error; /* against the curve that the arcs stand for */
} Arc;

static double arc_chord(const Arc *arc) { return point_distance(arc->node[0], arc->node[2]); }

static Arc arc_along(const Mesh *mesh, const Face *face, int direction) {
  Arc arc = {0};
  for (int k = 0; k < ARC_NODES; k++) {
    Point along = ORIGIN;
    along.x[direction] = k - 1;
    arc.node[k] = mesh_map(mesh, face->cell[MINUS], face_point(mesh->dim, face, MINUS, along)).at;
  }
  return arc;
}

/* Of an extruded mesh it takes one layer. Returns the count. */
static int list_arcs(const Mesh *mesh, const char *boundary, Arc *arcs) {
  int count = 0;
  double level = NAN;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
    if (face->boundary == NONE || strcmp(mesh->boundary_name[face->boundary], boundary) != 0)
      continue;
    Arc arc = arc_along(mesh, face, 0);
    if (fabs(arc.node[2].x[2] - arc.node[0].x[2]) > arc_chord(&arc) / 2)
      arc = arc_along(mesh, face, 1);
    if (count == 0) level = arc.node[1].x[2];
    if (fabs(arc.node[1].x[2] - level) > tolerance_at(arc.node[1], arc_chord(&arc))) continue;
    for (int k = 0; k < ARC_NODES; k++) arc.node[k].x[2] = 0;
    if (arcs) arcs[count] = arc;
    count++;
  }
  return count;
}

/* These take a parameter from -1 to 1. */
static Point arc_tangent(const Arc *arc, double s) {
  const Point first = point_minus(arc->node[1], arc->node[0]);
  return point_between(first, point_minus(arc->node[2], arc->node[1]), 0.5 + s);
}

static Point arc_point(const Arc *arc, double s) {
  return point_along(arc->node[1], s, arc_tangent(arc, s / 2));
}

static double sine_between(Point a, Point b) {
  return fabs(point_cross(point_unit(a), point_unit(b)));
}

/* An arc's slope may be off the curve's by half of its own turn and by its kinks with its
 * neighbours. All of those may vanish at an inflection, hence a least error. */
static void estimate_slope_error(Arc *arc, const Arc *all, int count) {
  const double least = 0.02, tolerance = tolerance_at(arc->node[1], arc_chord(arc));
  arc->slope_error = least + sine_between(arc_tangent(arc, 0), arc_tangent(arc, 1));
  for (const Arc *other = all; other < all + count; other++)
    for (int end = -1; end <= 1; end += 2)
      for (int other_end = -1; other_end <= 1; other_end += 2)
        if (point_distance(arc->node[1 + end], other->node[1 + other_end]) <= tolerance)
          arc->slope_error += sine_between(arc_tangent(arc, end), arc_tangent(other, other_end));
}

/* An arc is true to the curve only at its nodes. So a point may have slid along the curve, away
 * from a node, but it cannot have left the curve there. */
static bool lies_on(const Arc *arc, Point at, double slack) {
  enum { NEWTON_STEPS = 8 };
  double to_node = HUGE_VAL, s = 0;
  for (int k = 0; k < ARC_NODES; k++) to_node = fmin(to_node, point_distance(at, arc->node[k]));
  if (to_node > arc_chord(arc) + slack) return false;
  for (int step = 0; step < NEWTON_STEPS; step++) {
    const Point gap = point_minus(at, arc_point(arc, s)), tangent = arc_tangent(arc, s);
    s = fmin(fmax(s + point_dot(gap, tangent) / point_dot(tangent, tangent), -1), 1);
  }
  return point_distance(at, arc_point(arc, s)) <=
         tolerance_at(at, arc_chord(arc)) + slack + arc->slope_error * to_node;
}

static bool check_nodes(const Arc *arc, const Arc *others, int count, double slack, Error *error) {
  for (int k = 0; k < ARC_NODES; k++) {
    int other = 0;
    while (other < count && !lies_on(&others[other], arc->node[k], slack)) other++;
    if (other == count) return differs_near(PLANE, arc->node[k], error);
  }
  return true;
}

bool mesh_check_same_outline(const Mesh *a, const Mesh *b, const char *boundary, double slack,
                             Error *error) {
  const int count = list_arcs(a, boundary, NULL), other_count = list_arcs(b, boundary, NULL);
  Pool pool = {0};
  Arc *own = POOL_TAKE(&pool, Arc, count + other_count);
  if (!pool_check(&pool, error)) return false;
  Arc *others = own + list_arcs(a, boundary, own);
  list_arcs(b, boundary, others);
  for (int k = 0; k < other_count; k++) estimate_slope_error(&others[k], others, other_count);
  bool same = true;
  for (int k = 0; same && k < count; k++)
    same = check_nodes(&own[k], others, other_count, slack, error);
  pool_release(&pool);
  return same;
}
