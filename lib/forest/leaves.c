#include "forest/leaves.h"

#include <float.h>

#include "mesh/map.h"

bool leaves_reserve(Leaves *leaves, GlobalIndex total, Pool *pool, Error *error) {
  const int ranks = leaves->ranks ? leaves->ranks->count : 1,
            own = leaves->ranks ? leaves->ranks->index : 0;
  GlobalIndex *first = POOL_TAKE(pool, GlobalIndex, ranks + 1);
  if (!pool_check(pool, error)) return false;
  for (int r = 0; r <= ranks; r++) first[r] = total / ranks * r + total % ranks * r / ranks;
  leaves->first = first;
  leaves->count = (int)(first[own + 1] - first[own]);
  leaves->leaf = POOL_TAKE(pool, Leaf, leaves->count);
  return pool_check(pool, error);
}

bool leaves_change(const Mesh *mesh, const int *change, Leaves *leaves, Pool *pool, Error *error) {
  size_t most = 0, count = 0;
  for (int c = 0; c < mesh->cell_count; c++) most += change[c] == REFINE ? mesh_corners(mesh) : 1;
  Leaf *leaf = leaves->leaf = POOL_RESERVE(pool, Leaf, most);
  if (!pool_check(pool, error)) return false;
  for (int c = 0; c < mesh->cell_count; c++) {
    const Leaf old = mesh_leaf(mesh, c);
    if (change[c] == KEEP) leaf[count++] = old;
    if (change[c] == COARSEN && leaf_child_number(old) == 0) leaf[count++] = leaf_parent(old);
    for (int k = 0; change[c] == REFINE && k < mesh_corners(mesh); k++)
      leaf[count++] = leaf_child(old, k);
  }
  leaves->count = (int)count;
  return true;
}

/* The largest leaf that can come after this one. */
static Leaf successor(const Mesh *mesh, Leaf leaf) {
  while (leaf.level > 0 && leaf_child_number(leaf) == mesh_corners(mesh) - 1)
    leaf = leaf_parent(leaf);
  if (leaf.level == 0) return (Leaf){.root = leaf.root + 1};
  return leaf_child(leaf_parent(leaf), leaf_child_number(leaf) + 1);
}

static bool lies_within(const Mesh *roots, Leaf leaf) {
  bool within = leaf.root >= 0 && leaf.root < roots->cell_count;
  for (int d = 0; d < MAX_DIM; d++)
    within &= leaf.position[d] >= 0 && leaf.position[d] < 1 << leaf.level;
  return within;
}

bool leaves_check_order(Leaves leaves, const Leaf *before, Error *error) {
  const Mesh *roots = leaves.roots;
  if (before && !lies_within(roots, *before))
    return refuse(error, "cell %lld lies outside the roots", leaves_first(leaves) - 1);
  Leaf next = before ? successor(roots, *before) : (Leaf){0};
  for (int k = 0; k < leaves.count; k++) {
    const GlobalIndex cell = leaves_first(leaves) + k;
    const Leaf leaf = leaves.leaf[k];
    if (leaf.level < 0 || leaf.level > deepest_level(roots->dim))
      return refuse(error, "cell %lld has level %d, which must be from 0 to %d", cell, leaf.level,
                    deepest_level(roots->dim));
    while (next.level < leaf.level) next = leaf_child(next, 0);
    if (!same_leaf(leaf, next))
      return refuse(error, "the root, level and position of cell %lld leave a gap or an overlap",
                    cell);
    next = successor(roots, leaf);
  }
  const bool is_last = !leaves.ranks || leaves.ranks->index == leaves.ranks->count - 1;
  return !is_last || same_leaf(next, (Leaf){.root = roots->cell_count}) ||
         refuse(error, "the cells do not fill the %d root cells", roots->cell_count);
}

Face leaf_look_across(const Mesh *roots, Leaf leaf, int side, Leaf *beyond) {
  const int last = (1 << leaf.level) - 1, d = side / 2;
  *beyond = leaf;
  beyond->position[d] += side % 2 ? 1 : -1;
  if (!leaf_is_on_side(leaf, side)) return (Face){.side = {side, side ^ 1}, .boundary = NONE};
  const Face *face = &roots->face[roots->cell[leaf.root].face[side]];
  const Neighbours across = mesh_across(roots, leaf.root, side);
  if (across.count == 0) return *face;
  const int other = across.side[0];
  const Orientation orientation = orientation_from(face, mesh_role(roots, leaf.root, side));
  beyond->root = across.cell[0];
  beyond->position[other / 2] = other % 2 * last;
  for (int k = 0; k < MAX_DIM - 1; k++) {
    const int along = leaf.position[side_direction(side, orientation & SWAPPED ? 1 - k : k)];
    beyond->position[side_direction(other, k)] = orientation >> k & 1 ? last - along : along;
  }
  return (Face){.side = {side, other}, .orientation = orientation, .boundary = NONE};
}

static bool face_fits(const Mesh *mesh, const Face *face) {
  Leaf beyond;
  const Face due =
      leaf_look_across(mesh->roots, mesh->leaf[face->cell[MINUS]], face->side[MINUS], &beyond);
  if (face->boundary != NONE || due.boundary != NONE) return face->boundary == due.boundary;
  if (face->side[PLUS] != due.side[PLUS] || face->orientation != due.orientation) return false;
  const Leaf plus = mesh->leaf[face->cell[PLUS]];
  if (same_leaf(plus, beyond)) return face->part == WHOLE_SIDE;
  if (mesh->dim == 1)
    return same_leaf(plus, leaf_parent(beyond)) || same_leaf(plus, leaf_child(beyond, 0));
  return same_leaf(plus, leaf_parent(beyond)) && face->part == leaf_part(beyond, due.side[PLUS]);
}

/* Three points in each direction fix a cell's map. */
static bool cell_fits(const Mesh *mesh, int cell) {
  const double rounding = 1024 * DBL_EPSILON;
  const Leaf leaf = mesh->leaf[cell];
  const double width = 1.0 / (1 << leaf.level);
  for (int k = 0; k < (mesh->dim > 1 ? 9 : 3) * (mesh->dim > 2 ? 3 : 1); k++) {
    const int index[MAX_DIM] = {k % 3, k / 3 % 3, k / 9};
    Point own = ORIGIN, in_root = own;
    for (int d = 0; d < MAX_DIM; d++) {
      own.x[d] = index[d] - 1;
      in_root.x[d] = (2 * leaf.position[d] + index[d]) * width - 1;
    }
    const Mapped due = mesh_map(mesh->roots, leaf.root, in_root);
    const double scale = point_length(due.at) + point_length(due.tangent[0]) +
                         (mesh->dim > 1) * point_length(due.tangent[1]) +
                         point_length(due.tangent[2]);
    if (point_distance(mesh_map(mesh, cell, own).at, due.at) > rounding * scale) return false;
  }
  return true;
}

bool mesh_check_leaves(const Mesh *mesh, Error *error) {
  const Leaves leaves = {mesh->roots, .leaf = mesh->leaf, .count = mesh->cell_count};
  if (!leaves_check_order(leaves, NULL, error)) return false;
  for (int f = 0; f < mesh->face_count; f++)
    if (!face_fits(mesh, &mesh->face[f]))
      return refuse(error, "face %d does not join neighbours at most one level apart", f);
  for (int c = 0; c < mesh->cell_count; c++)
    if (!cell_fits(mesh, c))
      return refuse(error, "cell %d does not lie where its root, level and position say", c);
  return true;
}
