/* Meshes from Gmsh's files. Run from the root of the project. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "check.h"
#include "mesh/plane.h"
#include "support/from_file.h"

static const char *const PLATES[] = {
    "tests/meshes/plate-22-text.msh", "tests/meshes/plate-22-binary.msh",
    "tests/meshes/plate-41-text.msh", "tests/meshes/plate-41-binary.msh"};
enum { PLATE_COUNT = sizeof PLATES / sizeof *PLATES };

#define GMSH "shape = gmsh"

/* The hole is eight parabolas, and each adds two thirds of its box to an octagon. */
TEST(all_four_formats_give_the_same_curved_mesh) {
  const double radius = 0.25, half = M_PI / 8;
  const double hole = 8 * radius * radius * sin(half) * (cos(half) + 4 * (1 - cos(half)) / 3);
  Mesh *first = mesh_of("file = %s", PLATES[0]);
  for (int k = 0; k < PLATE_COUNT; k++) {
    Mesh *mesh = mesh_of("file = %s", PLATES[k]);
    CHECK(mesh->cell_count == first->cell_count && centres_apart(mesh, first, 1) < 1e-14, "%s",
          PLATES[k]);
    CHECK(fabs(mesh_area(mesh) - (2 - hole)) < 1e-12, "area %.15g", mesh_area(mesh));
    CHECK(mesh->vertex_count - mesh->face_count + mesh->cell_count == 0, "Euler's formula");
    CHECK(mesh->boundary_count == 5, "%d boundaries", mesh->boundary_count);
    check_length(mesh, "Way in", 1);
    check_length(mesh, "way out", 1);
    check_length(mesh, "30", 2);
    check_length(mesh, "unnamed", 2);
    CHECK(fabs(boundary_length(mesh, "hole #1") - 2 * M_PI * radius) < 1e-3, "hole");
    mesh_destroy(mesh);
  }
  mesh_destroy(first);
}

TEST(boundaries_are_joined_by_name_or_by_direction) {
  static const char *const joins[] = {"way out:Way in, 30:unnamed", "X, Y", "y, Way in : way out"};
  for (int k = 0; k < 3; k++) {
    Mesh *mesh = mesh_of("file = %s\nperiodic = %s", PLATES[k], joins[k]);
    CHECK(mesh->boundary_count == 1 && !strcmp(mesh->boundary_name[0], "hole #1"), "%s", joins[k]);
    mesh_destroy(mesh);
  }
}

TEST(of_two_names_for_an_edge_the_case_chooses) {
  Mesh *mesh = mesh_of("file = %s\n[boundary.ends]", PLATES[2]);
  check_length(mesh, "ends", 2);
  check_length(mesh, "Way in", 0);
  mesh_destroy(mesh);
}

#define FORMAT "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
/* Two unit squares, side by side; the nodes are on lines 6 to 11. */
#define NODES_WITH(last)                                                                           \
  FORMAT "$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n" last "\n$EndNodes\n"
#define NODES NODES_WITH("6 2 1 0")
#define ELEMENTS(count, lines) "$Elements\n" #count "\n" lines "$EndElements\n"
#define SQUARES "7 3 0 1 2 5 4\n8 3 0 2 3 6 5\n"

TEST(numbering_orientation_and_line_ends_do_not_matter) {
  Mesh *mesh = mesh_of_text(
      GMSH, "\xEF\xBB\xBF$MeshFormat\r\n2.2 0 8\r\n$EndMeshFormat\r\n$Notes\r\n$Nodes 1\r\n"
            "$EndNotes\r\n$Nodes\r\n7\r\n9000000000 0 0 3\r\n20 1 0 3\r\n3 2 0 3\r\n44 0 1 3\r\n5 "
            "1 1 3\r\n"
            "61 2 1 3\r\n8 9 9 9\r\n$EndNodes\r\n$Elements\r\n4\r\n5 15 2 1 1 8\r\n"
            "70 3 0 5 20 9000000000 44\r\n2 3 2 1 1 61 5 20 3\r\n9 1 2 4 1 61 3\r\n$EndElements\r\n"
            "$PhysicalNames\r\n1\r\n1 4 \"c\xF4t\xE9 \"B\"\"\r\n$EndPhysicalNames");
  CHECK(mesh->cell_count == 2 && mesh->vertex_count == 6 && mesh->face_count == 7, "counts");
  CHECK(fabs(mesh_area(mesh) - 2) < 1e-14 && !mesh->bulge, "area");
  check_length(mesh, "côté \"B\"", 1);
  check_length(mesh, "unnamed", 5);
  mesh_destroy(mesh);
}

