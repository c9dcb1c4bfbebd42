#include "base/sum.h"

#include <assert.h>
#include <mpi.h>
#include <stddef.h>

#include "base/parallel.h"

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
  const double since = MPI_Wtime();
  MPI_Allreduce(MPI_IN_PLACE, pairs, count, MPI_C_DOUBLE_COMPLEX, join, MPI_COMM_WORLD);
  ranks->traffic.seconds += MPI_Wtime() - since;
  MPI_Op_free(&join);
  ranks->traffic.reductions++;
}

static void join_lanes(Pair *pair, const Sum *sum) {
  for (int part = 0; part < SUM_PARTS; part++)
    for (int lane = 0; lane < LANES; lane++)
      *pair = joined(*pair, (Pair){sum->high[part][lane], sum->low[part][lane]});
}

static void round_pairs(Ranks *ranks, Pair *pairs, int count, double *totals) {
  if (ranks) join_ranks(ranks, pairs, count);
  for (int k = 0; k < count; k++) totals[k] = pairs[k].high + pairs[k].low;
}

void sums_total(Ranks *ranks, const Sum *sums, int count, double *totals) {
  assert(count <= MOST_SUMS);
  Pair pairs[MOST_SUMS] = {0};
  for (int k = 0; k < count; k++) join_lanes(&pairs[k], &sums[k]);
  round_pairs(ranks, pairs, count, totals);
}

/* Threads reduce the partial results in blocks, whose bounds depend on their count alone. */
enum { MOST_BLOCKS = 256, LEAST_BLOCK = 256 };

typedef struct {
  const Vec *partial;
  int count, stride, sums;
  int length, blocks;
  Pair (*result)[MOST_SUMS]; /* by block */
} Reduction;

static void reduce_blocks(Sweep *sweep, Reduction *reduction) {
  const int widest_batches = (reduction->count + SUM_PARTS - 1) / SUM_PARTS;
  reduction->length = SUM_PARTS * (LEAST_BLOCK + widest_batches / MOST_BLOCKS);
  reduction->blocks = (reduction->count + reduction->length - 1) / reduction->length;
  PARALLEL(reduction->blocks, {sweep, reduction, reduction->length * reduction->sums});
}

static ptrdiff_t block_start(const Reduction *reduction, int block) {
  return block < reduction->blocks ? (ptrdiff_t)block * reduction->length : reduction->count;
}

static void sum_blocks(const void *arguments, int begin, int end) {
  const Reduction *reduction = arguments;
  for (int block = begin; block < end; block++)
    for (int s = 0; s < reduction->sums; s++) {
      Sum sum = {0};
      for (ptrdiff_t k = block_start(reduction, block); k < block_start(reduction, block + 1); k++)
        sum_add(&sum, k, reduction->partial[k * reduction->stride + s]);
      reduction->result[block][s] = (Pair){0};
      join_lanes(&reduction->result[block][s], &sum);
    }
}

void reduce_sums(Ranks *ranks, const Vec *partial, int count, int stride, int sums,
                 double *totals) {
  assert(sums <= MOST_SUMS);
  Pair result[MOST_BLOCKS][MOST_SUMS], pairs[MOST_SUMS] = {0};
  Reduction reduction = {
      .partial = partial, .count = count, .stride = stride, .sums = sums, .result = result};
  reduce_blocks(sum_blocks, &reduction);
  for (int block = 0; block < reduction.blocks; block++)
    for (int s = 0; s < sums; s++) pairs[s] = joined(pairs[s], result[block][s]);
  round_pairs(ranks, pairs, sums, totals);
}

double reduce_sum(Ranks *ranks, const Vec *partial, int count, int stride) {
  double total = 0;
  reduce_sums(ranks, partial, count, stride, 1, &total);
  return total;
}

static void max_blocks(const void *arguments, int begin, int end) {
  const Reduction *reduction = arguments;
  for (int block = begin; block < end; block++) {
    Vec largest = vec_of(-HUGE_VAL);
    for (ptrdiff_t k = block_start(reduction, block); k < block_start(reduction, block + 1); k++)
      largest = vec_max(reduction->partial[k * reduction->stride], largest);
    reduction->result[block][0].high = lanes_max(largest);
  }
}

double reduce_max(Ranks *ranks, const Vec *partial, int count, int stride) {
  Pair result[MOST_BLOCKS][MOST_SUMS];
  Reduction reduction = {
      .partial = partial, .count = count, .stride = stride, .sums = 1, .result = result};
  reduce_blocks(max_blocks, &reduction);
  double largest = -HUGE_VAL;
  for (int block = 0; block < reduction.blocks; block++)
    largest = fmax(largest, result[block][0].high);
  return ranks_largest(ranks, largest);
}
