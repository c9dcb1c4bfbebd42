#include "base/sum.h"

#include <assert.h>
#include <mpi.h>
#include <stddef.h>

/* One lane of a Sum, laid out as MPI's complex number. */
typedef struct {
  double high, low;
} Pair;

/* The same to the bit whichever comes first, so all ranks get the same total. */
static Pair joined(Pair a, Pair b) {
  const double high = a.high + b.high, taken = high - a.high;
  return (Pair){high, (a.low + b.low) + ((a.high - (high - taken)) + (b.high - taken))};
}

// NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the signature
static void join_pairs(void *from, void *into, int *count, MPI_Datatype *type) {
  (void)type;
  for (int k = 0; k < *count; k++) ((Pair *)into)[k] = joined(((Pair *)into)[k], ((Pair *)from)[k]);
}

static void join_ranks(Ranks *ranks, Pair *pairs, int count) {
  MPI_Op join = MPI_OP_NULL;
  MPI_Op_create(join_pairs, true, &join);
  MPI_Allreduce(MPI_IN_PLACE, pairs, count, MPI_C_DOUBLE_COMPLEX, join, MPI_COMM_WORLD);
  MPI_Op_free(&join);
  ranks->traffic.reductions++;
}

void sums_total(Ranks *ranks, const Sum *sums, int count, double *totals) {
  assert(count <= MOST_SUMS);
  Pair pairs[MOST_SUMS] = {0};
  for (int k = 0; k < count; k++)
    for (int lane = 0; lane < LANES; lane++)
      pairs[k] = joined(pairs[k], (Pair){sums[k].high[lane], sums[k].low[lane]});
  if (ranks) join_ranks(ranks, pairs, count);
  for (int k = 0; k < count; k++) totals[k] = pairs[k].high + pairs[k].low;
}

double reduce_sum(Ranks *ranks, const Vec *partial, int count, int stride) {
  Sum sum = {0};
  for (ptrdiff_t k = 0; k < count; k++) sum_add(&sum, partial[k * stride]);
  double total = 0;
  sums_total(ranks, &sum, 1, &total);
  return total;
}

double reduce_max(Ranks *ranks, const Vec *partial, int count, int stride) {
  Vec largest = vec_of(-HUGE_VAL);
  for (ptrdiff_t k = 0; k < count; k++) largest = vec_max(largest, partial[k * stride]);
  return ranks_largest(ranks, lanes_max(largest));
}
