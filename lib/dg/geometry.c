#include "dg/geometry.h"

#include "mesh/map.h"

static bool cells_are_affine(const Space *space, int batch) {
  for (int lane = 0; lane < LANES; lane++)
    if (!mesh_cell_is_affine(space->mesh, space_cell(space, batch, lane))) return false;
  return true;
}

static NodeGeometry node_geometry(const Space *space, int batch, Point reference) {
  NodeGeometry geometry;
  for (int lane = 0; lane < LANES; lane++) {
    const Mapped map = mesh_map(space->mesh, space_cell(space, batch, lane), reference);
    for (int d = 0; d < MAX_DIM; d++)
      for (int k = 0; k < MAX_DIM; k++) geometry.normal[d][k][lane] = map.normal[d].x[k];
    geometry.inverse_jacobian[lane] = 1 / map.jacobian;
    geometry.measure[lane] = batch * LANES + lane < space->mesh->owned_count ? map.jacobian : 0;
  }
  return geometry;
}

static void fill_cell_batches(Space *space, NodeGeometry *next) {
  const Point centre = {{0, 0}};
  for (int b = 0; b < space->batches; b++) {
    CellBatch *cells = &space->batch[b];
    cells->geometry = next;
    cells->stride = cells_are_affine(space, b) ? 0 : 1;
    if (cells->stride == 0) *next++ = node_geometry(space, b, centre);
    for (int k = 0; k < cells->stride * space->nodes; k++)
      *next++ = node_geometry(space, b, rule_point(&space->basis.rule, space->dim, k));
  }
}

static bool faces_are_uniform(const Space *space, int batch) {
  for (int lane = 0; lane < LANES; lane++) {
    const Face *face = &space->mesh->face[space->slot_face[batch * LANES + lane]];
    for (int role = MINUS; role <= PLUS; role++)
      if (face->cell[role] != NONE && !mesh_cell_is_affine(space->mesh, face->cell[role]))
        return false;
  }
  return true;
}

/* 1/h across a side, where the reference cell is 2 wide. */
static double inverse_width(const Mapped *map, int side) {
  const Point normal = map->normal[side / 2];
  return point_length(normal) / (2 * map->jacobian);
}

static FaceGeometry face_geometry(const Space *space, int batch, double along) {
  const Mesh *mesh = space->mesh;
  FaceGeometry geometry;
  for (int lane = 0; lane < LANES; lane++) {
    const Face *face = &mesh->face[space->slot_face[batch * LANES + lane]];
    const int side = face->side[MINUS];
    const Mapped minus = mesh_map(mesh, face->cell[MINUS], side_point(mesh->dim, side, along));
    const Point normal = minus.normal[side / 2];
    const double area = point_length(normal), outwards = side % 2 ? 1 : -1;
    for (int k = 0; k < MAX_DIM; k++) geometry.normal[k][lane] = outwards * normal.x[k] / area;
    geometry.area[lane] = area;
    geometry.inverse_width[lane] = inverse_width(&minus, side);
    if (face->cell[PLUS] == NONE) continue;
    const Point there = side_point(mesh->dim, face->side[PLUS], plus_coordinate(face, along));
    const Mapped plus = mesh_map(mesh, face->cell[PLUS], there);
    geometry.inverse_width[lane] =
        fmax(geometry.inverse_width[lane], inverse_width(&plus, face->side[PLUS]));
  }
  return geometry;
}

static void fill_face_batches(Space *space, FaceGeometry *next) {
  for (int b = 0; b < space->face_batches; b++) {
    FaceBatch *faces = &space->face_batch[b];
    faces->geometry = next;
    faces->stride = faces_are_uniform(space, b) ? 0 : 1;
    if (faces->stride == 0) *next++ = face_geometry(space, b, 0);
    for (int i = 0; i < faces->stride * space->points; i++)
      *next++ = face_geometry(space, b, space->basis.rule.node[i]);
  }
}

bool geometry_compute(Space *space, Error *error) {
  /* Room for the worst case. Affine batches leave most of it untouched. */
  NodeGeometry *nodes =
      POOL_TAKE(&space->pool, NodeGeometry, (size_t)space->batches * space->nodes);
  FaceGeometry *points =
      POOL_TAKE(&space->pool, FaceGeometry, (size_t)space->face_batches * space->points);
  if (!pool_check(&space->pool, error)) return false;
  fill_cell_batches(space, nodes);
  fill_face_batches(space, points);
  return true;
}
