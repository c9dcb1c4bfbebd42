/* Sums that carry their rounding error, and so have about 32 digits. Rounded to a double at the
 * end, they do not tell in which order the terms came, or on which ranks, unless the terms cancel
 * to rounding level. Even then they do not tell the vector width: on each, the cells are added in
 * the same MOST_LANES running sums. */
#pragma once

#include "base/ranks.h"
#include "base/vec.h"

enum { SUM_PARTS = MOST_LANES / LANES };

typedef struct {
  Vec high[SUM_PARTS], low[SUM_PARTS];
} Sum;

/* Adds the terms of a batch, by Knuth's two-sum. */
POINTWISE void sum_add(Sum *sum, unsigned batch, Vec term) {
  const unsigned part = batch % SUM_PARTS;
  const Vec before = sum->high[part], high = before + term, taken = high - before;
  sum->low[part] += (before - (high - taken)) + (term - taken);
  sum->high[part] = high;
}

enum { MOST_SUMS = 10 };

/* The totals over all lanes and ranks, of up to MOST_SUMS sums. Collective. */
void sums_total(Ranks *ranks, const Sum *sums, int count, double *totals);

/* Over all lanes and ranks of `count` partial results that lie `stride` Vecs apart. The maximum
 * passes over a NaN. Collective. */
double reduce_sum(Ranks *ranks, const Vec *partial, int count, int stride);
double reduce_max(Ranks *ranks, const Vec *partial, int count, int stride);

/* The same for `sums` partial results, up to MOST_SUMS, that lie side by side. */
void reduce_sums(Ranks *ranks, const Vec *partial, int count, int stride, int sums, double *totals);
