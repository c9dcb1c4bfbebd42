#include "forest/trees.h"

#include <p4est_io.h>

/* p4est numbers sides and corners as mesh.h does. Its trees need no corners to find faces. */
static p4est_connectivity_t *connect_trees(const Mesh *roots) {
  const int count = roots->cell_count;
  p4est_connectivity_t *links = p4est_connectivity_new(0, count, 0, 0);
  for (int slot = 0; slot < P4EST_FACES * count; slot++) {
    links->tree_to_tree[slot] = slot / P4EST_FACES;
    links->tree_to_face[slot] = (int8_t)(slot % P4EST_FACES);
  }
  for (int f = 0; f < roots->face_count; f++) {
    const Face *face = &roots->face[f];
    for (int role = MINUS; role <= PLUS && face->boundary == NONE; role++) {
      const int other = role == MINUS ? PLUS : MINUS;
      const int slot = P4EST_FACES * face->cell[role] + face->side[role];
      links->tree_to_tree[slot] = face->cell[other];
      links->tree_to_face[slot] = (int8_t)(face->side[other] + (face->flipped ? P4EST_FACES : 0));
    }
  }
  return links;
}

static sc_array_t *list_quadrants(Leaves leaves) {
  sc_array_t *quadrants =
      sc_array_new_count(sizeof(p4est_qcoord_t), (size_t)(P4EST_DIM + 1) * leaves.count);
  p4est_qcoord_t *next = (p4est_qcoord_t *)quadrants->array;
  for (int k = 0; k < leaves.count; k++) {
    const Leaf leaf = leaves.leaf[k];
    for (int d = 0; d < P4EST_DIM; d++) *next++ = leaf.position[d] * P4EST_QUADRANT_LEN(leaf.level);
    *next++ = leaf.level;
  }
  return quadrants;
}

Leaf leaf_of_quadrant(int root, const p4est_quadrant_t *quadrant) {
  const int level = (unsigned char)quadrant->level, finer = P4EST_MAXLEVEL - level;
  return (Leaf){root, level, {quadrant->x >> finer, quadrant->y >> finer}};
}

p4est_t *trees_create(Leaves leaves, Error *error) {
  const int trees = leaves.roots->cell_count, ranks = leaves.ranks->count;
  Pool pool = {0};
  double *in_tree = POOL_TAKE(&pool, double, trees);
  p4est_gloidx_t *of_tree = POOL_TAKE(&pool, p4est_gloidx_t, trees + 1),
                 *of_rank = POOL_TAKE(&pool, p4est_gloidx_t, ranks + 1);
  p4est_t *forest = NULL;
  if (ranks_agree(leaves.ranks, pool_check(&pool, error), error)) {
    for (int k = 0; k < leaves.count; k++) in_tree[leaves.leaf[k].root]++;
    ranks_add(leaves.ranks, in_tree, trees);
    for (int t = 0; t < trees; t++) of_tree[t + 1] = of_tree[t] + (p4est_gloidx_t)in_tree[t];
    for (int r = 0; r <= ranks; r++) of_rank[r] = leaves.first[r];
    sc_set_log_defaults(stderr, NULL, SC_LP_SILENT);
    sc_array_t *quadrants = list_quadrants(leaves);
    forest = p4est_inflate(sc_MPI_COMM_WORLD, connect_trees(leaves.roots), of_rank, of_tree,
                           quadrants, NULL, NULL);
    sc_array_destroy(quadrants);
  }
  pool_release(&pool);
  return forest;
}

void trees_destroy(p4est_t *forest) {
  p4est_connectivity_t *links = forest->connectivity;
  p4est_destroy(forest);
  p4est_connectivity_destroy(links);
}
