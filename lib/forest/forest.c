/* Flags are balanced here, on the faces of the old mesh, which serves both dimensions.
 * p4est_balance cannot assume that the forest was balanced before, and takes as long as all the
 * rest. */
#include "forest/forest.h"

#include "case/case.h"
#include "forest/forest_faces.h"
#include "forest/leaves.h"
#include "forest/subdivide.h"

static Mesh *kept_if(bool good, Mesh *mesh) {
  if (good) return mesh;
  mesh_destroy(mesh);
  return NULL;
}

/* A mesh with its roots and names, for the caller to set the leaves of and then to complete. */
static Mesh *create_refined(const Mesh *roots, int cells, Error *error) {
  Mesh *mesh = mesh_create((MeshSize){.dim = roots->dim,
                                      .cells = cells,
                                      .vertices = subdivide_vertex_bound(roots, cells),
                                      .faces = mesh_sides(roots) * cells,
                                      .boundaries = roots->boundary_count,
                                      .curved = roots->bulge,
                                      .refined = true},
                           error);
  if (!mesh) return NULL;
  mesh->roots = mesh_copy(roots, error);
  if (mesh->roots) mesh->boundary_name = mesh->roots->boundary_name;
  return kept_if(mesh->roots, mesh);
}

/* Sets the leaves that an old one turns into, from `*count` on, and advances that. A family's
 * parent comes from its first member. */
static void add_leaves(Mesh *mesh, int *count, Leaf leaf, int halvings) {
  if (halvings > 0)
    for (int k = 0; k < mesh_corners(mesh); k++)
      add_leaves(mesh, count, leaf_child(leaf, k), halvings - 1);
  else if (halvings == 0)
    mesh->leaf[(*count)++] = leaf;
  else if (leaf_child_number(leaf) == 0)
    mesh->leaf[(*count)++] = leaf_parent(leaf);
}

static bool complete(Mesh *mesh, Error *error) {
  return subdivide_roots(mesh, error) && forest_find_faces(mesh, error) && mesh_link(mesh, error);
}

/* A cell is checked at some points only, and a child may turn out to be inverted between them. */
static bool check_cells(const Mesh *mesh, const bool *known, Error *error) {
  for (int c = 0; c < mesh->cell_count; c++)
    if (!(known && known[c]) && !mesh_check_cell(mesh, c, error))
      return failed_at(error, "after refinement");
  return true;
}

static bool starts_flagged_family(const Mesh *mesh, const Flag *flags, int cell) {
  bool flagged = mesh_starts_family(mesh, cell);
  for (int k = 0; flagged && k < mesh_corners(mesh); k++) flagged = flags[cell + k] == COARSEN;
  return flagged;
}

/* Raises the neighbours of a cell, and theirs in turn, to within one level of it. */
static void balance_around(const Mesh *mesh, Flag *change, int cell) {
  const int least = mesh_leaf(mesh, cell).level + change[cell] - 1;
  for (int side = 0; side < mesh_sides(mesh); side++) {
    const Neighbours across = mesh_across(mesh, cell, side);
    if (across.count != 1) continue; /* finer neighbours are never too coarse */
    const int other = across.cell[0];
    const Leaf leaf = mesh_leaf(mesh, other);
    if (leaf.level + change[other] >= least) continue;
    const bool family = change[other] == COARSEN;
    const int first = family ? other - leaf_child_number(leaf) : other;
    const int end = first + (family ? mesh_corners(mesh) : 1);
    for (int c = first; c < end; c++) change[c] = KEEP;
    change[other] = (Flag)(least - leaf.level);
    for (int c = first; c < end; c++) balance_around(mesh, change, c);
  }
}

/* Sets how each cell's level changes, and returns the new number of cells. */
static long settle_flags(const Mesh *mesh, const Flag *flags, Flag *change) {
  const int family = mesh_corners(mesh);
  for (int c = 0; c < mesh->cell_count; c++) {
    if (flags[c] == REFINE && mesh_leaf(mesh, c).level < MAX_LEVEL) change[c] = REFINE;
    if (!starts_flagged_family(mesh, flags, c)) continue;
    for (int k = 0; k < family; k++) change[c + k] = COARSEN;
  }
  for (int c = 0; c < mesh->cell_count; c++) balance_around(mesh, change, c);
  long count[] = {0, 0, 0};
  for (int c = 0; c < mesh->cell_count; c++) count[change[c] - COARSEN]++;
  return count[0] / family + count[1] + count[2] * family;
}

static Mesh *apply_changes(const Mesh *old, const Flag *change, int cells, Pool *scratch,
                           Error *error) {
  bool *known = POOL_TAKE(scratch, bool, cells);
  Mesh *mesh = pool_check(scratch, error) ? create_refined(mesh_roots(old), cells, error) : NULL;
  if (!mesh) return NULL;
  for (int c = 0, count = 0; c < old->cell_count; c++) {
    if (change[c] == KEEP) known[count] = true;
    add_leaves(mesh, &count, mesh_leaf(old, c), change[c]);
  }
  return kept_if(complete(mesh, error) && check_cells(mesh, known, error), mesh);
}

Mesh *mesh_adapt(const Mesh *mesh, const Flag *flags, Error *error) {
  Pool scratch = {0};
  Flag *change = POOL_TAKE(&scratch, Flag, mesh->cell_count);
  if (!pool_check(&scratch, error)) return NULL;
  const long cells = settle_flags(mesh, flags, change);
  Mesh *adapted = NULL;
  if (cells > MAX_MESH_CELLS)
    error_set(error, STATUS_FAILED, "refinement would pass the limit of %d cells; use fewer levels",
              MAX_MESH_CELLS);
  else if (cells == mesh_roots(mesh)->cell_count)
    adapted = mesh_copy(mesh_roots(mesh), error);
  else
    adapted = apply_changes(mesh, change, (int)cells, &scratch, error);
  pool_release(&scratch);
  return adapted;
}

static bool check_halvings(const Mesh *mesh, int times, Error *error) {
  int finest = 0;
  for (int c = 0; c < mesh->cell_count; c++)
    if (mesh_leaf(mesh, c).level > finest) finest = mesh_leaf(mesh, c).level;
  if (times < 0 || times > MAX_LEVEL - finest)
    return refuse(error, "the cells can be halved from 0 to %d times, and not %d",
                  MAX_LEVEL - finest, times);
  const double cells = ldexp(mesh->cell_count, mesh->dim * times);
  return cells <= MAX_MESH_CELLS ||
         refuse(error, "halving %d cells %d times gives %.3g, over the limit of %d; refine less",
                mesh->cell_count, times, cells, MAX_MESH_CELLS);
}

Mesh *mesh_refine_uniformly(const Mesh *mesh, int times, Error *error) {
  if (!check_halvings(mesh, times, error)) return NULL;
  if (times == 0 && !mesh->roots) return mesh_copy(mesh, error);
  Mesh *fine = create_refined(mesh_roots(mesh), mesh->cell_count << (mesh->dim * times), error);
  if (!fine) return NULL;
  for (int c = 0, count = 0; c < mesh->cell_count; c++)
    add_leaves(fine, &count, mesh_leaf(mesh, c), times);
  return kept_if(complete(fine, error) && check_cells(fine, NULL, error), fine);
}
