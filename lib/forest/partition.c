#include "forest/partition.h"

#include <p4est_extended.h>

#include "forest/leaves.h"
#include "forest/trees.h"

static int weight_of(p4est_t *forest, p4est_topidx_t root, p4est_quadrant_t *quadrant) {
  const p4est_tree_t *tree = p4est_tree_array_index(forest->trees, root);
  const int *const *weight = forest->user_pointer;
  return (*weight)[tree->quadrants_offset + (quadrant - (p4est_quadrant_t *)tree->quadrants.array)];
}

/* p4est keeps quadrilaterals' families together, but knows nothing of intervals'. */
static int outside_family(const Mesh *whole, int cut) {
  return whole->dim == 1 && cut > 0 && mesh_starts_family(whole, cut - 1) ? cut - 1 : cut;
}

bool partition_by_weight(const Mesh *whole, Ranks *ranks, const int *held, const int *weight,
                         int *first, Error *error) {
  Trees trees;
  const bool created = trees_create(&trees, whole, ranks, held, error);
  if (created) {
    trees.forest->user_pointer = &weight;
    p4est_partition_ext(trees.forest, true, weight ? weight_of : NULL);
    for (int r = 0; r <= ranks->count; r++)
      first[r] = outside_family(whole, (int)trees.forest->global_first_quadrant[r]);
  }
  trees_destroy(&trees);
  return created;
}

Mesh *partition_evenly(Mesh *whole, Ranks *ranks, Error *error) {
  if (!ranks) return whole;
  Pool scratch = {0};
  int *first = POOL_TAKE(&scratch, int, ranks->count + 1);
  for (int r = 0; first && r <= ranks->count; r++)
    first[r] = (int)((long)whole->cell_count * r / ranks->count);
  Mesh *mesh = NULL;
  if (pool_check(&scratch, error) && partition_by_weight(whole, ranks, first, NULL, first, error))
    mesh = piece_cut(whole, ranks, first, error);
  else
    mesh_destroy(whole);
  pool_release(&scratch);
  return mesh;
}
