/* Dense blocks, incomplete factorisations, multigrid and GMRES, on systems whose solutions are
 * known. */
#include <string.h>

#include "check.h"
#include "linear/block.h"
#include "linear/colours.h"
#include "linear/multigrid.h"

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

/* Convection and diffusion on a lattice, of three coupled unknowns. */
enum { SIZE = 3, MOST_ROWS = 4096, MOST_ENTRIES = 5 * MOST_ROWS, LONGEST = SIZE * MOST_ROWS };

typedef struct {
  Graph graph;
  Matrix matrix;
  int start[MOST_ROWS + 1], column[MOST_ENTRIES];
  float blocks[MOST_ENTRIES][SIZE * SIZE];
  Point centre[MOST_ROWS];
  Ilu ilu;
  Multigrid multigrid;
} Lattice;

static Lattice lattice;
static const float NO_SHIFT[MOST_ROWS];

static void add_entry(int row, int column, float diagonal, float coupling) {
  const int entry = lattice.start[row + 1]++;
  lattice.column[entry] = column;
  for (int k = 0; k < SIZE * SIZE; k++)
    lattice.blocks[entry][k] = k % (SIZE + 1) == 0 ? diagonal : coupling * noise(9 * entry + k);
}

static void fill_lattice(int across, int up, float wind, float coupling) {
  lattice.graph =
      (Graph){across * up, across * up, across * up, lattice.start, lattice.column, .rounds = 0};
  lattice.matrix = (Matrix){&lattice.graph, SIZE, lattice.blocks[0]};
  for (int row = 0; row < across * up; row++) {
    const int x = row % across, y = row / across;
    lattice.centre[row] = (Point){{x, y}};
    lattice.start[row + 1] = lattice.start[row];
    add_entry(row, row, 4 + wind + 5 * coupling, coupling);
    if (x > 0) add_entry(row, row - 1, -1 - wind, coupling);
    if (x < across - 1) add_entry(row, row + 1, -1, coupling);
    if (y > 0) add_entry(row, row - across, -1, coupling);
    if (y < up - 1) add_entry(row, row + across, -1, coupling);
  }
}

static bool multiply(void *context, const float *x, float *out) {
  (void)context;
  for (int k = 0; k < SIZE * lattice.graph.rows; k++) {
    out[k] = 0;
    for (int e = lattice.start[k / SIZE]; e < lattice.start[k / SIZE + 1]; e++)
      for (int c = 0; c < SIZE; c++)
        out[k] += lattice.blocks[e][c * SIZE + k % SIZE] * x[lattice.column[e] * SIZE + c];
  }
  return true;
}

static void by_factors(void *context, const float *b, float *x) {
  (void)context;
  ilu_correct(&lattice.ilu, b, memset(x, 0, sizeof(float) * SIZE * lattice.graph.rows));
}

static void by_multigrid(void *context, const float *b, float *x) {
  multigrid_cycle(&lattice.multigrid, (LinearSystem){.apply = multiply, .context = context}, b, x);
}

static bool factorise(int fill_level, Pool *pool) {
  Error error = {0};
  return ilu_create(&lattice.ilu, &lattice.matrix, fill_level, pool, &error) &&
         ilu_factorise(&lattice.ilu, NO_SHIFT);
}

static bool make_multigrid(Pool *pool) {
  Error error = {0};
  Multigrid *multigrid = &lattice.multigrid;
  if (!multigrid_create(multigrid, &lattice.matrix, lattice.centre, 2, (BlockShape){SIZE, 1, 1},
                        pool, &error))
    return false;
  for (int row = 0; row < lattice.graph.rows; row++) {
    multigrid->grid->nodes.weight[row] = multigrid->grid->nodes.smooth[row] = 1;
    multigrid->grid->shift[row] = 0;
  }
  multigrid_coarsen(multigrid);
  return multigrid_factorise(multigrid);
}

enum { MULTIGRID = -1 }; /* in place of a level of fill */

