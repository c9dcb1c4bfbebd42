/* This works on the faces of the old mesh, which serves each dimension. p4est_balance cannot assume
 * that the forest was 2:1 before. One pass of it gives the same leaves, but makes the paper's
 * Test 4 slower by 10 to 16%; and without the trees' neighbours at corners it needs two. */
#include "forest/two_to_one.h"

static bool starts_flagged_family(const Mesh *mesh, const Flag *flags, int cell) {
  bool flagged = mesh_starts_family(mesh, cell);
  for (int k = 0; flagged && k < mesh_corners(mesh); k++) flagged = flags[cell + k] == COARSEN;
  return flagged;
}

static void raise_around(const Mesh *mesh, int *change, int cell);

/* Raises a cell to within one level of its neighbour, if need be, and then its own neighbours. */
static bool follow(const Mesh *mesh, int *change, int cell, int neighbour) {
  const int least = mesh_leaf(mesh, neighbour).level + change[neighbour] - 1;
  const Leaf leaf = mesh_leaf(mesh, cell);
  if (leaf.level + change[cell] >= least) return false;
  const bool family = change[cell] == COARSEN;
  const int first = family ? cell - leaf_child_number(leaf) : cell;
  const int end = first + (family ? mesh_corners(mesh) : 1);
  for (int c = first; c < end; c++) change[c] = KEEP;
  change[cell] = least - leaf.level;
  for (int c = first; c < end; c++) raise_around(mesh, change, c);
  return true;
}

/* Finer neighbours are never too coarse. */
static void raise_around(const Mesh *mesh, int *change, int cell) {
  for (int side = 0; side < mesh_sides(mesh); side++) {
    const Neighbours across = mesh_across(mesh, cell, side);
    if (across.count == 1 && !mesh_is_ghost(mesh, across.cell[0]))
      follow(mesh, change, across.cell[0], cell);
  }
}

/* Returns whether any rank has raised a cell. */
static bool follow_ghosts(const Mesh *mesh, int *change) {
  piece_update_ghosts(mesh, change, 1);
  bool raised = false;
  for (int k = 0; k < mesh_shared_count(mesh); k++) {
    const Face *face = &mesh->face[mesh->piece->shared[k]];
    const int ghost = mesh_ghost_role(mesh, face);
    raised |= follow(mesh, change, face->cell[!ghost], face->cell[ghost]);
  }
  return ranks_any(mesh_ranks(mesh), raised);
}

void two_to_one_changes(const Mesh *mesh, const Flag *flags, int *change) {
  for (int c = 0; c < mesh->cell_count; c++) {
    if (flags[c] == REFINE && mesh_leaf(mesh, c).level < deepest_level(mesh->dim))
      change[c] = REFINE;
    if (!starts_flagged_family(mesh, flags, c)) continue;
    for (int k = 0; k < mesh_corners(mesh); k++) change[c + k] = COARSEN;
  }
  for (int c = 0; c < mesh->cell_count; c++) raise_around(mesh, change, c);
  while (follow_ghosts(mesh, change)) continue;
}
