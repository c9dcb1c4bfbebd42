/* An affine cell's geometry is that of its centre, also in a batch with curved ones. So no result
 * depends on how the cells fall into batches. */
#include "space/geometry.h"
#include "space/nodal_maps.h"

typedef struct {
  Space *space;
  const bool *affine; /* by cell */
} Shapes;

/* Adding 0 turns -0 into 0, whose sign the other terms then cannot change from node to node. */
static void add_to_shape(const Shapes *shapes, int cell, int lane, CellShape *shape) {
  const MapTerms terms = mesh_map_terms(shapes->space->mesh, cell);
  for (int t = 0; t < MAP_TERMS; t++) {
    const bool counts = !shapes->affine[cell] || t == map_term(1, 0) || t == map_term(0, 1);
    for (int k = 0; k < PLANE; k++) shape->term[t][k][lane] = counts ? terms.of[t].x[k] + 0 : 0;
  }
}

static bool batch_is_affine(const Shapes *shapes, int batch) {
  bool affine = true;
  for (int lane = 0; lane < LANES; lane++)
    affine &= shapes->affine[space_cell(shapes->space, batch, lane)];
  return affine;
}

static void fill_quadrilaterals(const Shapes *shapes, Vec *first_node, CellShape *next) {
  const Space *space = shapes->space;
  for (int b = 0; b < space->batches; b++, first_node += node_geometry_size(space->dim)) {
    for (int lane = 0; lane < LANES; lane++)
      add_to_shape(shapes, space_cell(space, b, lane), lane, next);
    shape_at_first_node(next, &space->basis, first_node);
    space->batch[b].geometry = (const NodeGeometry *)first_node;
    if (batch_is_affine(shapes, b)) continue;
    space->batch[b].shape = next++;
    space->batch[b].stride = node_geometry_size(space->dim);
  }
}

/* At so many nodes of a cell if the side is NONE, and else at so many points of that side. */
static void find_maps(const Shapes *shapes, int cell, int side, int count, Mapped *map) {
  const Space *space = shapes->space;
  if (shapes->affine[cell]) {
    map[0] = mesh_map(space->mesh, cell, ORIGIN);
    for (int k = 1; k < count; k++) map[k] = map[0];
  } else if (side == NONE) {
    maps_at_nodes(&space->basis, space->mesh, cell, map);
  } else {
    maps_on_side(&space->basis, space->mesh, cell, side, map);
  }
}

static void set_lane(int dim, Vec *vector, int lane, Point value) {
  for (int k = 0; k < dim; k++) vector[k][lane] = value.x[k] + 0;
}

static void add_side_normals(const Shapes *shapes, int cell, int lane, Vec *normal) {
  const Space *space = shapes->space;
  Mapped map[MAX_POINTS];
  for (int side = 0; side < MAX_SIDES; side++) {
    find_maps(shapes, cell, side, space->points, map);
    for (int k = 0; k < space->points; k++, normal += MAX_DIM)
      set_lane(MAX_DIM, normal, lane, map[k].normal[side / 2]);
  }
  const Mapped centre = mesh_map(space->mesh, cell, ORIGIN);
  for (int d = 0; d < MAX_DIM; d++, normal += MAX_DIM)
    set_lane(MAX_DIM, normal, lane, centre.normal[d]);
}

static size_t kept_size(const Space *space, bool affine) {
  const size_t of_node = node_geometry_size(space->dim);
  return affine ? of_node
                : space->nodes * of_node + (size_t)(MAX_SIDES * space->points + MAX_DIM) * MAX_DIM;
}

/* For intervals and hexahedra. A map is checked at some points only, and a projection is no value.
 */
static bool keep_batch(const Shapes *shapes, int batch, Vec *room, Error *error) {
  const Space *space = shapes->space;
  const bool affine = batch_is_affine(shapes, batch);
  const int dim = space->dim, size = node_geometry_size(dim), nodes = affine ? 1 : space->nodes;
  CellBatch *cells = &space->batch[batch];
  cells->geometry = (const NodeGeometry *)room;
  cells->stride = affine ? 0 : size;
  if (!affine) cells->side_normals = &room[nodes * size];
  for (int lane = 0; lane < LANES; lane++) {
    const int cell = space_cell(space, batch, lane);
    Mapped map[MAX_NODES];
    find_maps(shapes, cell, NONE, nodes, map);
    for (int node = 0; node < nodes; node++) {
      if (!(map[node].jacobian > 0))
        return refuse(error, "the cell at %s is too distorted for degree %d; mesh that part again",
                      point_text(dim, map[node].at).text, space->basis.n - 1);
      NodeGeometry *geometry = (NodeGeometry *)&room[node * size];
      geometry->jacobian[lane] = map[node].jacobian;
      geometry->inverse_jacobian[lane] = 1 / map[node].jacobian;
      for (int d = 0; d < dim; d++)
        set_lane(dim, &geometry->normal[d * dim], lane, map[node].normal[d]);
    }
    if (!affine) add_side_normals(shapes, cell, lane, &room[nodes * size]);
  }
  return true;
}

