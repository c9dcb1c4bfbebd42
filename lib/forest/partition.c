/* p4est partitions quadrilaterals and finds their ghosts. It knows nothing of intervals, which are
 * few enough for each rank to look at the leaves of all. */
#include "forest/partition.h"

#include <p4est_extended.h>

#include "forest/trees.h"

static int weight_of(p4est_t *forest, p4est_topidx_t root, p4est_quadrant_t *quadrant) {
  const p4est_tree_t *tree = p4est_tree_array_index(forest->trees, root);
  const int *const *weight = forest->user_pointer;
  return (*weight)[tree->quadrants_offset + (quadrant - (p4est_quadrant_t *)tree->quadrants.array)];
}

static void list_own(p4est_t *forest, Leaf *leaf) {
  for (int root = forest->first_local_tree; root <= forest->last_local_tree; root++) {
    sc_array_t *quadrants = &p4est_tree_array_index(forest->trees, root)->quadrants;
    for (size_t k = 0; k < quadrants->elem_count; k++)
      *leaf++ = leaf_of_quadrant(root, p4est_quadrant_array_index(quadrants, k));
  }
}

static bool list_vicinity(p4est_t *forest, p4est_ghost_t *layer, Vicinity *vicinity, Pool *pool,
                          Error *error) {
  const int own = forest->local_num_quadrants, count = own + (int)layer->ghosts.elem_count;
  const int begin = layer->proc_offsets[forest->mpirank];
  *vicinity = (Vicinity){POOL_TAKE(pool, Leaf, count), POOL_TAKE(pool, int, count), count, begin,
                         begin + own};
  if (!pool_check(pool, error)) return false;
  list_own(forest, &vicinity->leaf[begin]);
  for (int rank = 0; rank < forest->mpisize; rank++)
    for (int g = layer->proc_offsets[rank]; g < layer->proc_offsets[rank + 1]; g++) {
      const p4est_quadrant_t *ghost = p4est_quadrant_array_index(&layer->ghosts, g);
      const int k = g < begin ? g : g + own;
      vicinity->leaf[k] = leaf_of_quadrant(ghost->p.piggy3.which_tree, ghost);
      vicinity->whole[k] = (int)forest->global_first_quadrant[rank] + ghost->p.piggy3.local_num;
    }
  return true;
}

static bool partition_trees(Leaves leaves, const int *weight, int *first, Vicinity *vicinity,
                            Pool *pool, Error *error) {
  p4est_t *forest = trees_create(leaves, error);
  if (!forest) return false;
  forest->user_pointer = &weight;
  p4est_partition_ext(forest, true, weight ? weight_of : NULL);
  for (int r = 0; r <= leaves.ranks->count; r++) first[r] = (int)forest->global_first_quadrant[r];
  p4est_ghost_t *layer = p4est_ghost_new(forest, P4EST_CONNECT_FACE);
  const bool listed = list_vicinity(forest, layer, vicinity, pool, error);
  p4est_ghost_destroy(layer);
  trees_destroy(forest);
  return listed;
}

static bool are_siblings(Leaf a, Leaf b) {
  return a.level > 0 && same_leaf(leaf_parent(a), leaf_parent(b));
}

static void cut_line(const Leaf *leaf, const int *weight, int count, int ranks, int *first) {
  double total = 0, before = 0;
  for (int k = 0; k < count; k++) total += weight[k];
  for (int r = 1, k = 0; r < ranks; r++) {
    while (k < count && before < total * r / ranks) before += weight[k++];
    first[r] = k - (k > 0 && k < count && are_siblings(leaf[k - 1], leaf[k]));
  }
  first[ranks] = count;
}

static bool partition_line(Leaves leaves, const int *weight, int *first, Vicinity *vicinity,
                           Pool *pool, Error *error) {
  Ranks *ranks = leaves.ranks;
  const int count = leaves.first[ranks->count];
  Leaf *all = POOL_TAKE(pool, Leaf, count);
  int *whole = POOL_TAKE(pool, int, count), *weights = POOL_TAKE(pool, int, count);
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
  *vicinity = (Vicinity){all, whole, count, first[ranks->index], first[ranks->index + 1]};
  return true;
}

bool partition(Leaves *leaves, const int *weight, Vicinity *vicinity, Pool *pool, Error *error) {
  int *first = POOL_TAKE(pool, int, leaves->ranks->count + 1);
  if (!pool_check(pool, error) || !(leaves->roots->dim == 1 ? partition_line : partition_trees)(
                                      *leaves, weight, first, vicinity, pool, error))
    return false;
  leaves->first = first;
  leaves->leaf = &vicinity->leaf[vicinity->begin];
  leaves->count = vicinity->end - vicinity->begin;
  return true;
}
