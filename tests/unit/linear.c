/* Dense blocks, incomplete factorisations and GMRES, on systems whose solutions are known. */
#include "check.h"
#include "linear/block.h"
#include "linear/gmres.h"
#include "linear/ilu.h"

static float noise(int k) { return (float)sin(12.9898 * k * k + k); }

TEST(a_block_times_its_inverse_is_the_identity) {
  enum { LARGEST = 37 };
  for (int size = 1; size <= LARGEST; size++) {
    float a[LARGEST * LARGEST], inverse[LARGEST * LARGEST], product[LARGEST * LARGEST];
    /* The large entries lie off the diagonal, so it must pivot. */
    for (int k = 0; k < size * size; k++)
      inverse[k] = a[k] = k % size == (k / size + 1) % size ? (float)size
                          : k % size == k / size            ? 0
                                                            : noise(k);
    REQUIRE(block_invert(size, inverse), "size %d", size);
    block_multiply(size, a, inverse, size, product);
    double worst = 0;
    for (int k = 0; k < size * size; k++)
      worst = larger(worst, fabs((double)product[k] - (k % size == k / size)));
    CHECK(worst < 1e-5, "size %d: off by %g", size, worst);
  }
  CHECK(!block_invert(2, (float[]){1, 2, 2, 4}), "a singular block was inverted");
}

/* Convection and diffusion on a grid, of three coupled unknowns. */
enum { SIZE = 3, MOST_ROWS = 400, MOST_ENTRIES = 5 * MOST_ROWS };

typedef struct {
  Graph graph;
  int start[MOST_ROWS + 1], column[MOST_ENTRIES];
  float blocks[MOST_ENTRIES][SIZE * SIZE];
  Ilu ilu;
} Grid;

static void add_entry(Grid *grid, int row, int column, float diagonal) {
  const int entry = grid->start[row + 1]++;
  grid->column[entry] = column;
  for (int k = 0; k < SIZE * SIZE; k++)
    grid->blocks[entry][k] = k % (SIZE + 1) == 0 ? diagonal : 0.02F * noise(9 * entry + k);
}

static void fill_grid(Grid *grid, int across, int up) {
  grid->graph = (Graph){across * up, grid->start, grid->column};
  for (int row = 0; row < across * up; row++) {
    grid->start[row + 1] = grid->start[row];
    add_entry(grid, row, row, 5.1F);
    if (row % across > 0) add_entry(grid, row, row - 1, -2);
    if (row % across < across - 1) add_entry(grid, row, row + 1, -1);
    if (row >= across) add_entry(grid, row, row - across, -1);
    if (row < across * (up - 1)) add_entry(grid, row, row + across, -1);
  }
}

static bool multiply(void *context, const float *x, float *out) {
  const Grid *grid = context;
  for (int k = 0; k < SIZE * grid->graph.rows; k++) {
    out[k] = 0;
    for (int e = grid->start[k / SIZE]; e < grid->start[k / SIZE + 1]; e++)
      for (int c = 0; c < SIZE; c++)
        out[k] += grid->blocks[e][c * SIZE + k % SIZE] * x[grid->column[e] * SIZE + c];
  }
  return true;
}

static void precondition(void *context, const float *b, float *x) {
  ilu_solve(&((const Grid *)context)->ilu, b, x);
}

static bool factorise(Grid *grid, Fill fill, Pool *pool, Error *error) {
  if (!ilu_create(&grid->ilu, &grid->graph, SIZE, fill, pool, error)) return false;
  for (int k = 0; k < SIZE * SIZE * grid->start[grid->graph.rows]; k++)
    ilu_block(&grid->ilu, k / (SIZE * SIZE))[k % (SIZE * SIZE)] =
        grid->blocks[k / (SIZE * SIZE)][k % (SIZE * SIZE)];
  return ilu_factorise(&grid->ilu);
}

/* Returns the iterations. */
static int solve_grid(int across, int up, Fill fill) {
  Pool pool = {0};
  Error error = {0};
  Grid grid = {0};
  Gmres gmres;
  const int length = SIZE * across * up;
  float exact[SIZE * MOST_ROWS] = {0}, b[SIZE * MOST_ROWS], x[SIZE * MOST_ROWS];
  fill_grid(&grid, across, up);
  for (int k = 0; k < length; k++) exact[k] = 1 + noise(k);
  multiply(&grid, exact, b);
  GmresResult result = {0};
  if (CHECK(factorise(&grid, fill, &pool, &error) &&
                gmres_create(&gmres, NULL, length, &pool, &error),
            "no factors")) {
    result = gmres_solve(&gmres, (LinearSystem){multiply, precondition, &grid}, b, 1e-5, 300, x);
    double worst = 0;
    for (int k = 0; k < length; k++) worst = larger(worst, fabs((double)(x[k] - exact[k])));
    CHECK(worst < 1e-3 && result.reduction <= 1e-5, "off by %g, at %g", worst, result.reduction);
  }
  pool_release(&pool);
  return result.iterations;
}

TEST(the_factors_are_exact_if_no_fill_is_dropped) {
  CHECK(solve_grid(400, 1, (Fill){0, 0}) == 1, "on a line");
  CHECK(solve_grid(8, 8, (Fill){64, 64}) == 1, "with all fill");
}

TEST(fill_saves_iterations_and_keeps_to_its_room) {
  const int none = solve_grid(20, 20, (Fill){0, 0}), some = solve_grid(20, 20, (Fill){2, 4}),
            cramped = solve_grid(20, 20, (Fill){9, 1});
  CHECK(1 < some && some < none && some < cramped, "%d, %d and %d", none, some, cramped);
}

TEST(no_row_has_two_columns_of_one_colour) {
  Grid grid = {0};
  int colour[MOST_ROWS] = {0};
  fill_grid(&grid, 17, 19);
  graph_colour(&grid.graph, NULL, colour);
  for (int row = 0; row < grid.graph.rows; row++) CHECK(colour[row] < 8, "too many colours");
  int clashes = 0;
  for (int row = 0; row < grid.graph.rows; row++)
    for (int a = grid.start[row]; a < grid.start[row + 1]; a++)
      for (int b = grid.start[row]; b < a; b++)
        clashes += colour[grid.column[a]] == colour[grid.column[b]];
  CHECK(clashes == 0, "%d clashes", clashes);
}
