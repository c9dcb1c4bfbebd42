#include "mesh/forest_faces.h"

#include <p4est_algorithms.h>
#include <p4est_io.h>
#include <p4est_iterate.h>

#include "base/ranks.h"

typedef struct {
  Mesh *mesh;
  p4est_gloidx_t *first; /* the first cell of each root, and then the number of cells */
} Search;

static void add_face(Mesh *mesh, Face face) { mesh->face[mesh->face_count++] = face; }

static void find_points(const Search *search) {
  Mesh *mesh = search->mesh;
  for (int c = 1; c < mesh->cell_count; c++)
    if (mesh->leaf[c - 1].root == mesh->leaf[c].root)
      add_face(mesh, (Face){{c - 1, c}, {1, 0}, .boundary = NONE});
  for (int f = 0; f < mesh->roots->face_count; f++) {
    Face face = mesh->roots->face[f];
    for (int role = MINUS; role <= PLUS && face.cell[role] != NONE; role++) {
      const p4est_gloidx_t *range = &search->first[face.cell[role]];
      face.cell[role] = (int)(face.side[role] == 0 ? range[0] : range[1] - 1);
    }
    add_face(mesh, face);
  }
}

/* p4est numbers sides and corners as mesh.h does. Its trees need no corners to find faces. */
static p4est_connectivity_t *connect_trees(const Mesh *roots) {
  p4est_connectivity_t *trees = p4est_connectivity_new(0, roots->cell_count, 0, 0);
  for (int f = 0; f < roots->face_count; f++) {
    const Face *face = &roots->face[f];
    const bool inner = face->boundary == NONE;
    for (int role = MINUS; role <= (inner ? PLUS : MINUS); role++) {
      const int other = inner && role == MINUS ? PLUS : MINUS;
      const int slot = P4EST_FACES * face->cell[role] + face->side[role];
      trees->tree_to_tree[slot] = face->cell[other];
      trees->tree_to_face[slot] =
          (int8_t)(face->side[other] + (inner && face->flipped ? P4EST_FACES : 0));
    }
  }
  return trees;
}

static p4est_t *plant_forest(const Search *search, p4est_connectivity_t *trees) {
  const Mesh *mesh = search->mesh;
  sc_array_t *quadrants =
      sc_array_new_count(sizeof(p4est_qcoord_t), (size_t)(P4EST_DIM + 1) * mesh->cell_count);
  p4est_qcoord_t *next = sc_array_index(quadrants, 0);
  for (int c = 0; c < mesh->cell_count; c++) {
    const Leaf *leaf = &mesh->leaf[c];
    for (int d = 0; d < P4EST_DIM; d++)
      *next++ = leaf->position[d] * P4EST_QUADRANT_LEN(leaf->level);
    *next++ = leaf->level;
  }
  const p4est_gloidx_t share[] = {0, mesh->cell_count};
  p4est_t *forest =
      p4est_inflate(sc_MPI_COMM_SELF, trees, share, search->first, quadrants, NULL, NULL);
  sc_array_destroy(quadrants);
  return forest;
}

static int cell_on(const Search *search, const p4est_iter_face_side_t *side, int half) {
  return (int)search->first[side->treeid] +
         (side->is_hanging ? side->is.hanging.quadid[half] : side->is.full.quadid);
}

/* Between cells of one level, a face points as the roots' face that it lies in, or else along the
 * root's coordinate. */
static bool is_minus(const Mesh *roots, const p4est_iter_face_info_t *info,
                     const p4est_iter_face_side_t *side, const p4est_iter_face_side_t *other) {
  if (side->is_hanging || other->is_hanging) return side->is_hanging;
  return !info->tree_boundary || mesh_role(roots, side->treeid, side->face) == MINUS;
}

static void visit_face(p4est_iter_face_info_t *info, void *context) {
  const Search *search = context;
  const Mesh *roots = search->mesh->roots;
  const p4est_iter_face_side_t *side = sc_array_index(&info->sides, 0);
  if (info->sides.elem_count == 1) {
    Face face = roots->face[roots->cell[side->treeid].face[side->face]];
    face.cell[MINUS] = cell_on(search, side, 0);
    add_face(search->mesh, face);
    return;
  }
  const bool in_order = is_minus(roots, info, &side[0], &side[1]), flipped = info->orientation;
  const p4est_iter_face_side_t *minus = &side[!in_order], *plus = &side[in_order];
  for (int half = 0; half < (minus->is_hanging ? 2 : 1); half++) {
    const Part part = half == flipped ? FIRST_HALF : SECOND_HALF;
    add_face(search->mesh, (Face){{cell_on(search, minus, half), cell_on(search, plus, 0)},
                                  {minus->face, plus->face},
                                  flipped,
                                  NONE,
                                  minus->is_hanging ? part : WHOLE_SIDE});
  }
}

static bool find_edges(Search *search, Error *error) {
  if (!ranks_start(error)) return false;
  sc_set_log_defaults(stderr, NULL, SC_LP_SILENT);
  p4est_connectivity_t *trees = connect_trees(search->mesh->roots);
  p4est_t *forest = plant_forest(search, trees);
  const bool valid = p4est_is_valid(forest);
  if (valid) p4est_iterate(forest, NULL, search, NULL, visit_face, NULL);
  p4est_destroy(forest);
  p4est_connectivity_destroy(trees);
  return valid || fail(error, "the cells are not the leaves of a forest");
}

bool forest_find_faces(Mesh *mesh, Error *error) {
  Pool scratch = {0};
  Search search = {mesh, POOL_TAKE(&scratch, p4est_gloidx_t, mesh->roots->cell_count + 1)};
  if (!pool_check(&scratch, error)) return false;
  for (int c = 0; c < mesh->cell_count; c++) search.first[mesh->leaf[c].root + 1] = c + 1;
  mesh->face_count = 0;
  bool found = true;
  if (mesh->dim == 1)
    find_points(&search);
  else
    found = find_edges(&search, error);
  pool_release(&scratch);
  return found;
}
