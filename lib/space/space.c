#include "space/space.h"

#include "base/sum.h"

void space_destroy(Space *space) {
  if (space) pool_release(&space->pool);
}

static void set_slot(Vec *array, int width, int slot, bool last, int k, double value) {
  Vec *entry = &array[(size_t)(slot / LANES) * width + k];
  const int end = last ? LANES : slot % LANES + 1;
  for (int lane = slot % LANES; lane < end; lane++) (*entry)[lane] = value;
}

void set_cell_entry(const Space *space, Vec *array, int width, int cell, int k, double value) {
  const int slot = space->cell_slot[cell];
  set_slot(array, width, slot, slot == space->mesh->cell_count - 1, k, value);
}

void set_face_entry(const Space *space, Vec *array, int width, int face, int k, double value) {
  const int slot = space->face_slot[face];
  set_slot(array, width, slot, slot % LANES == space->face_batch[slot / LANES].count - 1, k, value);
}

LargestCell space_largest_cell(const Space *space, const Vec *by_batch) {
  const Mesh *mesh = space->mesh;
  const double largest = reduce_max(space_ranks(space), by_batch, space->batches, 1);
  int cell = 0;
  while (cell < mesh->cell_count && cell_entry(space, by_batch, 1, cell, 0) != largest) cell++;
  return (LargestCell){largest, mesh_first_named(mesh, cell < mesh->cell_count ? cell : NONE)};
}

Point space_node_position(const Space *space, int cell, int node) {
  return mesh_map(space->mesh, cell, rule_point(&space->basis.rule, space->dim, node)).at;
}

Point space_face_position(const Space *space, int face, int point) {
  const Face *f = &space->mesh->face[face];
  const Point reference =
      side_point(space->dim, f->side[MINUS], rule_point(&space->basis.rule, space->dim - 1, point));
  return mesh_map(space->mesh, f->cell[MINUS], reference).at;
}

Vec space_integral(const Space *space, int batch, const Vec *values) {
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Vec sum = vec_of(0);
  for (int k = 0; k < space->nodes; k++)
    sum += space->weight[k] * metrics_at(&metrics, k)->jacobian * values[k];
  return vec_where(space_real_lanes(space, batch), sum);
}

Vec space_cell_sizes(const Space *space, int batch) {
  Metrics metrics;
  space_metrics(space, batch, &metrics);
  Vec sum = vec_of(0);
  for (int k = 0; k < space->nodes; k++)
    sum += space->weight[k] * metrics_at(&metrics, k)->jacobian;
  return sum;
}
