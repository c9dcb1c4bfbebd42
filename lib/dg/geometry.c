/* An affine cell's geometry is that of its centre, also in a batch with curved ones. So no result
 * depends on how the cells fall into batches. */
#include "dg/geometry.h"

#include "mesh/map.h"

typedef struct {
  Space *space;
  const bool *affine; /* by cell */
} Shapes;

static const Point CENTRE = {{0, 0}};

static NodeGeometry node_geometry(const Shapes *shapes, int batch, Point reference) {
  const Mesh *mesh = shapes->space->mesh;
  NodeGeometry geometry;
  for (int lane = 0; lane < LANES; lane++) {
    const int cell = space_cell(shapes->space, batch, lane);
    const Mapped map = mesh_map(mesh, cell, shapes->affine[cell] ? CENTRE : reference);
    for (int d = 0; d < MAX_DIM; d++)
      for (int k = 0; k < MAX_DIM; k++) geometry.normal[d][k][lane] = map.normal[d].x[k];
    geometry.inverse_jacobian[lane] = 1 / map.jacobian;
    geometry.measure[lane] = batch * LANES + lane < mesh->cell_count ? map.jacobian : 0;
  }
  return geometry;
}

static void fill_cell_batches(const Shapes *shapes, NodeGeometry *next) {
  const Space *space = shapes->space;
  for (int b = 0; b < space->batches; b++) {
    CellBatch *cells = &space->batch[b];
    cells->geometry = next;
    for (int lane = 0; lane < LANES; lane++)
      cells->stride |= !shapes->affine[space_cell(space, b, lane)];
    for (int k = 0; k < (cells->stride ? space->nodes : 1); k++)
      *next++ = node_geometry(shapes, b, rule_point(&space->basis.rule, space->dim, k));
  }
}

static bool is_uniform(const Shapes *shapes, const Face *face) {
  return shapes->affine[face->cell[MINUS]] &&
         (face->cell[PLUS] == NONE || shapes->affine[face->cell[PLUS]]);
}

/* At a point of a face, as one of its cells has it. */
typedef struct {
  Vec normal[MAX_DIM]; /* J ∇ξ across the side */
  Vec jacobian;
} SideMetric;

static SideMetric side_metric(const Shapes *shapes, int batch, int role, double along) {
  const Mesh *mesh = shapes->space->mesh;
  SideMetric metric;
  for (int lane = 0; lane < LANES; lane++) {
    const Face *face = space_face(shapes->space, batch, lane);
    const int cell = face->cell[role], side = face->side[role];
    const Point reference =
        shapes->affine[cell]
            ? CENTRE
            : side_point(mesh->dim, side, role == MINUS ? along : plus_coordinate(face, along));
    const Mapped map = mesh_map(mesh, cell, reference);
    for (int k = 0; k < MAX_DIM; k++)
      metric.normal[k][lane] = (side % 2 ? 1 : -1) * map.normal[side / 2].x[k];
    metric.jacobian[lane] = map.jacobian;
  }
  return metric;
}

static Vec length_of(const SideMetric *metric) {
  return vec_sqrt(metric->normal[0] * metric->normal[0] + metric->normal[1] * metric->normal[1]);
}

/* The reference cell is 2 wide. */
static FaceGeometry face_geometry(const Shapes *shapes, int batch, double along) {
  const SideMetric minus = side_metric(shapes, batch, MINUS, along);
  const Vec area = length_of(&minus);
  FaceGeometry geometry = {
      {minus.normal[0] / area, minus.normal[1] / area}, area, area / (2 * minus.jacobian)};
  if (batch >= shapes->space->inner_face_batches) return geometry;
  const SideMetric plus = side_metric(shapes, batch, PLUS, along);
  geometry.inverse_width = vec_max(geometry.inverse_width, length_of(&plus) / (2 * plus.jacobian));
  return geometry;
}

static void fill_face_batches(const Shapes *shapes, FaceGeometry *next) {
  const Space *space = shapes->space;
  for (int b = 0; b < space->face_batches; b++) {
    FaceBatch *faces = &space->face_batch[b];
    faces->geometry = next;
    for (int lane = 0; lane < LANES; lane++)
      faces->stride |= !is_uniform(shapes, space_face(space, b, lane));
    for (int i = 0; i < (faces->stride ? space->points : 1); i++)
      *next++ = face_geometry(shapes, b, space->basis.rule.node[i]);
  }
}

bool geometry_compute(Space *space, Error *error) {
  const int cells = mesh_ghost_end(space->mesh);
  bool *affine = POOL_RESERVE(&space->pool, bool, cells);
  /* Room for the worst case. Affine batches leave most of it untouched. */
  NodeGeometry *nodes =
      POOL_RESERVE(&space->pool, NodeGeometry, (size_t)space->batches * space->nodes);
  FaceGeometry *points =
      POOL_RESERVE(&space->pool, FaceGeometry, (size_t)space->face_batches * space->points);
  if (!pool_check(&space->pool, error)) return false;
  for (int cell = 0; cell < cells; cell++) affine[cell] = mesh_cell_is_affine(space->mesh, cell);
  const Shapes shapes = {space, affine};
  fill_cell_batches(&shapes, nodes);
  fill_face_batches(&shapes, points);
  return true;
}
