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

/* Refuses a connected mesh with roots unless its leaves fill the roots in order, its cells lie
 * where their leaves do, and its faces join the leaves that meet, at most one level apart. */
bool mesh_check_leaves(const Mesh *mesh, Error *error);
