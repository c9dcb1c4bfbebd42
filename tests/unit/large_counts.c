/* Meshes of more cells than an int counts, of which only a small piece is ever made. */
#include <string.h>

#include "check.h"
#include "check/footprint.h"
#include "equations/systems.h"
#include "forest/forest.h"
#include "io/share.h"
#include "io/state_format.h"
#include "io/variable.h"
#include "meshgen/generate.h"

static const GlobalIndex FAR = (1LL << 33) + 5;

static Case *square(void) {
  static const char text[] = "[mesh]\nx = 0, 1\ny = 0, 1\ncells = 2\n"
                             "[model]\nequations = burgers\n[initial]\nu = 0\n"
                             "[scheme]\ndegree = 4\n[time]\nend = 1\n";
  Error error;
  Case *settings = case_parse(text, strlen(text), "square", (Overrides){0}, system_keys, &error);
  CHECK(settings, "%s", error.message);
  return settings;
}

/* Four cells, as the second rank's of three. */
typedef struct {
  Case *settings;
  Mesh *mesh;
  Ranks ranks;
  GlobalIndex first[4], whole_cell[LANES + 6];
  Piece piece;
} FarPiece;

enum { FIRST_GHOST = (4 + LANES - 1) / LANES * LANES };

static bool far_piece_make(FarPiece *far) {
  *far =
      (FarPiece){square(), .ranks = {.index = 1, .count = 3}, .first = {0, FAR, FAR + 4, 2 * FAR}};
  Error error = {0};
  far->mesh = far->settings ? mesh_generate(far->settings, &error) : NULL;
  if (!CHECK(far->mesh, "%s", error.message)) return false;
  for (int c = 0; c < 4; c++) far->whole_cell[c] = FAR + c;
  far->whole_cell[FIRST_GHOST] = FAR - 1;
  far->whole_cell[FIRST_GHOST + 1] = FAR + (1LL << 32);
  far->piece = (Piece){&far->ranks, far->first, far->whole_cell, .ghost_end = FIRST_GHOST + 2};
  far->mesh->piece = &far->piece;
  return true;
}

static void far_piece_end(FarPiece *far) {
  mesh_destroy(far->mesh);
  case_destroy(far->settings);
}

static const Layout *layout_named(const Variables *list, const char *name) {
  int v = 0;
  while (v < list->count - 1 && strcmp(list->of[v].name, name) != 0) v++;
  return &list->of[v].layout;
}

TEST(cells_that_differ_by_a_multiple_of_2_to_the_32_are_told_apart) {
  FarPiece far;
  if (!far_piece_make(&far)) return;
  CHECK(mesh_first_cell(far.mesh) == FAR && mesh_cell_total(far.mesh) == 2 * FAR, "the counts");
  const struct {
    GlobalIndex whole;
    int own, rank;
  } cells[] = {{FAR + 3, 3, 1},
               {FAR - 1, FIRST_GHOST, 0},
               {FAR + (1LL << 32), FIRST_GHOST + 1, 2},
               {FAR - (1LL << 32), NONE, 0},
               {FAR + (1LL << 32) + 1, NONE, 2}};
  for (size_t k = 0; k < sizeof cells / sizeof *cells; k++) {
    CHECK(piece_find_cell(far.mesh, cells[k].whole) == cells[k].own, "cell %lld", cells[k].whole);
    CHECK(owner_among(&far.ranks, far.first, cells[k].whole) == cells[k].rank, "the rank of %lld",
          cells[k].whole);
  }
  far_piece_end(&far);
}