TEST(a_quadratic_cell_keeps_its_shape_when_it_is_split) {
#define BENT                                                                                       \
  FORMAT "$Nodes\n12\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 .5 0 0\n6 1 .5 0\n7 .5 1.3 0\n"        \
         "8 0 .5 0\n9 .55 .6 0\n10 2 0 0\n11 1.5 0 0\n12 1.5 .5 0\n$EndNodes\n"
  static const char *const texts[] = {
      BENT ELEMENTS(1, "1 16 0 1 2 3 4 5 6 7 8\n"), BENT ELEMENTS(1, "1 10 0 1 4 3 2 8 7 6 5 9\n"),
      BENT ELEMENTS(2, "1 10 0 1 2 3 4 5 6 7 8 9\n2 9 0 2 10 3 11 12 6\n")};
  static const Point centre[] = {{{0.5, 0.65}}, {{0.55, 0.6}}, {{0.55, 0.6}}};
  for (int k = 0; k < 3; k++) {
    Mesh *mesh = mesh_of_text(GMSH, texts[k]);
    CHECK(fabs(mesh_area(mesh) - (k < 2 ? 1.2 : 1.7)) < 1e-14, "area %.15g", mesh_area(mesh));
    double gap = point_distance(mesh_cell_centre(mesh, 0), centre[k]);
    for (int v = 0; v < mesh->vertex_count; v++)
      gap = smaller(gap, point_distance(mesh->vertex[v], centre[k]));
    CHECK(gap < 1e-15 && mesh->cell_count == (k < 2 ? 1 : 7), "the centre is %g off", gap);
    mesh_destroy(mesh);
  }
}

TEST(a_rounded_periodic_boundary_is_made_exact) {
  Mesh *mesh =
      mesh_of_text(GMSH "\nperiodic = x", NODES_WITH("6 2.000001 1.00001 0") ELEMENTS(2, SQUARES));
  CHECK(fabs(mesh_area(mesh) - 2) < 1e-14, "area %.15g", mesh_area(mesh));
  mesh_destroy(mesh);
}

static char *put_big_endian(char *out, uint64_t bits, int bytes) {
  while (bytes-- > 0) *out++ = (char)(bits >> 8 * bytes);
  return out;
}

TEST(a_file_from_a_big_endian_machine_is_read) {
  static const uint64_t ONE = 0x3FF0000000000000;
  static const int triangle[] = {2, 1, 0, 9, 1, 2, 3};
  char bytes[512], *out = put_big_endian(stpcpy(bytes, "$MeshFormat\n2.2 1 8\n"), 1, 4);
  out = stpcpy(out, "\n$EndMeshFormat\n$Nodes\n3\n");
  for (int node = 1; node <= 3; node++) {
    out = put_big_endian(out, node, 4);
    for (int d = 0; d < 3; d++) out = put_big_endian(out, node == d + 2 ? ONE : 0, 8);
  }
  out = stpcpy(out, "\n$EndNodes\n$Elements\n1\n");
  for (int k = 0; k < 7; k++) out = put_big_endian(out, triangle[k], 4);
  out = stpcpy(out, "\n$EndElements\n");
  Error error;
  Mesh *mesh = mesh_of_bytes(GMSH, bytes, out - bytes, &error);
  REQUIRE(mesh, "%s", error.message);
  CHECK(fabs(mesh_area(mesh) - 0.5) < 1e-15, "area %g", mesh_area(mesh));
  mesh_destroy(mesh);
}

