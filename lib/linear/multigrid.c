/* A cycle corrects on the coarser grid first, and then smooths once. To smooth before as well, or
 * to visit the coarser grids twice, costs more than it saves. */
#include "linear/multigrid.h"

#include <string.h>

enum { FEW_ROWS = 40, ALL_FILL = 1000 };

/* Level 1 is unstable under the penalty of diffusion. In 3D level 2 triples the finest factors, and
 * only halves the iterations. */
static int fill_level(int dim, bool is_finest) { return dim == MAX_DIM && is_finest ? 0 : 2; }

/* Factors with fill reach past the nearest ghosts. In 3D a second layer would be much of a rank. */
Overlap multigrid_overlap(int dim, int size) {
  return (Overlap){.layers = dim == 2 ? 2 : 1, .widest = sizeof(float) * size * size};
}

double multigrid_floats_per_row(int dim, BlockShape shape) {
  static const double fine_blocks[] = {3, 9, 7}, coarse_blocks[] = {6, 7, 8};
  const double fine = shape.fields * shape.nodes, coarse = shape.fields * shape.modes;
  const double vectors = 2, per_node = 2 + 4 * shape.modes;
  return fine * (fine * fine_blocks[dim - 1] + vectors) + per_node * shape.nodes +
         coarse * coarse * coarse_blocks[dim - 1];
}

static double rows_in_all(const Graph *graph) {
  double rows = graph->rows;
  ranks_add(graph->halo.ranks, &rows, 1);
  return rows;
}

static bool furnish(Grid *grid, BlockShape shape, int fill, Pool *pool, Error *error) {
  const Graph *graph = grid->matrix.graph;
  const size_t nodes = (size_t)graph->rows * shape.nodes,
               length = (size_t)graph->with_ghosts * grid->matrix.size;
  grid->nodes = (Nodes){shape, .weight = POOL_RESERVE(pool, double, nodes),
                        .smooth = POOL_RESERVE(pool, double, (size_t)shape.modes *nodes)};
  grid->shift = POOL_RESERVE(pool, float, graph->rows);
  grid->factorised = POOL_RESERVE(pool, float, graph->with_ghosts);
  grid->left = POOL_RESERVE(pool, float, length);
  return ilu_create(&grid->ilu, &grid->matrix, graph->rows <= FEW_ROWS ? ALL_FILL : fill, pool,
                    error);
}

static bool add_coarser(Grid *grid, Pool *pool, Error *error) {
  const int size = grid->nodes.shape.fields * grid->nodes.shape.modes;
  const size_t length = (size_t)grid->groups.graph.with_ghosts * size;
  grid[1].b = POOL_RESERVE(pool, float, length);
  grid[1].x = POOL_RESERVE(pool, float, length);
  return transfer_create(&grid->transfer, &grid->groups, &grid->nodes, grid->matrix.graph, pool,
                         error) &&
         matrix_create(&grid[1].matrix, &grid->groups.graph, size, pool, error);
}

bool multigrid_create(Multigrid *multigrid, const Matrix *matrix, const Point *centre, int dim,
                      BlockShape largest, Pool *pool, Error *error) {
  const double least_gain = 1.5;
  const int coarse = largest.fields * largest.modes;
  Ranks *ranks = matrix->graph->halo.ranks;
  Grid *grid = multigrid->grid;
  grid->matrix = *matrix;
  for (multigrid->count = 1;; multigrid->count++, grid++) {
    const Graph *graph = grid->matrix.graph;
    const double rows = rows_in_all(graph);
    if (!ranks_agree(ranks,
                     furnish(grid, largest, fill_level(dim, multigrid->count == 1), pool, error),
                     error))
      return false;
    if (rows <= FEW_ROWS || multigrid->count == MOST_GRIDS) return true;
    if (!aggregation_create(&grid->groups, graph, centre, dim, multigrid_overlap(dim, coarse), pool,
                            error))
      return false;
    if (rows < least_gain * rows_in_all(&grid->groups.graph)) return true;
    if (!ranks_agree(ranks, add_coarser(grid, pool, error), error)) return false;
    largest.nodes = largest.modes;
    centre = grid->groups.centre;
  }
}

void multigrid_reshape(Multigrid *multigrid, BlockShape shape) {
  for (int k = 0; k < multigrid->count; k++, shape.nodes = shape.modes) {
    multigrid->grid[k].nodes.shape = shape;
    multigrid->grid[k].matrix.size = shape.fields * shape.nodes;
  }
}

