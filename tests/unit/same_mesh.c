/* Telling a changed file from one that is only meshed or numbered in another way. */
#include "check.h"
#include "mesh/compare.h"
#include "support/from_file.h"

enum { STATIONS = 50 };

/* A four-digit section with a parabolic camber, and with one of its points raised. */
typedef struct {
  double thickness, camber, bump;
} Section;

static Mesh *mesh_of_section(Section section, const char *keys) {
  char text[4096], *out = text, all_keys[256];
  for (int k = -STATIONS; k <= STATIONS; k++) {
    const double x = (1 - cos(M_PI * k / STATIONS)) / 2;
    const double half =
        5 * section.thickness *
        (0.2969 * sqrt(x) + x * (-0.1260 + x * (-0.3516 + x * (0.2843 - x * 0.1036))));
    const double y = 4 * section.camber * x * (1 - x) + (k < 0 ? half : -half);
    out += sprintf(out, "%.10f %.10f\n", x, y + (k == -STATIONS / 2 ? section.bump : 0));
  }
  snprintf(all_keys, sizeof all_keys, "shape = aerofoil\nx = -1, 2\ny = -1, 1\nangle = 3\n%s",
           keys);
  return mesh_of_text(all_keys, text);
}

static bool same_outline(Section a, const char *keys_of_a, Section b, const char *keys_of_b) {
  Mesh *first = mesh_of_section(a, keys_of_a), *second = mesh_of_section(b, keys_of_b);
  Error error;
  const bool same = mesh_check_same_outline(first, second, "body", 0, &error);
  mesh_destroy(first);
  mesh_destroy(second);
  return same;
}

static const Section SECTIONS[] = {{0.12, 0, 0}, {0.06, 0.06, 0}, {0.24, 0.02, 0}};
static const char *const GRIDS[] = {"cells = 16", "cells = 18\ngrowth = 2", "cells = 64",
                                    "cells = 40\nedge_size = 0.003",
                                    "cells = 16\nz = 0, 3\nlayers = 2"};
enum {
  SECTION_COUNT = sizeof SECTIONS / sizeof *SECTIONS,
  GRID_COUNT = sizeof GRIDS / sizeof *GRIDS
};

TEST(a_section_is_the_same_under_any_grid) {
  for (int s = 0; s < SECTION_COUNT; s++)
    for (int a = 0; a < GRID_COUNT; a++)
      for (int b = 0; b < GRID_COUNT; b++)
        CHECK(same_outline(SECTIONS[s], GRIDS[a], SECTIONS[s], GRIDS[b]),
              "section %d differs between the grids %d and %d", s, a, b);
}

TEST(a_slight_change_of_a_section_shows) {
  static const Section changes[] = {{1e-5, 0, 0}, {0, 1e-5, 0}, {0, 0, 1e-3}, {0.03, 0.02, 0}};
  for (int s = 0; s < SECTION_COUNT; s++)
    for (int g = 0; g < GRID_COUNT; g++)
      for (size_t c = 0; c < sizeof changes / sizeof *changes; c++) {
        const Section changed = {SECTIONS[s].thickness + changes[c].thickness,
                                 SECTIONS[s].camber + changes[c].camber, changes[c].bump};
        CHECK(!same_outline(SECTIONS[s], GRIDS[g], changed, GRIDS[g]),
              "change %zu of section %d is missed on grid %d", c, s, g);
      }
}

/* Two squares, of which the left may be arched, with a name for the bottom of each. */
typedef struct {
  double shift, arch;
  int left_group, right_group;
  const char *right_corners;
} Squares;

static Mesh *mesh_of_squares(Squares squares, const char *keys) {
  char text[1024], all_keys[256];
  snprintf(text, sizeof text,
           "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n1 1 \"inlet\"\n1 2 \"wall\"\n"
           "$EndPhysicalNames\n$Nodes\n10\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n"
           "6 2 %.17g 0\n7 0.5 0 0\n8 1 0.5 0\n9 0.5 %.17g 0\n10 0 0.5 0\n$EndNodes\n$Elements\n4\n"
           "1 1 2 %d 1 1 2\n2 1 2 %d 2 2 3\n3 16 0 1 2 5 4 7 8 9 10\n4 3 0 %s\n$EndElements\n",
           1 + squares.shift, 1 + squares.arch, squares.left_group, squares.right_group,
           squares.right_corners);
  snprintf(all_keys, sizeof all_keys, "shape = gmsh\n%s", keys);
  return mesh_of_text(all_keys, text);
}

static void check_squares(Squares squares, bool expected) {
  static const char *const extrusions[] = {"", "z = 0, 1\nlayers = 2"};
  for (int solid = 0; solid < 2; solid++) {
    Mesh *plain = mesh_of_squares((Squares){0, 0, 1, 2, "2 3 6 5"}, extrusions[solid]);
    Mesh *other = mesh_of_squares(squares, extrusions[solid]);
    Error error;
    CHECK(mesh_check_same_cells(plain, other, &error) == expected &&
              mesh_check_same_cells(other, plain, &error) == expected,
          "with a shift of %g and an arch of %g, in %dD", squares.shift, squares.arch, 2 + solid);
    mesh_destroy(plain);
    mesh_destroy(other);
  }
}

TEST(cells_are_the_same_however_they_are_turned_or_rounded) {
  check_squares((Squares){1e-12, 0, 1, 2, "6 5 2 3"}, true);
  check_squares((Squares){0, 1e-12, 1, 2, "5 6 3 2"}, true);
}

TEST(a_moved_node_or_an_exchange_of_names_shows) {
  check_squares((Squares){1e-5, 0, 1, 2, "2 3 6 5"}, false);
  check_squares((Squares){0, 1e-5, 1, 2, "2 3 6 5"}, false);
  check_squares((Squares){0, 0, 2, 1, "2 3 6 5"}, false);
}

TEST(a_periodic_join_shows) {
  Mesh *open = mesh_of("x = 0, 1\ny = 0, 1\ncells = 3");
  Mesh *joined = mesh_of("x = 0, 1\ny = 0, 1\ncells = 3\nperiodic = x");
  Error error;
  CHECK(mesh_check_same_cells(joined, joined, &error), "%s", error.message);
  CHECK(!mesh_check_same_cells(open, joined, &error), "the join is missed");
  mesh_destroy(open);
  mesh_destroy(joined);
}
