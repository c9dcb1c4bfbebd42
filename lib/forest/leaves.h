/* The trees that the leaves of a mesh form. */
#pragma once

#include "mesh/mesh.h"

/* Children are numbered as the corners that they hold, which is the order of the Morton curve. */
static inline Leaf leaf_child(Leaf leaf, int k) {
  return (Leaf){
      leaf.root, leaf.level + 1, {2 * leaf.position[0] + k % 2, 2 * leaf.position[1] + k / 2}};
}

static inline Leaf leaf_parent(Leaf leaf) {
  return (Leaf){leaf.root, leaf.level - 1, {leaf.position[0] / 2, leaf.position[1] / 2}};
}

static inline int leaf_child_number(Leaf leaf) {
  return leaf.position[0] % 2 + leaf.position[1] % 2 * 2;
}

/* Whether a cell is the first child of a parent whose other children are leaves too. */
static inline bool mesh_starts_family(const Mesh *mesh, int cell) {
  const Leaf first = mesh_leaf(mesh, cell);
  bool starts = first.level > 0 && leaf_child_number(first) == 0 &&
                cell + mesh_corners(mesh) <= mesh->cell_count;
  for (int k = 1; starts && k < mesh_corners(mesh); k++)
    starts = mesh->leaf[cell + k].level == first.level;
  return starts;
}

/* Refuses a connected mesh with roots unless its leaves fill the roots in order, its cells lie
 * where their leaves do, and its faces join the leaves that meet, at most one level apart. */
bool mesh_check_leaves(const Mesh *mesh, Error *error);
