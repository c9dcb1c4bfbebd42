#include "newton/jacobian.h"

#include <string.h>

#include "linear/block.h"
#include "linear/multigrid.h"

_Static_assert(MAX_FIELDS *MAX_NODES <= MAX_BLOCK_SIZE, "a cell's unknowns must fit");

static int first_ghost(const Mesh *mesh) { return (mesh->cell_count + LANES - 1) / LANES * LANES; }

static int row_of(const Mesh *mesh, int cell) {
  return mesh_is_ghost(mesh, cell) ? mesh->cell_count + cell - first_ghost(mesh) : cell;
}

static int cell_of(const Mesh *mesh, int row) {
  return row < mesh->cell_count ? row : first_ghost(mesh) + row - mesh->cell_count;
}

static void list_neighbours(const Graph *graph, const Mesh *mesh) {
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    int *end = &graph->start[cell + 1];
    *end = graph->start[cell];
    graph->column[(*end)++] = cell;
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const Neighbours across = mesh_across(mesh, cell, side);
      for (int k = 0; k < across.count; k++)
        if (graph_entry(graph, cell, row_of(mesh, across.cell[k])) < 0)
          graph->column[(*end)++] = row_of(mesh, across.cell[k]);
    }
  }
}

static bool graph_of_cells(Graph *graph, const Mesh *mesh, Overlap overlap, Pool *pool,
                           Error *error) {
  const Piece *piece = mesh->piece;
  *graph = (Graph){.rows = mesh->cell_count,
                   .columns = piece ? row_of(mesh, piece->ghost_end) : mesh->cell_count,
                   .start = POOL_TAKE(pool, int, mesh->cell_count + 1),
                   .column = POOL_TAKE(pool, int, mesh->cell_count + 2 * (size_t)mesh->face_count)};
  if (!ranks_agree(mesh_ranks(mesh), pool_check(pool, error), error)) return false;
  list_neighbours(graph, mesh);
  const GraphPlace place =
      piece ? (GraphPlace){piece->ranks, piece->first, &piece->whole_cell[first_ghost(mesh)]}
            : (GraphPlace){0};
  return graph_connect(graph, place, overlap, pool, error);
}

static bool allocate(Jacobian *jacobian, const Mesh *mesh, int size, Pool *pool, Error *error) {
  const Graph *graph = &jacobian->graph;
  const size_t rows = graph->rows, count = rows * jacobian->colouring.count;
  jacobian->entry = POOL_RESERVE(pool, int, count);
  if (!matrix_create(&jacobian->matrix, graph, size, pool, error)) return false;
  for (size_t k = 0; k < count; k++) jacobian->entry[k] = NONE;
  for (size_t row = 0; row < rows; row++)
    for (int e = graph->start[row]; e < graph->start[row + 1]; e++)
      jacobian->entry[jacobian->colouring.of_cell[cell_of(mesh, graph->column[e])] * rows + row] =
          e;
  return true;
}

bool jacobian_create(Jacobian *jacobian, const Residual *residual, Pool *pool, Error *error) {
  const State *state = residual->scheme->state;
  const int size = state_cell_width(state);
  *jacobian = (Jacobian){.residual = residual};
  return graph_of_cells(&jacobian->graph, state->mesh, multigrid_overlap(state->mesh->dim, size),
                        pool, error) &&
         colouring_create(&jacobian->colouring, state->mesh, &jacobian->graph, pool, error) &&
         ranks_agree(mesh_ranks(state->mesh), allocate(jacobian, state->mesh, size, pool, error),
                     error);
}

/* One unknown of all the cells of a colour. */
typedef struct {
  const Jacobian *jacobian;
  int colour, unknown;
  double perturbation;
} Column;

static void perturb_trial(const void *arguments, int begin, int end) {
  const Column *column = arguments;
  const Residual *residual = column->jacobian->residual;
  const State *state = residual->scheme->state;
  const int nodes = state->space->nodes, field = column->unknown / residual->unknowns.nodes;
  for (int b = begin; b < end; b++) {
    LaneSet moved = 0;
    for (int lane = 0; lane < LANES; lane++)
      moved |=
          (column->jacobian->colouring.of_cell[space_cell(state->space, b, lane)] == column->colour)
          << lane;
    const Vec size =
        vec_where(lanes_mask(moved),
                  vec_of(column->perturbation * residual->unknowns.weighting->unit[field]));
    const size_t first = ((size_t)b * state->physics.fields + field) * nodes;
    for (int node = 0; node < nodes; node++)
      residual->trial[first + node] =
          residual->at.u[first + node] +
          residual->unknowns.interpolation[node][column->unknown % residual->unknowns.nodes] * size;
  }
}

/* Where a cell's part of the column goes, or NULL. */
static float *place_of(const Column *column, int cell) {
  const Jacobian *jacobian = column->jacobian;
  const int entry = jacobian->entry[(size_t)column->colour * jacobian->graph.rows + cell];
  return entry == NONE
             ? NULL
             : matrix_block(&jacobian->matrix, entry) + column->unknown * jacobian->matrix.size;
}

static void store_column(const void *context, int batch, Vec *slope) {
  enum { AHEAD = 8 / LANES, FLOATS_PER_LINE = CACHE_LINE / sizeof(float) };
  const Column *column = context;
  const Residual *residual = column->jacobian->residual;
  const int block = residual->unknowns.block;
  for (int k = 0; k < block; k++)
    slope[k] = (residual->base[(size_t)batch * block + k] - slope[k]) * (1 / column->perturbation);
  const Space *space = residual->unknowns.space;
  for (int lane = 0; lane < space_lane_count(space, batch); lane++) {
    float *values = place_of(column, space_cell(space, batch, lane));
    const float *later = batch + AHEAD < space->batches
                             ? place_of(column, space_cell(space, batch + AHEAD, lane))
                             : NULL;
    for (int k = 0; later && k < block; k += FLOATS_PER_LINE) __builtin_prefetch(&later[k], 1);
    for (int k = 0; values && k < block; k++) values[k] = (float)slope[k][lane];
  }
}

static void perturb(Column column) {
  const Space *space = column.jacobian->residual->unknowns.space;
  PARALLEL(space->batches, (Task){perturb_trial, &column, space->nodes});
}

bool jacobian_assemble(Jacobian *jacobian) {
  const Residual *residual = jacobian->residual;
  const Unknowns *unknowns = &residual->unknowns;
  Column column = {.jacobian = jacobian, .perturbation = 8 * sqrt(unknowns->weighting->rounding)};
  jacobian->matrix.size = unknowns->block;
  memcpy(residual->trial, residual->at.u, state_nodal_size(residual->scheme->state) * sizeof(Vec));
  for (column.unknown = 0; column.unknown < unknowns->block; column.unknown++) {
    for (column.colour = 0; column.colour < jacobian->colouring.count; column.colour++) {
      perturb(column);
      if (!residual_evaluate(residual, SENSOR_STAYS, (Taker){store_column, &column})) return false;
    }
    /* No cell has the colour that the loop ends on, so this resets the field before the next. */
    if ((column.unknown + 1) % unknowns->nodes == 0) perturb(column);
  }
  matrix_share(&jacobian->matrix);
  return true;
}