TEST(a_far_piece_reads_its_own_rows_and_writes_its_cells_by_their_whole_numbers) {
  FarPiece far;
  if (!far_piece_make(&far)) return;
  Share share = {0};
  Error error;
  const Support support = {far.mesh, .share = &share};
  int stored[4] = {0}, next = 0;
  const Layout layout = {AXIS_CELL, .storage = STORED_INTS, .data = stored, .stride = sizeof(int)};
  static Slab slab;
  if (CHECK(share_cells(&share, far.mesh, &error), "%s", error.message) &&
      CHECK(slab_advance_to_own(&slab, support, &layout, next), "no slab")) {
    CHECK(slab.start[0] == (size_t)FAR, "the slab starts at %zu", slab.start[0]);
    slab.value[3] = 7;
    slab_store_own(&slab, support, &layout, &next);
    CHECK(next == 4 && stored[3] == 7, "%d rows, and the last is %d", next, stored[3]);
  }
  static Variables list;
  list_mesh_variables(&list, far.mesh, NULL);
  for (int f = 0; f < far.mesh->face_count; f++) {
    double cell[2];
    rows_load(support, layout_named(&list, "face_cells"), f, 1, cell);
    CHECK(cell[MINUS] == (double)(FAR + far.mesh->face[f].cell[MINUS]), "%.0f", cell[MINUS]);
  }
  pool_release(&share.pool);
  far_piece_end(&far);
}

TEST(the_format_and_the_indices_widen_only_when_they_must) {
  FarPiece far;
  if (!far_piece_make(&far)) return;
  static Variables list;
  list_mesh_variables(&list, far.mesh, NULL);
  const struct {
    const char *name;
    Axis axis;
    GlobalIndex longest; /* that fits */
    bool is_for_indices;
  } limits[] = {{"x", AXIS_CELL, (1 << 29) - 1, false},
                {"cell_vertices", AXIS_CELL, (1 << 28) - 1, false},
                {"face_boundary", AXIS_FACE, (1 << 30) - 1, false},
                {"cell_vertices", AXIS_VERTEX, 1LL << 31, true},
                {"face_cells", AXIS_CELL, 1LL << 31, true}};
  for (size_t k = 0; k < sizeof limits / sizeof *limits; k++)
    for (int over = 0; over <= 1; over++) {
      Share share = {0};
      share.axis[limits[k].axis].length = limits[k].longest + over;
      const Support support = {far.mesh, .share = &share};
      const Layout *layout = layout_named(&list, limits[k].name);
      CHECK(needs_cdf5(support, layout) == over, "the format of row %zu, %d over", k, over);
      CHECK(needs_64_bit_indices(support, layout) == (over && limits[k].is_for_indices),
            "the type of row %zu, %d over", k, over);
    }
  far_piece_end(&far);
}

TEST(the_largest_mesh_is_dealt_evenly_among_millions_of_ranks) {
  const GlobalIndex total = (GlobalIndex)MAX_GLOBAL_CELLS;
  Ranks ranks = {.index = 1999999, .count = 2000000};
  Leaves leaves = {.ranks = &ranks};
  Pool pool = {0};
  Error error;
  if (CHECK(leaves_reserve(&leaves, total, &pool, &error), "%s", error.message))
    CHECK(leaves.count == 5000000 && leaves_first(leaves) == total - 5000000, "%d from %lld",
          leaves.count, leaves_first(leaves));
  pool_release(&pool);
}

static bool is_over_a_limit(Footprint footprint) {
  Error error;
  return !footprint_check(footprint, &error) && strstr(error.message, "over the limit");
}

TEST(the_limit_on_cells_rises_with_the_ranks_but_not_for_roots_or_intervals) {
  Case *settings = square();
  if (!settings) return;
  Ranks ranks = {.count = 1000, .on_machine = 1};
  Footprint footprint = {settings, {WORK_SOLVER, &ranks}, .dim = 2, .cells = 1.6e10, .roots = 4};
  CHECK(!is_over_a_limit(footprint), "1.6e7 cells of 25 nodes to a rank");
  footprint.cells++;
  CHECK(is_over_a_limit(footprint), "one more");
  footprint.cells = footprint.roots = MAX_MESH_CELLS + 1;
  CHECK(is_over_a_limit(footprint), "too many roots");
  footprint.roots = 4;
  footprint.dim = 1;
  CHECK(is_over_a_limit(footprint), "too many intervals");
  ranks.count = 1000000;
  CHECK(most_cells_on(&ranks, 3, MAX_MESH_CELLS) == 1e13, "the whole has a limit too");
  case_destroy(settings);
}
