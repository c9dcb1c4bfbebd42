#include "forest/forest.h"

#include <string.h>

#include "base/vec.h"
#include "case/case.h"
#include "forest/faces.h"
#include "forest/subdivide.h"
#include "forest/trees.h"
#include "forest/two_to_one.h"
#include "mesh/connect.h"

static const Trees *const TREES[MAX_DIM + 1] = {[1] = &INTERVALS, [2] = &QUADTREES, [3] = &OCTREES};

static Mesh *kept_if(bool good, Mesh *mesh) {
  if (good) return mesh;
  mesh_destroy(mesh);
  return NULL;
}

static int first_ghost(Vicinity vicinity) {
  return (vicinity.end - vicinity.begin + LANES - 1) / LANES * LANES;
}

static bool make_piece(Mesh *mesh, Leaves leaves, int room, Error *error) {
  const Piece piece = {leaves.ranks, POOL_TAKE(&mesh->pool, GlobalIndex, leaves.ranks->count + 1),
                       POOL_TAKE(&mesh->pool, GlobalIndex, room), .ghost_end = mesh->cell_count};
  Piece *own = POOL_TAKE(&mesh->pool, Piece, 1);
  if (!pool_check(&mesh->pool, error)) return false;
  memcpy(piece.first, leaves.first, (leaves.ranks->count + 1) * sizeof *piece.first);
  *own = piece;
  mesh->piece = own;
  return true;
}

/* With its roots and names, and with room for so many cells and faces. */
static Mesh *create(Leaves leaves, int room, int faces, Error *error) {
  const Mesh *roots = leaves.roots;
  Mesh *mesh = mesh_create((MeshSize){roots->dim, room, .faces = faces, .curved = roots->bulge,
                                      .boundaries = roots->boundary_count, .refined = true},
                           error);
  if (!mesh) return NULL;
  mesh->cell_count = leaves.count;
  mesh->roots = mesh_copy(roots, error);
  if (mesh->roots) mesh->boundary_name = mesh->roots->boundary_name;
  return kept_if(mesh->roots && (!leaves.ranks || make_piece(mesh, leaves, room, error)), mesh);
}

/* Gives each leaf its cell, and NONE to those of other ranks that lie on no face. The faces have
 * named the leaves until now. */
static void number_cells(Mesh *mesh, Vicinity vicinity, int *cell) {
  for (int k = 0; k < vicinity.count; k++) cell[k] = NONE;
  for (int f = 0; f < mesh->face_count; f++)
    for (int role = MINUS; role <= PLUS && mesh->face[f].cell[role] != NONE; role++)
      cell[mesh->face[f].cell[role]] = 0;
  int ghost_end = first_ghost(vicinity);
  for (int k = 0; k < vicinity.count; k++) {
    const bool is_own = k >= vicinity.begin && k < vicinity.end;
    if (!is_own && cell[k] == NONE) continue;
    cell[k] = is_own ? k - vicinity.begin : ghost_end++;
    mesh->leaf[cell[k]] = vicinity.leaf[k];
    if (mesh->piece)
      mesh->piece->whole_cell[cell[k]] =
          is_own ? mesh_first_cell(mesh) + cell[k] : vicinity.whole[k];
  }
  if (mesh->piece) mesh->piece->ghost_end = ghost_end;
  for (int f = 0; f < mesh->face_count; f++)
    for (int role = MINUS; role <= PLUS && mesh->face[f].cell[role] != NONE; role++)
      mesh->face[f].cell[role] = cell[mesh->face[f].cell[role]];
}

typedef enum { SHAPES_ALONE, WITH_FACES } Completeness;

/* Needs no other rank. */
static Mesh *build(Leaves leaves, Vicinity vicinity, Completeness completeness, Error *error) {
  const bool has_faces = completeness == WITH_FACES;
  const int room = first_ghost(vicinity) + vicinity.count - leaves.count;
  Pool scratch = {0};
  int *cell = POOL_TAKE(&scratch, int, vicinity.count);
  Mesh *mesh = pool_check(&scratch, error)
                   ? create(leaves, room, has_faces ? mesh_sides(leaves.roots) * room : 0, error)
                   : NULL;
  bool good = mesh && (!has_faces || find_faces(mesh, vicinity, error));
  if (good) number_cells(mesh, vicinity, cell);
  good = good &&
         (mesh->dim < MAX_DIM ? subdivide_roots : subdivide_hexahedra)(mesh, cell, vicinity.count,
                                                                       error) &&
         (!has_faces || mesh_link(mesh, error));
  pool_release(&scratch);
  return kept_if(good, mesh);
}

/* A whole mesh, or the shapes of a rank's cells. */
static Mesh *build_alone(Leaves leaves, Error *error) {
  if (!leaves.ranks && leaves.count == leaves.roots->cell_count)
    return mesh_copy(leaves.roots, error);
  return build(leaves, (Vicinity){leaves.leaf, .count = leaves.count, .end = leaves.count},
               leaves.ranks ? SHAPES_ALONE : WITH_FACES, error);
}

double most_cells_on(const Ranks *ranks, int dim, double each) {
  const double shared = fmin(MAX_GLOBAL_CELLS, each * (ranks ? ranks->count : 1));
  return dim == 1 ? fmin(shared, MAX_MESH_CELLS) : shared;
}

/* Shares are of equal work, and so may be well above the mean. */
static bool check_share(long cells, Error *error) {
  return cells <= MAX_MESH_CELLS ||
         fail(error, "one rank would have %ld cells, over the limit of %d; use more ranks", cells,
              MAX_MESH_CELLS);
}