static bool fill_cell_batches(const Shapes *shapes, Error *error) {
  Space *space = shapes->space;
  const bool is_plane = space->dim == PLANE;
  size_t size = 0;
  for (int b = 0; b < space->batches; b++)
    size += kept_size(space, is_plane || batch_is_affine(shapes, b));
  Vec *room = POOL_RESERVE(&space->pool, Vec, size);
  /* Affine batches leave most of it untouched. */
  CellShape *curved = POOL_RESERVE(&space->pool, CellShape, is_plane ? space->batches : 0);
  if (!pool_check(&space->pool, error)) return false;
  if (is_plane) fill_quadrilaterals(shapes, room, curved);
  for (int b = 0; b < space->batches && !is_plane;
       room += kept_size(space, batch_is_affine(shapes, b++)))
    if (!keep_batch(shapes, b, room, error)) return false;
  return true;
}

static bool is_uniform(const Shapes *shapes, const Face *face) {
  return shapes->affine[face->cell[MINUS]] &&
         (face->cell[PLUS] == NONE || shapes->affine[face->cell[PLUS]]);
}

/* The reference cell is 2 wide. */
static double inverse_width(const Mapped *map, int side) {
  return point_length(map->normal[side / 2]) / (2 * map->jacobian);
}

static void add_face(const Shapes *shapes, const Face *face, int points, int lane, Vec *room) {
  const Space *space = shapes->space;
  const int dim = space->dim, side = face->side[MINUS], beyond = face->cell[PLUS];
  Mapped minus[MAX_POINTS];
  find_maps(shapes, face->cell[MINUS], side, points, minus);
  for (int i = 0; i < points; i++, room += face_geometry_size(dim)) {
    FaceGeometry *geometry = (FaceGeometry *)room;
    const Point normal = point_scaled(side % 2 ? 1 : -1, minus[i].normal[side / 2]);
    const double area = geometry->area[lane] = point_length(normal);
    for (int k = 0; k < dim; k++) geometry->normal[k][lane] = normal.x[k] / area;
    geometry->inverse_width[lane] = inverse_width(&minus[i], side);
    if (beyond == NONE) continue;
    const Mapped plus =
        mesh_map(space->mesh, beyond,
                 shapes->affine[beyond]
                     ? ORIGIN
                     : face_point(dim, face, PLUS, rule_point(&space->basis.rule, dim - 1, i)));
    const double other = inverse_width(&plus, face->side[PLUS]);
    if (other > geometry->inverse_width[lane]) geometry->inverse_width[lane] = other;
  }
}

static bool fill_face_batches(const Shapes *shapes, Error *error) {
  Space *space = shapes->space;
  const int size = face_geometry_size(space->dim);
  size_t points = 0;
  for (int b = 0; b < space->face_batches; b++) {
    for (int lane = 0; lane < LANES; lane++)
      if (!is_uniform(shapes, space_face(space, b, lane))) space->face_batch[b].stride = size;
    points += space->face_batch[b].stride ? space->points : 1;
  }
  Vec *room = POOL_RESERVE(&space->pool, Vec, points * size);
  if (!pool_check(&space->pool, error)) return false;
  for (int b = 0; b < space->face_batches; b++) {
    const int own = space->face_batch[b].stride ? space->points : 1;
    space->face_batch[b].geometry = room;
    for (int lane = 0; lane < LANES; lane++)
      add_face(shapes, space_face(space, b, lane), own, lane, room);
    room += own * size;
  }
  return true;
}

bool geometry_compute(Space *space, Error *error) {
  const int cells = mesh_ghost_end(space->mesh);
  bool *affine = POOL_RESERVE(&space->pool, bool, cells);
  if (!pool_check(&space->pool, error)) return false;
  for (int cell = 0; cell < cells; cell++) affine[cell] = mesh_cell_is_affine(space->mesh, cell);
  const Shapes shapes = {space, affine};
  return fill_cell_batches(&shapes, error) && fill_face_batches(&shapes, error);
}
