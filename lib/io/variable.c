#include "io/variable.h"

#include <stdint.h>

#include <float.h>
#include <limits.h>

#include "forest/forest.h"
#include "mesh/map.h"

const char *axis_name(Axis axis) {
  static const char *const names[AXIS_COUNT] = {[AXIS_NONE] = "",
                                                [AXIS_CELL] = "cell",
                                                [AXIS_VERTEX] = "vertex",
                                                [AXIS_FACE] = "face",
                                                [AXIS_CORNER] = "corner",
                                                [AXIS_ROLE] = "role",
                                                [AXIS_NODE] = "node",
                                                [AXIS_POINT] = "point",
                                                [AXIS_ROOT_CELL] = "root_cell",
                                                [AXIS_ROOT_VERTEX] = "root_vertex",
                                                [AXIS_ROOT_FACE] = "root_face",
                                                [AXIS_DIRECTION] = "direction",
                                                [AXIS_MIDDLE] = "middle"};
  return names[axis];
}

GlobalIndex axis_length(Support support, Axis axis) {
  if (support.share && support.share->axis[axis].length > 0)
    return support.share->axis[axis].length;
  switch (axis) {
  case AXIS_CELL:
    return support.mesh->cell_count;
  case AXIS_VERTEX:
    return support.mesh->vertex_count;
  case AXIS_FACE:
    return support.mesh->face_count;
  case AXIS_CORNER:
    return mesh_corners(support.mesh);
  case AXIS_ROLE:
    return 2;
  case AXIS_NODE:
    return support.space->nodes;
  case AXIS_POINT:
    return support.space->points;
  case AXIS_ROOT_CELL:
    return mesh_roots(support.mesh)->cell_count;
  case AXIS_ROOT_VERTEX:
    return mesh_roots(support.mesh)->vertex_count;
  case AXIS_ROOT_FACE:
    return mesh_roots(support.mesh)->face_count;
  case AXIS_DIRECTION:
    return support.mesh->dim;
  case AXIS_MIDDLE:
    return middle_count(support.mesh->dim);
  default:
    return 1;
  }
}

const char *range_demand(ValueRange range, double value) {
  static const struct {
    double least, most;
    bool whole;
    const char *demand;
  } ranges[] = {[RANGE_FINITE] = {-DBL_MAX, DBL_MAX, false, "finite"},
                [RANGE_NOT_NEGATIVE] = {0, DBL_MAX, false, "finite and not negative"},
                [RANGE_WHOLE] = {0, 0x1p52, true, "a count"},
                [RANGE_SHARE] = {0, 1, false, "between 0 and 1"},
                [RANGE_FLAG] = {0, 1, true, "0 or 1"},
                [RANGE_INDEX] = {NONE, INT_MAX, true, "an index"},
                [RANGE_GLOBAL_INDEX] = {NONE, 0x1p52, true, "an index"},
                [RANGE_LEVEL] = {0, MAX_LEVEL, true, "a level of refinement"},
                [RANGE_PART] = {WHOLE_SIDE, LAST_PART, true, "from 0 to 4"},
                [RANGE_ORIENTATION] = {ALIGNED, ORIENTATIONS - 1, true, "from 0 to 7"},
                [RANGE_CHANGE] = {COARSEN, REFINE, true, "-1, 0 or 1"}};
  const bool within = value >= ranges[range].least && value <= ranges[range].most &&
                      (!ranges[range].whole || value == floor(value));
  return within ? NULL : ranges[range].demand;
}

bool slab_advance(Slab *slab, Support support, const Layout *layout) {
  slab->start[0] += slab->count[0];
  slab->start[1] = 0;
  slab->count[1] = axis_length(support, layout->columns);
  const size_t left = axis_length(support, layout->rows) - slab->start[0];
  const size_t room = SLAB_SIZE / slab->count[1];
  slab->count[0] = left < room ? left : room;
  return left > 0;
}

static void *row_of(const Layout *layout, int row) {
  return (char *)layout->data + (size_t)row * layout->stride;
}

static const int ANTICLOCKWISE[MAX_CORNERS] = {0, 1, 3, 2, 4, 5, 7, 6};

static int slot_of(const Space *space, const Layout *layout, int row) {
  return layout->storage == STORED_BY_FACE ? space->face_slot[row] : space->cell_slot[row];
}

static const Vec *batch_of(const Layout *layout, int slot) {
  return (const Vec *)layout->data + (size_t)(slot / LANES) * layout->stride + layout->first;
}