void multigrid_coarsen(Multigrid *multigrid) {
  multigrid->has_factors = false;
  for (Grid *grid = multigrid->grid; grid < &multigrid->grid[multigrid->count - 1]; grid++) {
    transfer_prepare(&grid->transfer, grid->matrix.graph, &grid[1].nodes);
    transfer_matrix(&grid->transfer, &grid->matrix, &grid[1].matrix);
    matrix_share(&grid[1].matrix);
  }
}

/* The finest grid's factors are dear. They only smooth, and so hardly feel a small shift. Too large
 * a one slows them, and too small a one makes them overshoot. */
static bool factors_will_do(const Grid *grid) {
  const float felt = 1e-4F, most = 30, least = 0.3F;
  const double few = 0.1;
  const Graph *graph = grid->matrix.graph;
  double misfits = 0;
  for (int row = 0; row < graph->rows; row++) {
    const float old = grid->factorised[row] + felt, now = grid->shift[row] + felt;
    misfits += old > most * now || old < least * now;
  }
  ranks_add(graph->halo.ranks, &misfits, 1);
  return misfits < few * rows_in_all(graph);
}

bool multigrid_factorise(Multigrid *multigrid) {
  const bool keeps_finest =
      multigrid->has_factors && multigrid->count > 1 && factors_will_do(multigrid->grid);
  bool is_regular = true;
  for (int k = keeps_finest; k < multigrid->count; k++) {
    const Grid *grid = &multigrid->grid[k];
    if (k > 0) transfer_shift(&grid[-1].transfer, grid[-1].shift, grid->shift);
    memcpy(grid->factorised, grid->shift, grid->matrix.graph->rows * sizeof(float));
    halo_update(&grid->matrix.graph->halo, grid->factorised, sizeof(float));
    is_regular &= ilu_factorise(&grid->ilu, grid->factorised);
  }
  multigrid->has_factors = !ranks_any(multigrid->grid->matrix.graph->halo.ranks, !is_regular);
  return multigrid->has_factors;
}

static size_t length_of(const Grid *grid) {
  return (size_t)grid->matrix.graph->rows * grid->matrix.size;
}

/* Puts b - A x into the grid's `left`. If the system cannot be evaluated, x becomes 0. */
static void find_what_is_left(const Grid *grid, LinearSystem system, const float *b, float *x) {
  const size_t length = length_of(grid);
  if (!system.apply(system.context, x, grid->left)) {
    memset(x, 0, length * sizeof(float));
    memset(grid->left, 0, length * sizeof(float));
  }
  for (size_t k = 0; k < length; k++) grid->left[k] = b[k] - grid->left[k];
}

/* The deeper grids are cheap, and most of a rank's rows there lie beside another's, where its
 * factors are poor. */
static int smoothings(const Grid *grid, int depth) {
  return grid->matrix.graph->halo.ranks && depth > 1 ? 3 : 1;
}

static void solve_coarse(const Multigrid *multigrid, int depth) {
  const Grid *grid = &multigrid->grid[depth];
  memset(grid->x, 0, length_of(grid) * sizeof(float));
  if (depth + 1 < multigrid->count) transfer_prolong(&grid->transfer, grid[1].x, grid->x);
  for (int k = smoothings(grid, depth); k > 0; k--) {
    matrix_residual(&grid->matrix, grid->shift, grid->b, grid->x, grid->left);
    ilu_correct(&grid->ilu, grid->left, grid->x);
  }
}

void multigrid_cycle(const Multigrid *multigrid, LinearSystem system, const float *b, float *x) {
  const Grid *grids = multigrid->grid;
  const int last = multigrid->count - 1;
  for (int k = 0; k < last; k++)
    transfer_restrict(&grids[k].transfer, k > 0 ? grids[k].b : b, grids[k + 1].b);
  for (int k = last; k > 0; k--) solve_coarse(multigrid, k);
  memset(x, 0, length_of(grids) * sizeof(float));
  if (last > 0) {
    transfer_prolong(&grids->transfer, grids[1].x, x);
    find_what_is_left(grids, system, b, x);
  }
  ilu_correct(&grids->ilu, last > 0 ? grids->left : b, x);
}
