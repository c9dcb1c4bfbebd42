/* Sums that carry their rounding error, and so have about 32 digits. Rounded to a double at the
 * end, they do not tell in which order the terms came, or on which ranks, unless the terms cancel
 * to rounding level. */
#pragma once

#include "base/ranks.h"
#include "base/vec.h"

typedef struct {
  Vec high, low;
} Sum;

/* Knuth's two-sum. */
POINTWISE void sum_add(Sum *sum, Vec term) {
  const Vec high = sum->high + term, taken = high - sum->high;
  sum->low += (sum->high - (high - taken)) + (term - taken);
  sum->high = high;
}

enum { MOST_SUMS = 8 };

/* The totals over all lanes and ranks, of up to MOST_SUMS sums. Collective. */
void sums_total(Ranks *ranks, const Sum *sums, int count, double *totals);

/* Over all lanes and ranks of `count` partial results that lie `stride` Vecs apart. The maximum
 * passes over a NaN. Collective. */
double reduce_sum(Ranks *ranks, const Vec *partial, int count, int stride);
double reduce_max(Ranks *ranks, const Vec *partial, int count, int stride);

/* The same for `sums` partial results, up to MOST_SUMS, that lie side by side. */
void reduce_sums(Ranks *ranks, const Vec *partial, int count, int stride, int sums, double *totals);
