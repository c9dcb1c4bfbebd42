#include "linear/block.h"

#include <string.h>

#include "base/vec.h"

/* A register of floats, and the narrowest there is. Neither need be aligned. */
typedef float Wide __attribute__((vector_size(sizeof(Vec)), aligned(sizeof(float)), may_alias));
typedef float Four __attribute__((vector_size(16), aligned(sizeof(float)), may_alias));
enum { WIDE = sizeof(Wide) / sizeof(float), TALL = 2, COLUMNS_AT_ONCE = 4 };

typedef struct {
  int size, inner; /* the rows and the columns of a */
  const float *a, *x;
  float *out;
  bool subtracts;
} Product;

/* Defines a function for a tile of the result, `high` values of a type by `broad` columns, which
 * stays in registers. */
#define DEFINE_TILE(name, Type)                                                                    \
  POINTWISE void name(Product p, int row, int high, int broad) {                                   \
    Type sum[COLUMNS_AT_ONCE][TALL] = {0};                                                         \
    for (int k = 0; k < p.inner; k++)                                                              \
      UNROLLED (c, broad)                                                                          \
        UNROLLED (r, high)                                                                         \
          sum[c][r] += ((const Type *)&p.a[k * p.size + row])[r] * p.x[c * p.size + k];            \
    UNROLLED (c, broad)                                                                            \
      UNROLLED (r, high) {                                                                         \
        __typeof__(Type) *out = &((__typeof__(Type) *)&p.out[c * p.size + row])[r];                \
        if (p.subtracts) sum[c][r] = *out - sum[c][r];                                             \
        *out = sum[c][r];                                                                          \
      }                                                                                            \
  }
DEFINE_TILE(wide_tile, Wide)
DEFINE_TILE(narrow_tile, Four)
DEFINE_TILE(single_tile, float)

POINTWISE void all_rows(Product p, int broad) {
  int row = 0;
  for (; row + TALL * WIDE <= p.size; row += TALL * WIDE) wide_tile(p, row, TALL, broad);
  for (; row + WIDE <= p.size; row += WIDE) wide_tile(p, row, 1, broad);
  for (; row + 4 <= p.size; row += 4) narrow_tile(p, row, 1, broad);
  for (; row < p.size; row++) single_tile(p, row, 1, broad);
}

POINTWISE void all_columns(Product p, int columns) {
  while (columns > 0) {
    const int broad = columns >= COLUMNS_AT_ONCE ? COLUMNS_AT_ONCE : 1;
    if (broad == 1)
      all_rows(p, 1);
    else
      all_rows(p, COLUMNS_AT_ONCE);
    p.x += broad * p.size;
    p.out += broad * p.size;
    columns -= broad;
  }
}

void block_multiply(int size, const float *a, const float *x, int columns, float *out) {
  all_columns((Product){size, size, a, x, out, .subtracts = false}, columns);
}

void block_subtract(int size, const float *a, const float *x, int columns, float *out) {
  all_columns((Product){size, size, a, x, out, .subtracts = true}, columns);
}

void block_multiply_in_place(int size, const float *a, float *x) {
  for (int c = 0; c < size; c += COLUMNS_AT_ONCE) {
    const int columns = size - c < COLUMNS_AT_ONCE ? size - c : COLUMNS_AT_ONCE;
    float copy[COLUMNS_AT_ONCE * MAX_BLOCK_SIZE];
    memcpy(copy, &x[c * size], sizeof(float) * columns * size);
    block_multiply(size, a, copy, columns, &x[c * size]);
  }
}

void block_combine(int size, const float *a, const float *factor, int columns, float *out) {
  all_rows((Product){size, columns, a, factor, out, .subtracts = false}, 1);
}

static void swap_lines(int size, float *a, float *b, int stride) {
  for (int k = 0; k < size && a != b; k++) {
    const float kept = a[k * stride];
    a[k * stride] = b[k * stride];
    b[k * stride] = kept;
  }
}

POINTWISE void subtract_multiple(int size, float *from, float factor, const float *column) {
  int row = 0;
  for (; row + WIDE <= size; row += WIDE)
    *(Wide *)&from[row] -= factor * *(const Wide *)&column[row];
  for (; row + 4 <= size; row += 4) *(Four *)&from[row] -= factor * *(const Four *)&column[row];
  for (; row < size; row++) from[row] -= factor * column[row];
}

/* Gauss-Jordan elimination, by columns. */
bool block_invert(int size, float *a) {
  int pivot[MAX_BLOCK_SIZE];
  for (int k = 0; k < size; k++) {
    pivot[k] = k;
    float factor[MAX_BLOCK_SIZE], largest = 0;
    for (int c = k; c < size; c++)
      if (fabsf(a[c * size + k]) > largest) {
        largest = fabsf(a[c * size + k]);
        pivot[k] = c;
      }
    float *own = &a[k * size];
    swap_lines(size, own, &a[pivot[k] * size], 1);
    const float inverse = 1 / own[k];
    if (!isfinite(inverse)) return false;
    for (int c = 0; c < size; c++) {
      factor[c] = a[c * size + k];
      a[c * size + k] = 0;
    }
    own[k] = 1;
    for (int r = 0; r < size; r++) own[r] *= inverse;
    for (int c = 0; c < size; c++)
      if (c != k) subtract_multiple(size, &a[c * size], factor[c], own);
  }
  for (int k = size; k > 0; k--) swap_lines(size, &a[k - 1], &a[pivot[k - 1]], size);
  return true;
}

void flush_tiny(float *values, int count) {
  const float tiny = 1e-15F;
  for (int k = 0; k < count; k++) values[k] = fabsf(values[k]) < tiny ? 0 : values[k];
}