/* A variable has only part of each batch, in a pattern that hardware prefetching misses. */
static void load_lanes(Support support, const Layout *layout, int first, int count,
                       double *values) {
  enum { ROWS_AHEAD = 16 * LANES };
  const int columns = layout_columns(support, layout);
  for (int row = first; row < first + count; row++) {
    if (row + ROWS_AHEAD < first + count)
      vec_prefetch(batch_of(layout, slot_of(support.space, layout, row + ROWS_AHEAD)), columns);
    const int slot = slot_of(support.space, layout, row), lane = slot % LANES;
    const Vec *batch = batch_of(layout, slot);
    const bool has_values = !layout->lanes || (layout->lanes[slot / LANES] >> lane & 1);
    for (int column = 0; column < columns; column++)
      *values++ = has_values ? batch[column][lane] : 0;
  }
}

/* A batch at a time. */
static void load_means(const Space *space, const Layout *layout, int first, int count,
                       double *means) {
  Vec mean = vec_of(0);
  for (int cell = first, batch = NONE; cell < first + count; cell++) {
    const Slot slot = slot_of_cell(space, cell);
    if (slot.batch != batch)
      mean = space_integral(space, slot.batch, batch_of(layout, space->cell_slot[cell])) /
             space_cell_sizes(space, slot.batch);
    batch = slot.batch;
    means[cell - first] = mean[slot.lane];
  }
}

static double in_file(const Layout *layout, int index) {
  return layout->number && index != NONE ? (double)layout->number[index] : index;
}

static double load(Support support, const Layout *layout, int row, int column) {
  const Space *space = support.space;
  switch (layout->storage) {
  case STORED_DOUBLES:
    return ((const double *)row_of(layout, row))[column];
  case STORED_INTS:
    return in_file(layout, ((const int *)row_of(layout, row))[column]);

  case STORED_POINTS:
    return ((const Point *)row_of(layout, row))[column].x[layout->first];
  case STORED_CORNERS:
    return in_file(layout, ((const int *)row_of(layout, row))[ANTICLOCKWISE[column]]);
  case SHOWN_CENTRE:
    return mesh_cell_centre(support.mesh, row).x[layout->first];
  case SHOWN_NODE:
    return rule_point(&space->basis.rule, space->dim, row).x[layout->first];
  default:
    return 0;
  }
}

static void store(const Space *space, const Layout *layout, int row, int column, double value) {
  switch (layout->storage) {
  case STORED_DOUBLES:
    ((double *)row_of(layout, row))[column] = value;
    break;
  case STORED_INTS:
    ((int *)row_of(layout, row))[column] = (int)value;
    break;

  case STORED_POINTS:
    ((Point *)row_of(layout, row))[column].x[layout->first] = value;
    break;
  case STORED_CORNERS:
    ((int *)row_of(layout, row))[ANTICLOCKWISE[column]] = (int)value;
    break;
  case STORED_BY_CELL:
    set_cell_entry(space, layout->data, layout->stride, row, layout->first + column, value);
    break;
  case STORED_BY_FACE:
    set_face_entry(space, layout->data, layout->stride, row, layout->first + column, value);
    break;
  default:
    break;
  }
}

void rows_load(Support support, const Layout *layout, int first, int count, double *values) {
  const int columns = layout_columns(support, layout);
  if (layout->storage == SHOWN_MEAN)
    load_means(support.space, layout, first, count, values);
  else if (layout->storage == STORED_BY_CELL || layout->storage == STORED_BY_FACE)
    load_lanes(support, layout, first, count, values);
  else
    for (int row = first; row < first + count; row++)
      for (int column = 0; column < columns; column++)
        *values++ = load(support, layout, row, column);
}

void row_store(Support support, const Layout *layout, int row, const double *values) {
  const int columns = layout_columns(support, layout);
  for (int column = 0; column < columns; column++)
    store(support.space, layout, row, column, values[column]);
}

void slab_load(Slab *slab, Support support, const Layout *layout) {
  rows_load(support, layout, (int)slab->start[0], (int)slab->count[0], slab->value);
}

void slab_store(const Slab *slab, Support support, const Layout *layout) {
  for (size_t k = 0; k < slab->count[0]; k++)
    row_store(support, layout, (int)(slab->start[0] + k), &slab->value[k * slab->count[1]]);
}

/* In bytes. The header has 32 bits for the size of a variable, which is a multiple of 4. */
static const GlobalIndex LARGEST_CDF2_VARIABLE = UINT32_MAX - 3;

bool needs_64_bit_indices(Support support, const Layout *layout) {
  return axis_length(support, layout->points_to) - 1 > INT32_MAX;
}

bool needs_cdf5(Support support, const Layout *layout) {
  const int bytes_each = layout_is_integer(layout) ? sizeof(int32_t) : sizeof(double);
  return needs_64_bit_indices(support, layout) ||
         axis_length(support, layout->rows) * layout_columns(support, layout) * bytes_each >
             LARGEST_CDF2_VARIABLE;
}