/* Returns the iterations. */
static int solve_lattice(int fill_level) {
  static float exact[LONGEST], b[LONGEST], x[LONGEST];
  Pool pool = {0};
  Error error = {0};
  Gmres gmres;
  const int length = SIZE * lattice.graph.rows;
  for (int k = 0; k < length; k++) exact[k] = 1 + noise(k);
  multiply(NULL, exact, b);
  GmresResult result = {0};
  if (CHECK((fill_level == MULTIGRID ? make_multigrid(&pool) : factorise(fill_level, &pool)) &&
                gmres_create(&gmres, NULL, length, &pool, &error),
            "no factors")) {
    const LinearSystem system = {multiply, fill_level == MULTIGRID ? by_multigrid : by_factors,
                                 NULL};
    result = gmres_solve(&gmres, system, b, 1e-6, 300, x);
    double worst = 0;
    for (int k = 0; k < length; k++) worst = larger(worst, fabs((double)(x[k] - exact[k])));
    CHECK(worst < 2e-3 && result.reduction <= 1e-6, "off by %g, at %g", worst, result.reduction);
  }
  pool_release(&pool);
  return result.iterations;
}

TEST(the_factors_are_exact_if_no_fill_is_dropped) {
  fill_lattice(400, 1, 1, 0.02F);
  CHECK(solve_lattice(0) == 1, "on a line");
  fill_lattice(8, 8, 1, 0.02F);
  CHECK(solve_lattice(64) == 1, "with all fill");
}

TEST(fill_saves_iterations) {
  fill_lattice(20, 20, 1, 0.02F);
  const int none = solve_lattice(0), some = solve_lattice(2);
  CHECK(1 < some && some < none, "%d and %d", none, some);
}

TEST(multigrid_saves_iterations_on_a_fine_lattice) {
  fill_lattice(64, 64, 0, 0);
  const int alone = solve_lattice(2), with_grids = solve_lattice(MULTIGRID);
  CHECK(lattice.multigrid.count == 5, "%d grids", lattice.multigrid.count);
  CHECK(with_grids < 0.6 * alone, "%d against %d", with_grids, alone);
}

static double inner_product(const float *a, const float *b) {
  double sum = 0;
  for (int k = 0; k < SIZE * lattice.graph.rows; k++) sum += (double)a[k] * (double)b[k];
  return sum;
}

/* y·(A x) = (Aᵀ y)·x, for the matrix and for the inverse of its incomplete factors. */
TEST(a_matrix_and_its_factors_can_be_transposed) {
  static float vector[2][LONGEST], image[LONGEST], none[LONGEST];
  Pool pool = {0};
  double of_matrix[2], of_factors[2];
  fill_lattice(9, 7, 3, 0.2F);
  for (int k = 0; k < 2 * LONGEST; k++) vector[k % 2][k / 2] = noise(k);
  for (int turn = 0; turn < 2; turn++) {
    matrix_residual(&lattice.matrix, NO_SHIFT, none, vector[turn], image);
    of_matrix[turn] = inner_product(vector[1 - turn], image);
    CHECK(factorise(0, &pool), "no factors");
    by_factors(NULL, vector[turn], image);
    of_factors[turn] = inner_product(vector[1 - turn], image);
    matrix_transpose(&lattice.matrix);
  }
  CHECK(fabs(of_matrix[0] / of_matrix[1] - 1) < 1e-4, "%g and %g", of_matrix[0], of_matrix[1]);
  CHECK(fabs(of_factors[0] / of_factors[1] - 1) < 1e-4, "%g and %g", of_factors[0], of_factors[1]);
  pool_release(&pool);
}

TEST(no_row_has_two_columns_of_one_colour) {
  static int colour[MOST_ROWS];
  Error error = {0};
  fill_lattice(17, 19, 0, 0);
  REQUIRE(graph_colour(&lattice.graph, colour, &error), "%s", error.message);
  for (int row = 0; row < lattice.graph.rows; row++) CHECK(colour[row] < 8, "too many colours");
  int clashes = 0;
  for (int row = 0; row < lattice.graph.rows; row++)
    for (int a = lattice.start[row]; a < lattice.start[row + 1]; a++)
      for (int b = lattice.start[row]; b < a; b++)
        clashes += colour[lattice.column[a]] == colour[lattice.column[b]];
  CHECK(clashes == 0, "%d clashes", clashes);
}
