#include "forest/forest_faces.h"

#include <p4est_algorithms.h>
#include <p4est_iterate.h>

#include "forest/trees.h"

typedef struct {
  Mesh *mesh;
  const p4est_gloidx_t *first; /* the first cell of each root, and then the number of cells */
} Search;

static void add_face(Mesh *mesh, Face face) { mesh->face[mesh->face_count++] = face; }

/* The first cell in a root, or the last. */
static int end_of_root(const Mesh *mesh, int root, int end) {
  int low = -1, high = mesh->cell_count;
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    *(mesh->leaf[middle].root < root + end ? &low : &high) = middle;
  }
  return end ? low : high;
}

static void find_points(Mesh *mesh) {
  for (int c = 1; c < mesh->cell_count; c++)
    if (mesh->leaf[c - 1].root == mesh->leaf[c].root)
      add_face(mesh, (Face){{c - 1, c}, {1, 0}, .boundary = NONE});
  for (int f = 0; f < mesh->roots->face_count; f++) {
    Face face = mesh->roots->face[f];
    for (int role = MINUS; role <= PLUS && face.cell[role] != NONE; role++)
      face.cell[role] = end_of_root(mesh, face.cell[role], face.side[role]);
    add_face(mesh, face);
  }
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

static bool find_edges(Mesh *mesh, Error *error) {
  Trees trees;
  const bool valid =
      trees_create(&trees, mesh, NULL, NULL, error) &&
      (p4est_is_valid(trees.forest) || fail(error, "the cells are not the leaves of a forest"));
  if (valid)
    p4est_iterate(trees.forest, NULL, &(Search){mesh, trees.first}, NULL, visit_face, NULL);
  trees_destroy(&trees);
  return valid;
}

bool forest_find_faces(Mesh *mesh, Error *error) {
  mesh->face_count = 0;
  if (mesh->dim == 2) return find_edges(mesh, error);
  find_points(mesh);
  return true;
}