TEST(bad_gmsh_files_are_refused_with_the_place) {
  static const char *const bad[][2] = {
      {NODES_WITH("6 1.2 .2 0") ELEMENTS(2, SQUARES),
       "element 8 is inverted, is not convex or has no size near"},
      {NODES ELEMENTS(2, "7 3 0 1 2 4 5\n8 3 0 2 3 6 5\n"), "element 7 is inverted"},
      {NODES ELEMENTS(2, "7 3 0 1 2 5 4\n8 2 0 2 5 1\n"), "overlap at (x, y) = "},
      {NODES_WITH("6 2 1 0.1") ELEMENTS(2, SQUARES),
       "3D: element 8 has z = 0.1 at (x, y) = (2, 1)"},
      {NODES ELEMENTS(1, "9 4 0 1 2 3 4\n"), ":15: element 9 is a solid"},
      {NODES ELEMENTS(1, "9 21 0 1 2 3 4\n"),
       ":15: element 9 has type 21, which is of a higher order"},
      {NODES ELEMENTS(1, "9 1 0 1 2\n"), "Physical Surface"},
      {NODES, "it has no cells"},
      {NODES ELEMENTS(1, "9 3 0 1 2 5 77\n"), ":15: element 9 has the node 77"},
      {NODES ELEMENTS(1, SQUARES), ":16: expected no more than was counted"},
      {NODES ELEMENTS(2000000000, SQUARES), ":14: $Elements counts 2000000000 items"},
      {NODES_WITH("5 2 1 0"), ":11: node 5 is given twice"},
      {NODES_WITH("6 2,5 1 0"), ":11: expected a number in $Nodes, but found '2,5'"},
      {NODES "$Elements\n2\n7 3 0 1 2 5 4\n8 3 0 2", ":16: the file is cut short in $Elements"},
      {FORMAT ELEMENTS(2, SQUARES), "no $Nodes come before"},
      {FORMAT "$Nodes\n8\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n6 2 1 0\n7 1 0 0\n8 1 1 "
              "0\n$EndNodes\n" ELEMENTS(2, "7 3 0 1 2 5 4\n8 3 0 7 3 6 8\n"),
       "touch at (x, y) = (1, 0.5) but have separate nodes"},
      {"$MeshFormat\n4 0 8\n$EndMeshFormat\n", ":2: format 4 is not read"},
      {"$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PartitionedEntities\n", "partitioned"},
      {"Point(1) = {0, 0, 0};", "not a Gmsh mesh"},
  };
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) check_refused(GMSH, bad[k][0], bad[k][1]);
  static const char named[] = NODES_WITH("6 2 1.2 0")
      ELEMENTS(6, SQUARES "1 1 1 1 1 4\n2 1 1 2 3 6\n3 1 1 3 3 6\n4 1 1 4 1 2\n");
  check_refused(GMSH "\nperiodic = 1:2", named,
                "cannot join '1' and '2': no edge faces the one at");
  check_refused(GMSH "\nperiodic = 1:unnamed", named, "they have 1 and 3 edges");
  check_refused(GMSH "\nperiodic = 1:unamed", named, "did you mean 'unnamed'?");
  check_refused(GMSH "\n[boundary.2]\n[boundary.3]", named, "lies in both '2' and '3'");
}

/* A file that is cut short is never read; a garbled one may be, if only a number has changed. */
TEST(damaged_gmsh_files_are_bad_input) {
  enum { TRIALS = 100 };
  unsigned short seed[3] = {1, 2, 3};
  Pool pool = {0};
  for (int k = 0; k < PLATE_COUNT; k++) {
    Error error;
    FileBytes file;
    REQUIRE(file_read(PLATES[k], &file, &pool, &error), "%s", error.message);
    char *copy = pool_take(&pool, file.size, 1);
    for (int trial = 0; trial < 2 * TRIALS; trial++) {
      const size_t place = (size_t)nrand48(seed) % (file.size - 1);
      const bool cut = trial < TRIALS;
      memcpy(copy, file.bytes, file.size);
      copy[place] = (char)(trial % 2 ? nrand48(seed) : '0' + nrand48(seed) % 10);
      Mesh *mesh = mesh_of_bytes(GMSH, copy, cut ? place : file.size, &error);
      CHECK(mesh ? !cut
                 : error.status == STATUS_BAD_INPUT &&
                       strstr(error.message, "/tmp/") == error.message,
            "%s at byte %zu: %s", PLATES[k], place, mesh ? "read" : error.message);
      mesh_destroy(mesh);
    }
  }
  pool_release(&pool);
}
