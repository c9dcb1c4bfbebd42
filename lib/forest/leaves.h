/* The trees that the leaves of a mesh form. */
#pragma once

#include "mesh/piece.h"

typedef enum { COARSEN = -1, KEEP = 0, REFINE = 1 } Flag;

/* A stretch of the leaves of a forest: all of them, or a rank's. */
typedef struct {
  const Mesh *roots;
  Ranks *ranks;
  const GlobalIndex *first; /* with ranks: as a Piece has it */
  Leaf *leaf;
  int count;
} Leaves;

static inline GlobalIndex leaves_first(Leaves leaves) {
  return leaves.ranks ? leaves.first[leaves.ranks->index] : 0;
}

static inline Leaves leaves_of_piece(const Mesh *mesh) {
  return (Leaves){mesh->roots, mesh->piece->ranks, mesh->piece->first, mesh->leaf,
                  mesh->cell_count};
}

/* For leaves that have their roots and ranks: makes room for an even share of so many, which
 * an int must count. */
bool leaves_reserve(Leaves *leaves, GlobalIndex total, Pool *pool, Error *error);

/* A rank's leaves, from `begin` up to `end`, among at least those across their faces. All are in
 * the order of the curve. */
typedef struct {
  Leaf *leaf;
  GlobalIndex *whole; /* by leaf of another rank: its number in the whole */
  int count, begin, end;
} Vicinity;

static inline bool same_leaf(Leaf a, Leaf b) {
  return a.root == b.root && a.level == b.level && a.position[0] == b.position[0] &&
         a.position[1] == b.position[1] && a.position[2] == b.position[2];
}

/* Children are numbered as the corners that they hold, which is the order of the Morton curve. */
static inline Leaf leaf_child(Leaf leaf, int k) {
  return (Leaf){leaf.root,
                leaf.level + 1,
                {2 * leaf.position[0] + k % 2, 2 * leaf.position[1] + k / 2 % 2,
                 2 * leaf.position[2] + k / 4}};
}

static inline Leaf leaf_ancestor(Leaf leaf, int level) {
  const int up = leaf.level - level;
  return (Leaf){
      leaf.root, level, {leaf.position[0] >> up, leaf.position[1] >> up, leaf.position[2] >> up}};
}

static inline Leaf leaf_parent(Leaf leaf) { return leaf_ancestor(leaf, leaf.level - 1); }

/* Whether a leaf, which may be NULL, is this part of a root or lies in it. */
static inline bool part_holds(Leaf part, const Leaf *leaf) {
  return leaf && leaf->level >= part.level && same_leaf(leaf_ancestor(*leaf, part.level), part);
}

static inline int leaf_child_number(Leaf leaf) {
  return leaf.position[0] % 2 + leaf.position[1] % 2 * 2 + leaf.position[2] % 2 * 4;
}

/* The part of its parent's side that it has. */
static inline Part leaf_part(Leaf leaf, int side) {
  return FIRST_PART + corner_on_side(side, leaf_child_number(leaf));
}

/* The face on a side, without its cells; and unless that is a boundary, the leaf of the same level
 * beyond it. */
Face leaf_look_across(const Mesh *roots, Leaf leaf, int side, Leaf *beyond);

/* Whether a cell is the first child of a parent whose other children are leaves too. */
static inline bool mesh_starts_family(const Mesh *mesh, int cell) {
  const Leaf first = mesh_leaf(mesh, cell);
  bool starts = first.level > 0 && leaf_child_number(first) == 0 &&
                cell + mesh_corners(mesh) <= mesh->cell_count;
  for (int k = 1; starts && k < mesh_corners(mesh); k++)
    starts = mesh->leaf[cell + k].level == first.level;
  return starts;
}

/* Sets the leaves and their count to those that take the place of a mesh's cells, each of which has
 * its change as a Flag. */
bool leaves_change(const Mesh *mesh, const int *change, Leaves *leaves, Pool *pool, Error *error);

/* Refuses leaves that do not go on from the one before them, which is NULL at the start; and the
 * last of all, unless it ends the last root. If all ranks' pass, they fill the roots in order. */
bool leaves_check_order(Leaves leaves, const Leaf *before, Error *error);

/* Refuses a connected mesh with roots unless its leaves fill the roots in order, its cells lie
 * where their leaves do, and its faces join the leaves that meet, at most one level apart. */
bool mesh_check_leaves(const Mesh *mesh, Error *error);
