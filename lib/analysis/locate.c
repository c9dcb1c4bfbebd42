/* A binary tree of boxes over ranges of cells. The cells follow a space-filling curve, so each
 * range is compact without sorting, and a query takes logarithmic time however the mesh is
 * graded. */
#include "analysis/locate.h"

#include <math.h>

#include "mesh/piece.h"

enum { NEWTON_STEPS = 20 };

/* Of the largest coordinate: a point that is this near a cell counts as in it. */
static const double ROUNDING = 1e-13;
/* Newton's method converges quadratically, so the error after such a step is rounding. */
static const double LAST_STEP = 1e-9;

struct Locator {
  const Mesh *mesh;
  Extent *box; /* by subtree, each before its two halves */
  double tolerance;
  Pool pool;
};

/* The cells from `begin` up to `end`, whose box is number `index`. */
typedef struct {
  size_t index;
  int begin, end;
} Subtree;

static Subtree half(Subtree tree, int which) {
  const int middle = tree.begin + (tree.end - tree.begin) / 2;
  if (which == 0) return (Subtree){tree.index + 1, tree.begin, middle};
  return (Subtree){tree.index + 2 * (size_t)(middle - tree.begin), middle, tree.end};
}

/* How far a cell may lie from the straight one with its corners, along one coordinate. */
static double bulge_bound(const Mesh *mesh, int cell, int d) {
  double of_kind[1 << MAX_DIM] = {0}; /* by the directions in which a middle is not central */
  for (int k = 0; k < middle_count(mesh->dim); k++) {
    const Point at = middle_point(mesh->dim, k);
    double *largest = &of_kind[(at.x[0] != 0) + 2 * (at.x[1] != 0) + 4 * (at.x[2] != 0)];
    *largest = fmax(*largest, fabs(mesh_bulge(mesh, cell)[k].x[d]));
  }
  double sum = 0;
  for (int kind = 0; kind < mesh_corners(mesh); kind++) sum += of_kind[kind];
  return sum;
}

Extent cell_box(const Mesh *mesh, int cell) {
  Extent box = NOWHERE;
  for (int k = 0; k < mesh_corners(mesh); k++)
    extent_widen(&box, mesh->vertex[mesh->cell[cell].vertex[k]]);
  for (int d = 0; mesh->bulge && d < mesh->dim; d++) {
    const double reach = bulge_bound(mesh, cell, d);
    box.low.x[d] -= reach;
    box.high.x[d] += reach;
  }
  return box;
}

static Extent build(Locator *locator, Subtree tree) {
  return locator->box[tree.index] =
             tree.end - tree.begin == 1
                 ? cell_box(locator->mesh, tree.begin)
                 : extent_joined(build(locator, half(tree, 0)), build(locator, half(tree, 1)));
}

Locator *locator_create(const Mesh *mesh, Error *error) {
  Locator *locator = POOL_NEW(Locator, error);
  if (!locator) return NULL;
  locator->mesh = mesh;
  locator->box = POOL_TAKE(&locator->pool, Extent, 2 * (size_t)mesh->cell_count);
  if (!pool_check(&locator->pool, error)) {
    locator_destroy(locator);
    return NULL;
  }
  const Extent extent = mesh_extent(mesh);
  for (int d = 0; d < mesh->dim; d++)
    locator->tolerance =
        fmax(locator->tolerance, ROUNDING * fmax(-extent.low.x[d], extent.high.x[d]));
  if (mesh->cell_count > 0) build(locator, (Subtree){0, 0, mesh->cell_count});
  return locator;
}

void locator_destroy(Locator *locator) {
  if (locator) pool_release(&locator->pool);
}

/* Newton's method, kept inside the reference cell, where the map is known to be regular. Returns
 * 0 if the point is in the cell, and otherwise its distance from the point that was reached. */
static double invert(const Mesh *mesh, Point at, Location *location) {
  Point *reference = &location->reference;
  for (int step = 0; step < NEWTON_STEPS; step++) {
    const Mapped map = mesh_map(mesh, location->cell, *reference);
    const Point gap = point_minus(at, map.at);
    double moved = 0;
    bool inside = true;
    for (int d = 0; d < mesh->dim; d++) {
      const double aim = reference->x[d] + point_dot(map.normal[d], gap) / map.jacobian;
      const double kept = fmin(fmax(aim, -1), 1);
      inside = inside && kept == aim;
      moved += fabs(kept - reference->x[d]);
      reference->x[d] = kept;
    }
    if (moved < LAST_STEP && inside) return 0;
    if (moved < LAST_STEP) break;
  }
  const Point reached = mesh_map(mesh, location->cell, *reference).at;
  return point_distance(at, reached);
}

typedef struct {
  Point at;
  double reach;
  Location nearest;
  double distance;
} Query;

static void descend(const Locator *locator, Subtree tree, Query *query) {
  const Extent *box = &locator->box[tree.index];
  const double reach = query->distance < query->reach ? query->distance : query->reach;
  for (int d = 0; d < MAX_DIM; d++)
    if (!(query->at.x[d] >= box->low.x[d] - reach && query->at.x[d] <= box->high.x[d] + reach))
      return;
  if (tree.end - tree.begin > 1) {
    for (int which = 0; which < 2 && query->distance > 0; which++)
      descend(locator, half(tree, which), query);
    return;
  }
  Location location = {.cell = tree.begin};
  const double distance = invert(locator->mesh, query->at, &location);
  if (distance < query->distance) {
    query->nearest = location;
    query->distance = distance;
  }
}

static Query search_within(const Locator *locator, Point at, double reach) {
  const int cells = locator->mesh->cell_count;
  Query query = {.at = at, .reach = reach, .distance = HUGE_VAL};
  if (cells > 0) descend(locator, (Subtree){0, 0, cells}, &query);
  return query;
}

static bool locate_within(const Locator *locator, Point at, double reach, Location *location) {
  const Query query = search_within(locator, at, reach);
  *location = query.nearest;
  return query.distance <= reach;
}

bool locate_among_ranks(const Locator *locator, Point at, Location *location) {
  const Mesh *mesh = locator->mesh;
  const Query query = search_within(locator, at, locator->tolerance);
  const double least = -ranks_largest(mesh_ranks(mesh), -query.distance);
  if (least > locator->tolerance) return false;
  const int own = query.distance == least ? query.nearest.cell : NONE;
  *location = query.nearest;
  if (mesh_first_named(mesh, own) != mesh_first_cell(mesh) + own || own == NONE)
    location->cell = NONE;
  return true;
}

bool locate(const Locator *locator, Point at, Location *location) {
  return locate_within(locator, at, locator->tolerance, location);
}

bool locate_near(const Locator *locator, Point at, double slack, Location *location) {
  return (location->cell != NONE && invert(locator->mesh, at, location) == 0) ||
         locate(locator, at, location) ||
         (slack > 0 && locate_within(locator, at, slack, location));
}
