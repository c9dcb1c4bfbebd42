#include "steady/jacobian.h"

#include "linear/block.h"

_Static_assert(MAX_FIELDS *MAX_NODES <= MAX_BLOCK_SIZE, "a cell's unknowns must fit");

/* The step of the finite differences, in the units of the fields. */
static const double PERTURBATION = 1e-7;

static bool graph_of_cells(Graph *graph, const Mesh *mesh, Pool *pool, Error *error) {
  *graph = (Graph){mesh->cell_count, POOL_TAKE(pool, int, mesh->cell_count + 1),
                   POOL_TAKE(pool, int, mesh->cell_count + 2 * (size_t)mesh->face_count)};
  if (!pool_check(pool, error)) return false;
  for (int cell = 0; cell < mesh->cell_count; cell++) {
    int *end = &graph->start[cell + 1];
    *end = graph->start[cell];
    graph->column[(*end)++] = cell;
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const Neighbours across = mesh_across(mesh, cell, side);
      for (int k = 0; k < across.count; k++)
        if (!mesh_is_ghost(mesh, across.cell[k]) && graph_entry(graph, cell, across.cell[k]) < 0)
          graph->column[(*end)++] = across.cell[k];
    }
  }
  return true;
}

/* In 1D the matrix is tridiagonal but for its corners. */
static Fill fill_in(int dim) { return (Fill){.level = 2, .blocks_per_row = dim == 1 ? 2 : 5}; }

int jacobian_blocks_per_cell(int dim) { return 1 + 2 * dim + fill_in(dim).blocks_per_row; }

bool jacobian_create(Jacobian *jacobian, const Residual *residual, Pool *pool, Error *error) {
  const State *state = residual->scheme->state;
  *jacobian = (Jacobian){.residual = residual};
  return graph_of_cells(&jacobian->graph, state->mesh, pool, error) &&
         colouring_create(&jacobian->colouring, state->mesh, &jacobian->graph, pool, error) &&
         ilu_create(&jacobian->ilu, &jacobian->graph, state_cell_width(state),
                    fill_in(state->mesh->dim), pool, error);
}

/* One unknown of all the cells of a colour. */
typedef struct {
  const Jacobian *jacobian;
  int colour, unknown;
  double perturbation, shift;
} Column;

static void perturb_trial(const void *arguments, int begin, int end) {
  const Column *column = arguments;
  const Residual *residual = column->jacobian->residual;
  const State *state = residual->scheme->state;
  const int nodes = state->space->nodes, field = column->unknown / residual->nodes;
  for (int b = begin; b < end; b++) {
    LaneSet moved = 0;
    for (int lane = 0; lane < LANES; lane++)
      moved |=
          (column->jacobian->colouring.of_cell[space_cell(state->space, b, lane)] == column->colour)
          << lane;
    const Vec size =
        vec_where(lanes_mask(moved), vec_of(column->perturbation * residual->local.unit[field]));
    const size_t first = ((size_t)b * state->physics.fields + field) * nodes;
    for (int node = 0; node < nodes; node++)
      residual->trial[first + node] =
          state->u[first + node] +
          residual->interpolation[node][column->unknown % residual->nodes] * size;
  }
}

static int entry_of_colour(const Jacobian *jacobian, int cell, int colour) {
  const Graph *graph = &jacobian->graph;
  for (int e = graph->start[cell]; e < graph->start[cell + 1]; e++)
    if (jacobian->colouring.of_cell[graph->column[e]] == colour) return e;
  return NONE;
}

static void store_columns(const void *arguments, int begin, int end) {
  const Column *column = arguments;
  const Jacobian *jacobian = column->jacobian;
  const Residual *residual = jacobian->residual;
  const int block = residual->block;
  for (int b = begin; b < end; b++) {
    Vec slope[MAX_FIELDS * MAX_NODES];
    residual_of_batch(residual, b, slope);
    for (int k = 0; k < block; k++)
      slope[k] = (residual->base[(size_t)b * block + k] - slope[k]) * (1 / column->perturbation);
    for (int lane = 0; lane < LANES && b * LANES + lane < jacobian->graph.rows; lane++) {
      const int cell = b * LANES + lane, entry = entry_of_colour(jacobian, cell, column->colour);
      if (entry == NONE) continue;
      float *values = ilu_block(&jacobian->ilu, entry) + column->unknown * block;
      for (int k = 0; k < block; k++) values[k] = (float)slope[k][lane];
      if (entry == jacobian->graph.start[cell]) values[column->unknown] += (float)column->shift;
    }
  }
}

static void sweep_column(Sweep *sweep, Column column) {
  const State *state = column.jacobian->residual->scheme->state;
  PARALLEL(state->space->batches, (Task){sweep, &column, state_cell_width(state)});
}

bool jacobian_assemble(Jacobian *jacobian, double shift) {
  const Residual *residual = jacobian->residual;
  jacobian->ilu.size = residual->block;
  Column column = {.jacobian = jacobian, .perturbation = PERTURBATION, .shift = shift};
  for (column.unknown = 0; column.unknown < residual->block; column.unknown++) {
    for (column.colour = 0; column.colour < jacobian->colouring.count; column.colour++) {
      sweep_column(perturb_trial, column);
      if (!residual_evaluate(residual, SENSOR_STAYS)) return false;
      sweep_column(store_columns, column);
    }
    /* No cell has the colour that the loop ends on, so this resets the field before the next. */
    if ((column.unknown + 1) % residual->nodes == 0) sweep_column(perturb_trial, column);
  }
  return true;
}
