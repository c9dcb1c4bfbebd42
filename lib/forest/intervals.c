/* Intervals are few enough for each rank to look at the leaves of all. */
#include "forest/trees.h"

static bool are_siblings(Leaf a, Leaf b) {
  return a.level > 0 && same_leaf(leaf_parent(a), leaf_parent(b));
}

static void cut_line(const Leaf *leaf, const int *weight, int count, int ranks,
                     GlobalIndex *first) {
  double total = 0, before = 0;
  for (int k = 0; k < count; k++) total += weight[k];
  for (int r = 1, k = 0; r < ranks; r++) {
    while (k < count && before < total * r / ranks) before += weight[k++];
    first[r] = k - (k > 0 && k < count && are_siblings(leaf[k - 1], leaf[k]));
  }
  first[ranks] = count;
}

static bool partition_line(Leaves leaves, const int *weight, GlobalIndex *first, Vicinity *vicinity,
                           Pool *pool, Error *error) {
  Ranks *ranks = leaves.ranks;
  const int count = (int)leaves.first[ranks->count];
  Leaf *all = POOL_TAKE(pool, Leaf, count);
  GlobalIndex *whole = POOL_TAKE(pool, GlobalIndex, count);
  int *weights = POOL_TAKE(pool, int, count);
  if (!pool_check(pool, error)) return false;
  for (int k = 0; k < leaves.count; k++) {
    all[leaves_first(leaves) + k] = leaves.leaf[k];
    weights[leaves_first(leaves) + k] = weight ? weight[k] : 1;
  }
  if (!ranks_share(ranks, leaves.first, all, sizeof *all, error) ||
      !ranks_share(ranks, leaves.first, weights, sizeof *weights, error))
    return false;
  cut_line(all, weights, count, ranks->count, first);
  for (int k = 0; k < count; k++) whole[k] = k;
  *vicinity = (Vicinity){.leaf = all,
                         .whole = whole,
                         .count = count,
                         .begin = (int)first[ranks->index],
                         .end = (int)first[ranks->index + 1]};
  return true;
}

const Trees INTERVALS = {leaves_change, partition_line};
