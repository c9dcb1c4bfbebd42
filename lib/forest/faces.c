#include "forest/faces.h"

#include <stdint.h>

typedef struct {
  const Mesh *roots;
  Vicinity vicinity;
  int *first;      /* by root: the first of its leaves; and then their number */
  uint64_t *place; /* by leaf */
} Index;

/* With two zeros after each bit. */
static uint64_t with_gaps(uint64_t bits) {
  bits = (bits | bits << 32) & 0x001f00000000ffff;
  bits = (bits | bits << 16) & 0x001f0000ff0000ff;
  bits = (bits | bits << 8) & 0x100f00f00f00f00f;
  bits = (bits | bits << 4) & 0x10c30c30c30c30c3;
  return (bits | bits << 2) & 0x1249249249249249;
}

/* Where a leaf begins on Morton's curve through its root. */
static uint64_t place_of(Leaf leaf) {
  uint64_t place = 0;
  for (int d = 0; d < MAX_DIM; d++) place |= with_gaps(leaf.position[d]) << d;
  return place << MAX_DIM * (MAX_LEVEL - leaf.level);
}

/* The last leaf of a root that begins no later than some part of it does, or NONE. */
static int leaf_at(const Index *index, Leaf part) {
  const uint64_t place = place_of(part);
  int low = index->first[part.root] - 1, high = index->first[part.root + 1];
  while (high - low > 1) {
    const int middle = (low + high) / 2;
    *(index->place[middle] <= place ? &low : &high) = middle;
  }
  return low < index->first[part.root] ? NONE : low;
}

/* Between cells of one level, a face points as the roots' face that it lies in, or else along the
 * root's coordinate. */
static bool points_out(const Mesh *roots, Leaf leaf, int side) {
  return leaf_is_on_side(leaf, side) ? mesh_role(roots, leaf.root, side) == MINUS : side % 2 == 1;
}

/* False if the leaf is not the minus cell of a face on that side. */
static bool face_on(const Index *index, int k, int side, Face *face) {
  const Mesh *roots = index->roots;
  const Leaf leaf = index->vicinity.leaf[k];
  Leaf beyond;
  *face = leaf_look_across(roots, leaf, side, &beyond);
  face->cell[MINUS] = k;
  if (face->boundary != NONE) return true;
  const bool outwards = points_out(roots, leaf, side);
  const bool may_hang = roots->dim > 1 && leaf.level > 0 && leaf.position[side / 2] % 2 == side % 2;
  if (!outwards && !may_hang) return false;
  face->cell[PLUS] = leaf_at(index, beyond);
  if (face->cell[PLUS] == NONE) return false;
  const Leaf plus = index->vicinity.leaf[face->cell[PLUS]];
  if (same_leaf(plus, beyond)) return outwards;
  if (roots->dim > 1) face->part = leaf_part(beyond, face->side[PLUS]);
  return same_leaf(plus, leaf_parent(beyond)) ||
         (roots->dim == 1 && same_leaf(plus, leaf_child(beyond, 0)));
}

static bool is_own(Vicinity vicinity, int k) { return k >= vicinity.begin && k < vicinity.end; }

bool find_faces(Mesh *mesh, Vicinity vicinity, Error *error) {
  Pool scratch = {0};
  const Index index = {mesh->roots, vicinity, POOL_TAKE(&scratch, int, mesh->roots->cell_count + 1),
                       POOL_TAKE(&scratch, uint64_t, vicinity.count)};
  const bool good = pool_check(&scratch, error);
  if (good) {
    for (int k = 0; k < vicinity.count; k++) {
      index.first[vicinity.leaf[k].root + 1]++;
      index.place[k] = place_of(vicinity.leaf[k]);
    }
    for (int root = 0; root < mesh->roots->cell_count; root++)
      index.first[root + 1] += index.first[root];
    mesh->face_count = 0;
    Face face;
    for (int k = 0; k < vicinity.count; k++)
      for (int side = 0; side < mesh_sides(mesh); side++)
        if (face_on(&index, k, side, &face) &&
            (is_own(vicinity, k) || is_own(vicinity, face.cell[PLUS])))
          mesh->face[mesh->face_count++] = face;
  }
  pool_release(&scratch);
  return good;
}