static Mesh *partition(Leaves leaves, const int *weight, Pool *scratch, Error *error) {
  Vicinity vicinity;
  GlobalIndex *first = POOL_TAKE(scratch, GlobalIndex, leaves.ranks->count + 1);
  if (!pool_check(scratch, error) ||
      !TREES[leaves.roots->dim]->partition(leaves, weight, first, &vicinity, scratch, error))
    return NULL;
  leaves.first = first;
  leaves.leaf = &vicinity.leaf[vicinity.begin];
  leaves.count = vicinity.end - vicinity.begin;
  return check_share(leaves.count, error) ? build(leaves, vicinity, WITH_FACES, error) : NULL;
}

Mesh *mesh_partition(Leaves leaves, const int *weight, Error *error) {
  Pool scratch = {0};
  Mesh *mesh = partition(leaves, weight, &scratch, error);
  pool_release(&scratch);
  return kept_if(ranks_agree(leaves.ranks, mesh, error) && piece_meet_neighbours(mesh, error),
                 mesh);
}

static bool overlap(Leaf a, Leaf b) { return part_holds(a, &b) || part_holds(b, &a); }

/* A cell is checked at some points only, and a child may turn out to be inverted between them. The
 * cells that an older mesh on the same ground had, if there is one, are known to be sound. */
static Mesh *checked(Mesh *mesh, const Mesh *old, Ranks *ranks, Error *error) {
  bool good = mesh;
  for (int c = 0, k = 0; good && c < mesh->cell_count; c++) {
    const Leaf leaf = mesh_leaf(mesh, c);
    while (old && !overlap(mesh_leaf(old, k), leaf)) k++;
    good = (old && same_leaf(mesh_leaf(old, k), leaf)) || mesh_check_cell(mesh, c, error) ||
           failed_at(error, "after refinement");
  }
  return kept_if(ranks_agree(ranks, good, error), mesh);
}

static bool check_total(Leaves leaves, Error *error) {
  double total = leaves.count;
  ranks_add(leaves.ranks, &total, 1);
  const double most = most_cells_on(leaves.ranks, leaves.roots->dim, MAX_MESH_CELLS);
  return total <= most
             ? check_share(leaves.count, error)
             : fail(error, "refinement would pass the limit of %.0f cells; use fewer levels", most);
}

/* p4est needs MPI, which a process on its own does not start: that takes 20 to 50 ms, longer than a
 * small run's refinements, and fails under the launcher of another MPI. */
static Mesh *adapt(const Mesh *mesh, const Flag *flags, Pool *scratch, Error *error) {
  Ranks *ranks = mesh_ranks(mesh);
  int *change = POOL_TAKE(scratch, int, mesh_ghost_end(mesh));
  GlobalIndex *first = POOL_TAKE(scratch, GlobalIndex, ranks ? ranks->count + 1 : 0);
  if (!ranks_agree(ranks, pool_check(scratch, error), error)) return NULL;
  two_to_one_changes(mesh, flags, change);
  Leaves leaves = {mesh_roots(mesh), ranks, .first = first};
  const bool changed =
      (ranks ? TREES[mesh->dim]->change : leaves_change)(mesh, change, &leaves, scratch, error);
  if (!ranks_agree(ranks, changed, error) || !ranks_agree(ranks, check_total(leaves, error), error))
    return NULL;
  if (ranks) ranks_line_up(ranks, leaves.count, first);
  return checked(build_alone(leaves, error), mesh, ranks, error);
}

Mesh *mesh_adapt(const Mesh *mesh, const Flag *flags, Error *error) {
  Pool scratch = {0};
  Mesh *adapted = adapt(mesh, flags, &scratch, error);
  pool_release(&scratch);
  return adapted;
}

static bool check_halvings(const Mesh *roots, int times, const Ranks *ranks, Error *error) {
  if (times < 0 || times > deepest_level(roots->dim))
    return refuse(error, "the cells can be halved from 0 to %d times, and not %d",
                  deepest_level(roots->dim), times);
  const double cells = ldexp(roots->cell_count, roots->dim * times);
  const double most = most_cells_on(ranks, roots->dim, MAX_MESH_CELLS);
  return cells <= most ||
         refuse(error, "halving %d cells %d times gives %.3g, over the limit of %.0f; refine less",
                roots->cell_count, times, cells, most);
}

static Leaf uniform_leaf(const Mesh *roots, int times, GlobalIndex cell) {
  Leaf leaf = {.root = (int)(cell >> (roots->dim * times))};
  while (leaf.level < times)
    leaf = leaf_child(
        leaf, (int)(cell >> (roots->dim * (times - 1 - leaf.level)) & (mesh_corners(roots) - 1)));
  return leaf;
}

Mesh *mesh_refine_uniformly(const Mesh *roots, int times, Ranks *ranks, Error *error) {
  Pool scratch = {0};
  Leaves leaves = {roots, .ranks = ranks};
  Mesh *mesh = NULL;
  const bool ready = check_halvings(roots, times, ranks, error) &&
                     leaves_reserve(&leaves, (GlobalIndex)roots->cell_count << (roots->dim * times),
                                    &scratch, error);
  if (ranks_agree(ranks, ready, error)) {
    for (int k = 0; k < leaves.count; k++)
      leaves.leaf[k] = uniform_leaf(roots, times, leaves_first(leaves) + k);
    mesh = ranks ? mesh_partition(leaves, NULL, error) : build_alone(leaves, error);
  }
  pool_release(&scratch);
  return times > 0 ? checked(mesh, NULL, ranks, error) : mesh;
}
