#include "forest/trees.h"

#include <p4est_io.h>

static Leaf tree_leaf(const Mesh *mesh, int cell) {
  return mesh->dim == 2 ? mesh_leaf(mesh, cell) : (Leaf){.root = cell};
}

/* p4est numbers sides and corners as mesh.h does. Its trees need no corners to find faces. */
static p4est_connectivity_t *connect_trees(const Mesh *roots, int count) {
  p4est_connectivity_t *links = p4est_connectivity_new(0, count, 0, 0);
  for (int slot = 0; slot < P4EST_FACES * count; slot++) {
    links->tree_to_tree[slot] = slot / P4EST_FACES;
    links->tree_to_face[slot] = (int8_t)(slot % P4EST_FACES);
  }
  for (int f = 0; f < roots->face_count && roots->dim == 2; f++) {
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

static sc_array_t *list_quadrants(const Mesh *mesh, int begin, int end) {
  sc_array_t *quadrants =
      sc_array_new_count(sizeof(p4est_qcoord_t), (size_t)(P4EST_DIM + 1) * (end - begin));
  p4est_qcoord_t *next = (p4est_qcoord_t *)quadrants->array;
  for (int cell = begin; cell < end; cell++) {
    const Leaf leaf = tree_leaf(mesh, cell);
    for (int d = 0; d < P4EST_DIM; d++) *next++ = leaf.position[d] * P4EST_QUADRANT_LEN(leaf.level);
    *next++ = leaf.level;
  }
  return quadrants;
}

bool trees_create(Trees *trees, const Mesh *mesh, Ranks *ranks, const int *share, Error *error) {
  *trees = (Trees){0};
  const int count = tree_leaf(mesh, mesh->cell_count - 1).root + 1;
  const int parts = ranks ? ranks->count : 1, own = ranks ? ranks->index : 0;
  trees->first = POOL_TAKE(&trees->pool, p4est_gloidx_t, count + 1);
  p4est_gloidx_t *start = POOL_TAKE(&trees->pool, p4est_gloidx_t, parts + 1);
  if (!ranks_agree(ranks, pool_check(&trees->pool, error) && ranks_start(error), error))
    return false;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    trees->first[tree_leaf(mesh, cell).root + 1] = cell + 1;
  for (int r = 1; r <= parts; r++) start[r] = ranks ? share[r] : mesh->cell_count;
  sc_set_log_defaults(stderr, NULL, SC_LP_SILENT);
  sc_array_t *quadrants = list_quadrants(mesh, (int)start[own], (int)start[own + 1]);
  trees->forest = p4est_inflate(ranks ? sc_MPI_COMM_WORLD : sc_MPI_COMM_SELF,
                                connect_trees(mesh_roots(mesh), count), start, trees->first,
                                quadrants, NULL, NULL);
  sc_array_destroy(quadrants);
  return true;
}

void trees_destroy(Trees *trees) {
  if (trees->forest) {
    p4est_connectivity_t *links = trees->forest->connectivity;
    p4est_destroy(trees->forest);
    p4est_connectivity_destroy(links);
  }
  pool_release(&trees->pool);
}
