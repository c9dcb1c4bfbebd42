#include "linear/matrix.h"

#include "base/parallel.h"
#include "linear/block.h"

bool matrix_create(Matrix *matrix, const Graph *graph, int largest_size, Pool *pool, Error *error) {
  const size_t floats = (size_t)graph_entries(graph) * largest_size * largest_size;
  *matrix = (Matrix){graph, largest_size, POOL_RESERVE(pool, float, floats)};
  return pool_check(pool, error);
}

void matrix_share(const Matrix *matrix) {
  const Graph *graph = matrix->graph;
  for (size_t round = 0; round < (size_t)graph->rounds; round++)
    halo_move(&graph->halo, matrix->blocks, sizeof(float) * matrix->size * matrix->size,
              &graph->sent[round * graph->halo.items], &graph->arrives[round * graph->halo.items]);
}

typedef struct {
  const Matrix *matrix;
  const float *shift, *b, *x;
  float *out;
} Product;

static void subtract_rows(const void *arguments, int begin, int end) {
  const Product *product = arguments;
  const Graph *graph = product->matrix->graph;
  const size_t size = product->matrix->size;
  for (int row = begin; row < end; row++) {
    float *out = &product->out[row * size];
    for (size_t k = row * size; k < (row + 1) * size; k++)
      product->out[k] = product->b[k] - product->shift[row] * product->x[k];
    for (int e = graph->start[row]; e < graph->start[row + 1]; e++)
      block_subtract((int)size, matrix_block(product->matrix, e),
                     &product->x[graph->column[e] * size], 1, out);
  }
}

static void subtract(Product product) {
  const Matrix *matrix = product.matrix;
  PARALLEL(matrix->graph->rows, (Task){subtract_rows, &product, block_row_work(matrix->size)});
}

void matrix_residual(const Matrix *matrix, const float *shift, const float *b, float *x,
                     float *out) {
  halo_update(&matrix->graph->halo, x, matrix->size * sizeof(float));
  subtract((Product){matrix, shift, b, x, out});
}

void matrix_transpose(const Matrix *matrix) {
  const Graph *graph = matrix->graph;
  const int size = matrix->size;
  for (int row = 0; row < graph->with_ghosts; row++)
    for (int e = graph->start[row]; e < graph->start[row + 1]; e++) {
      if (graph->column[e] > row) continue;
      float *a = matrix_block(matrix, e),
            *b = matrix_block(matrix, graph_entry(graph, graph->column[e], row));
      for (int c = 0; c < size; c++)
        for (int r = 0; r < (a == b ? c : size); r++) {
          const float kept = a[c * size + r];
          a[c * size + r] = b[r * size + c];
          b[r * size + c] = kept;
        }
    }
}
