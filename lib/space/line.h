/* Operators along one line of nodes, in the even-odd decomposition. The nodes are symmetric, so the
 * sums and the differences of opposite values each need a matrix of half the size. That takes half
 * the multiplications, and gives mirror-image data the mirror-image result, to the bit. */
#pragma once

#include "base/vec.h"
#include "space/basis.h"

/* Values at the n nodes of a line, or at its two ends. */
typedef struct {
  Vec sum[MAX_HALF], difference[MAX_HALF]; /* low ± high; a middle node's sum is its value */
} Folded;

/* The nodes lie `step` apart. */
POINTWISE Folded fold(int n, const Vec *first, int step) {
  Folded line = {0};
  UNROLLED (k, n / 2) {
    const Vec low = first[k * step], high = first[(n - 1 - k) * step];
    line.sum[k] = low + high;
    line.difference[k] = low - high;
  }
  if (n % 2) line.sum[n / 2] = first[n / 2 * step];
  return line;
}

POINTWISE Vec weighted_sum(int count, const double *weight, const Vec *values) {
  Vec sum = weight[0] * values[0];
  UNROLLED (k, count - 1) sum += weight[k + 1] * values[k + 1];
  return sum;
}

POINTWISE Vec even_part(int n, const FoldedRow *row, const Folded *line) {
  return weighted_sum((n + 1) / 2, row->even, line->sum);
}

POINTWISE Vec odd_part(int n, const FoldedRow *row, const Folded *line) {
  return weighted_sum(n / 2, row->odd, line->difference);
}

/* The polynomial's values at the ends -1 and +1. */
POINTWISE void line_traces(int n, const Basis *basis, const Folded *line, Vec end[2]) {
  const Vec even = even_part(n, &basis->trace, line), odd = odd_part(n, &basis->trace, line);
  end[0] = even + odd;
  end[1] = even - odd;
}

/* A derivative at the nodes. `end` holds the values at the ends, or is NULL if it takes none. */
POINTWISE void line_derivative(int n, const Derivative *derivative, const Folded *line,
                               const Vec *end, Vec slope[MAX_N]) {
  const Folded ends = end ? fold(2, end, 1) : (Folded){0};
  UNROLLED (i, (n + 1) / 2) {
    Vec odd = odd_part(n, &derivative->of_nodes[i], line);
    if (end) odd += odd_part(2, &derivative->of_ends[i], &ends);
    slope[i] = odd;
    if (i == n - 1 - i) continue;
    Vec even = even_part(n, &derivative->of_nodes[i], line);
    if (end) even += even_part(2, &derivative->of_ends[i], &ends);
    slope[i] = odd + even;
    slope[n - 1 - i] = odd - even;
  }
}
