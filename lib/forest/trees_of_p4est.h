/* The ranks' leaves as a forest of p4est's, and its changes. It is written in p4est's names, and
 * after p4est_to_p8est.h it serves octrees; see quadtrees.c and octrees.c. */
#pragma once

#include "forest/trees.h"

/* The corner of the higher of a face's two sides that meets the first corner of the lower. */
static int orientation_for_p4est(const Face *face) {
  const int lower = face->side[MINUS] <= face->side[PLUS] ? MINUS : PLUS;
  return oriented_index(orientation_from(face, lower), 2, 0);
}

/* The trees need no edges or corners to find faces. */
static p4est_connectivity_t *connect_trees(const Mesh *roots) {
  const int count = roots->cell_count;

#ifdef P4_TO_P8
  p4est_connectivity_t *links = p8est_connectivity_new(0, count, 0, 0, 0, 0);
#else
  p4est_connectivity_t *links = p4est_connectivity_new(0, count, 0, 0);
#endif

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
      links->tree_to_face[slot] =
          (int8_t)(face->side[other] + P4EST_FACES * orientation_for_p4est(face));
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

static Leaf leaf_of_quadrant(int root, const p4est_quadrant_t *quadrant) {
  const int level = (unsigned char)quadrant->level, finer = P4EST_MAXLEVEL - level;
  Leaf leaf = {root, level, {quadrant->x >> finer, quadrant->y >> finer}};
#ifdef P4_TO_P8
  leaf.position[2] = quadrant->z >> finer;
#endif
  return leaf;
}

/* Collective; all ranks agree on an error. */
static p4est_t *trees_create(Leaves leaves, Error *error) {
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

static void trees_destroy(p4est_t *forest) {
  p4est_connectivity_t *links = forest->connectivity;
  p4est_destroy(forest);
  p4est_connectivity_destroy(links);
}

/* Gives each of this rank's quadrants a number: its weight, or its change. */
static void label(p4est_t *forest, const int *number) {
  for (int root = forest->first_local_tree; root <= forest->last_local_tree; root++) {
    sc_array_t *quadrants = &p4est_tree_array_index(forest->trees, root)->quadrants;
    for (size_t k = 0; k < quadrants->elem_count; k++)
      p4est_quadrant_array_index(quadrants, k)->p.user_int = *number++;
  }
}

static int label_of(p4est_t *forest, p4est_topidx_t root, p4est_quadrant_t *quadrant) {
  (void)forest, (void)root;
  return quadrant->p.user_int;
}

static int is_halved(p4est_t *forest, p4est_topidx_t root, p4est_quadrant_t *quadrant) {
  return label_of(forest, root, quadrant) == REFINE;
}

static int is_joined(p4est_t *forest, p4est_topidx_t root, p4est_quadrant_t **family) {
  return label_of(forest, root, family[0]) == COARSEN;
}

static void keep(p4est_t *forest, p4est_topidx_t root, p4est_quadrant_t *quadrant) {
  (void)forest, (void)root;
  quadrant->p.user_int = KEEP;
}

static void list_own(p4est_t *forest, Leaf *leaf) {
  for (int root = forest->first_local_tree; root <= forest->last_local_tree; root++) {
    sc_array_t *quadrants = &p4est_tree_array_index(forest->trees, root)->quadrants;
    for (size_t k = 0; k < quadrants->elem_count; k++)
      *leaf++ = leaf_of_quadrant(root, p4est_quadrant_array_index(quadrants, k));
  }
}

static bool change_trees(const Mesh *mesh, const int *change, Leaves *leaves, Pool *pool,
                         Error *error) {
  p4est_t *forest = trees_create(leaves_of_piece(mesh), error);
  if (!forest) return false;
  label(forest, change);
  p4est_coarsen(forest, false, is_joined, keep);
  p4est_refine(forest, false, is_halved, keep);
  leaves->count = forest->local_num_quadrants;
  leaves->leaf = POOL_RESERVE(pool, Leaf, leaves->count);
  if (leaves->leaf) list_own(forest, leaves->leaf);
  trees_destroy(forest);
  return pool_check(pool, error);
}

static bool list_vicinity(p4est_t *forest, p4est_ghost_t *layer, Vicinity *vicinity, Pool *pool,
                          Error *error) {
  const int own = forest->local_num_quadrants, count = own + (int)layer->ghosts.elem_count;
  const int begin = layer->proc_offsets[forest->mpirank];
  *vicinity = (Vicinity){POOL_TAKE(pool, Leaf, count), POOL_TAKE(pool, GlobalIndex, count), count,
                         begin, begin + own};
  if (!pool_check(pool, error)) return false;
  list_own(forest, &vicinity->leaf[begin]);
  for (int rank = 0; rank < forest->mpisize; rank++)
    for (int g = layer->proc_offsets[rank]; g < layer->proc_offsets[rank + 1]; g++) {
      const p4est_quadrant_t *ghost = p4est_quadrant_array_index(&layer->ghosts, g);
      const int k = g < begin ? g : g + own;
      vicinity->leaf[k] = leaf_of_quadrant(ghost->p.piggy3.which_tree, ghost);
      vicinity->whole[k] = forest->global_first_quadrant[rank] + ghost->p.piggy3.local_num;
    }
  return true;
}

static bool partition_trees(Leaves leaves, const int *weight, GlobalIndex *first,
                            Vicinity *vicinity, Pool *pool, Error *error) {
  p4est_t *forest = trees_create(leaves, error);
  if (!forest) return false;
  if (weight) label(forest, weight);
  p4est_partition_ext(forest, true, weight ? label_of : NULL);
  for (int r = 0; r <= leaves.ranks->count; r++) first[r] = forest->global_first_quadrant[r];
  p4est_ghost_t *layer = p4est_ghost_new(forest, P4EST_CONNECT_FACE);
  const bool listed = list_vicinity(forest, layer, vicinity, pool, error);
  p4est_ghost_destroy(layer);
  trees_destroy(forest);
  return listed;
}
