/* An affine cell's geometry is that of its centre, also in a batch with curved ones. So no result
 * depends on how the cells fall into batches. */
#include "space/geometry.h"

typedef struct {
  Space *space;
  const bool *affine; /* by cell */
} Shapes;

static const Point CENTRE = {{0, 0}};

/* Adding 0 turns -0 into 0, whose sign the other terms then cannot change from node to node. */
static void add_to_shape(const Shapes *shapes, int cell, int lane, CellShape *shape) {
  const MapTerms terms = mesh_map_terms(shapes->space->mesh, cell);
  for (int t = 0; t < MAP_TERMS; t++) {
    const bool counts = !shapes->affine[cell] || t == map_term(1, 0) || t == map_term(0, 1);
    for (int k = 0; k < MAX_DIM; k++) shape->term[t][k][lane] = counts ? terms.of[t].x[k] + 0 : 0;
  }
}

static void fill_cell_batches(const Shapes *shapes, NodeGeometry *first_nodes, CellShape *next) {
  const Space *space = shapes->space;
  for (int b = 0; b < space->batches; b++) {
    bool affine = true;
    for (int lane = 0; lane < LANES; lane++) {
      add_to_shape(shapes, space_cell(space, b, lane), lane, next);
      affine &= shapes->affine[space_cell(space, b, lane)];
    }
    first_nodes[b] = shape_at_first_node(next, &space->basis);
    space->batch[b].geometry = &first_nodes[b];
    if (!affine) space->batch[b].shape = next++;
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
  NodeGeometry *first_nodes = POOL_RESERVE(&space->pool, NodeGeometry, space->batches);
  /* Room for the worst case. Affine batches leave most of it untouched. */
  CellShape *curved = POOL_RESERVE(&space->pool, CellShape, space->batches);
  FaceGeometry *points =
      POOL_RESERVE(&space->pool, FaceGeometry, (size_t)space->face_batches * space->points);
  if (!pool_check(&space->pool, error)) return false;
  for (int cell = 0; cell < cells; cell++) affine[cell] = mesh_cell_is_affine(space->mesh, cell);
  const Shapes shapes = {space, affine};
  fill_cell_batches(&shapes, first_nodes, curved);
  fill_face_batches(&shapes, points);
  return true;
}
