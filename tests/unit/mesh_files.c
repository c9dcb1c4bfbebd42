/* Meshes from Gmsh's and SU2's files. Run from the root of the project. */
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

/* The unit square, with the bottom y = -x (1 - x) x. The parabola through its middle has the same
 * area, 1/12, as Simpson's rule is exact for cubics. */
TEST(higher_orders_keep_the_middles_of_their_edges) {
  static const int TYPE[] = {[3] = 39, 40, 41};
  static const Point CORNER[] = {{{0, 0}}, {{1, 0}}, {{1, 1}}, {{0, 1}}};
  for (int order = 3; order <= 5; order++) {
    char text[2048], *out = text + sprintf(text, FORMAT "$Nodes\n%d\n", 4 * order);
    for (int k = 0; k < 4 * order; k++) {
      const int edge = k < 4 ? k : (k - 4) / (order - 1),
                step = k < 4 ? 0 : (k - 4) % (order - 1) + 1;
      Point at = point_between(CORNER[edge], CORNER[(edge + 1) % 4], (double)step / order);
      if (edge == 0) at.x[1] = -at.x[0] * (1 - at.x[0]) * at.x[0];
      out += sprintf(out, "%d %.17g %.17g 0\n", k + 1, at.x[0], at.x[1]);
    }
    out += sprintf(out, "$EndNodes\n$Elements\n1\n1 %d 0", TYPE[order]);
    for (int k = 0; k < 4 * order; k++) out += sprintf(out, " %d", k + 1);
    stpcpy(out, "\n$EndElements\n");
    Mesh *mesh = mesh_of_text(GMSH, text);
    CHECK(fabs(mesh_area(mesh) - 13.0 / 12) < 1e-14, "order %d: %.15g", order, mesh_area(mesh));
    mesh_destroy(mesh);
  }
}

/* Four unit squares, whose nodes count along the rows from the bottom left. */
#define GRID(count, lines)                                                                         \
  FORMAT "$Nodes\n9\n1 0 0 0\n2 1 0 0\n3 2 0 0\n4 0 1 0\n5 1 1 0\n6 2 1 0\n7 0 2 0\n8 1 2 0\n"     \
         "9 2 2 0\n$EndNodes\n" ELEMENTS(                                                          \
             count, "1 3 0 1 2 5 4\n2 3 0 2 3 6 5\n3 3 0 4 5 8 7\n4 3 0 5 6 9 8\n" lines)

TEST(an_inner_curve_that_the_case_names_is_a_thin_wall) {
  static const char text[] =
      GRID(9, "5 1 1 1 2 5\n6 1 1 2 4 5\n7 1 1 2 5 6\n8 1 1 3 5 8\n9 1 1 3 7 8\n");
  static const struct {
    const char *keys, *name;
    double length;
    int vertices;
  } walls[] = {{GMSH "\n[boundary]\ntype = wall", "1", 0, 9},
               {GMSH "\n[boundary.1]", "1", 2, 10},
               {GMSH "\n[output]\nforces = 2", "2", 4, 12},
               {GMSH "\n[boundary.1]\n[boundary.2]", "2", 4, 14},
               {GMSH "\n[boundary.3]\ntype = farfield", "3", 1, 9},
               {GMSH "\n[boundary.3]\ntype = slip", "3", 3, 10}};
  for (size_t k = 0; k < sizeof walls / sizeof *walls; k++) {
    Mesh *mesh = mesh_of_text(walls[k].keys, text);
    check_length(mesh, walls[k].name, walls[k].length);
    CHECK(mesh->vertex_count == walls[k].vertices, "%d vertices in %zu", mesh->vertex_count, k);
    mesh_destroy(mesh);
  }
}

#define SIDES "5 1 1 1 1 4\n6 1 1 1 4 7\n7 1 1 2 3 6\n8 1 1 2 6 9\n"

TEST(the_links_of_a_file_are_joined_unless_they_have_a_condition) {
  static const char text[] = GRID(8, SIDES) "$Periodic\n2\n1 2 1\n3\n3 1\n6 4\n9 7\n"
                                            "1 4 3\n4\n7 1\n8 2\n9 3\n77 78\n$EndPeriodic\n";
  static const struct {
    const char *keys;
    double left, rest;
  } cases[] = {{GMSH, 0, 0},
               {GMSH "\n[boundary.unnamed]", 0, 4},
               {GMSH "\n[boundary.2]", 2, 0},
               {GMSH "\n[boundary]", 2, 4},
               {GMSH "\nperiodic = none", 2, 4},
               {GMSH "\nperiodic = y", 2, 0},
               {GMSH "\nperiodic = File\n[boundary]", 0, 0}};
  for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
    Mesh *mesh = mesh_of_text(cases[k].keys, text);
    check_length(mesh, "1", cases[k].left);
    check_length(mesh, "unnamed", cases[k].rest);
    mesh_destroy(mesh);
  }
  check_refused(GMSH "\nperiodic = file", GRID(8, SIDES), "needs a Gmsh file whose $Periodic");
  static const char turned[] =
      GRID(8, SIDES) "$Periodic\n1\n1 2 1\n3\n1 1\n2 4\n3 7\n$EndPeriodic\n";
  Mesh *mesh = mesh_of_text(GMSH "\nperiodic = file", turned);
  CHECK(mesh->rotation, "a link that is asked for may rotate");
  check_length(mesh, "1", 0);
  mesh_destroy(mesh);
  mesh = mesh_of_text(GMSH, turned);
  check_length(mesh, "1", 2);
  mesh_destroy(mesh);
}

TEST(a_name_with_any_marks_can_be_addressed) {
#define NAMED(first, second)                                                                       \
  GRID(8, SIDES) "$PhysicalNames\n2\n1 1 \"" first "\"\n1 2 \"" second "\"\n$EndPhysicalNames\n"
  Mesh *mesh =
      mesh_of_text(GMSH "\n[boundary.in[1]] # [a]\n[boundary.x_2_]", NAMED("in[1]", "x=2]"));
  check_length(mesh, "in[1]", 2);
  check_length(mesh, "x_2_", 2);
  mesh_destroy(mesh);
  mesh = mesh_of_text(GMSH "\nperiodic = a_1:a_2__b", NAMED("a:1", "a:2, b"));
  CHECK(mesh->boundary_count == 1, "%d boundaries", mesh->boundary_count);
  mesh_destroy(mesh);
  mesh = mesh_of_text(GMSH "\n[boundary.a_1]", NAMED("a:1", "a_1"));
  check_length(mesh, "a:1", 2);
  mesh_destroy(mesh);
  check_refused(GMSH "\n[boundary.a_1]", NAMED("a:1", "a 1"), "may stand for 'a:1' or for 'a 1'");
}

/* A square of side 4, and one of side 1 whose left side is at x. */
static void check_two_squares(double x, bool overlap) {
  char text[512];
  sprintf(text,
          FORMAT
          "$Nodes\n8\n1 0 0 0\n2 4 0 0\n3 4 4 0\n4 0 4 0\n5 %g 0 0\n6 %g 0 0\n7 %g 1 0\n8 %g 1 0\n"
          "$EndNodes\n" ELEMENTS(2, "1 3 0 1 2 3 4\n2 3 0 8 7 6 5\n"),
          x, x + 1, x + 1, x);
  if (overlap)
    check_refused(GMSH, text, "two surfaces overlap at");
  else
    mesh_destroy(mesh_of_text(GMSH, text));
}

TEST(surfaces_may_touch_but_not_overlap) {
  check_two_squares(1, true);
  check_two_squares(3.7, true);
  check_two_squares(4, false);
  check_two_squares(-2, false);
}

#define SU2_POINTS "NPOIN= 5 5\n0 0\n1 0 1\n1 1 2\n0 1 3\n3.0E0 0 4\n"
#define SU2_CELLS "NELEM=2\n9\t0 1 2 3 0\n5 1 2 4\n"
#define SU2_MARKERS                                                                                \
  "NMARK= 2\nMARKER_TAG= Way in\nMARKER_ELEMS= 1\n3 3 0\nMARKER_TAG=floor\nMARKER_ELEMS= 2\n3 0 "  \
  "1 7\n3 4 1\n"

TEST(an_su2_mesh_is_read_with_its_lists_in_any_order) {
  static const char *const texts[] = {
      "NDIME= 2\n" SU2_CELLS SU2_POINTS SU2_MARKERS "FFD_NBOX= 1\nFFD_CORNER_POINTS= 1\n0 0\n",
      "% a = b\nNZONE= 1\nIZONE= 1\nNDIME=2\n" SU2_MARKERS "%\n" SU2_POINTS "Cells\n\n" SU2_CELLS};
  for (int k = 0; k < 2; k++) {
    Mesh *mesh = mesh_of_text("", texts[k]);
    CHECK(mesh->cell_count == 7 && fabs(mesh_area(mesh) - 2) < 1e-14, "area %g", mesh_area(mesh));
    check_length(mesh, "Way in", 1);
    check_length(mesh, "floor", 3);
    check_length(mesh, "unnamed", 1 + sqrt(5));
    mesh_destroy(mesh);
  }
}

TEST(bad_su2_files_are_refused_with_the_place) {
#define PLANE "NDIME= 2\n"
  static const char *const bad[][2] = {
      {PLANE "\x01", "line 2 holds binary data"},
      {"\xFF\xFE" PLANE "%", "not a Gmsh mesh"},
      {"NDIME= 4\n", ":1: the mesh is 4D"},
      {"NZONE= 2\n" PLANE, ":1: the mesh has 2 zones"},
      {PLANE "NELEM= 1\n10 0 1 2 3\n", ":3: type 10 is neither"},
      {PLANE "NELEM= 1\n9 0 1 2\n", ":3: type 9 needs the indices of 4 points"},
      {PLANE "NELEM= 1\n5 0 1 2\n5 0 2 3\n", ":4: the list has more rows"},
      {PLANE "NELEM= 2\n5 0 1 2\n" SU2_POINTS, ":4: NELEM has fewer rows"},
      {PLANE "NELEM= 2\n5 0 1 2\n", ":3: the file is cut short in NELEM"},
      {PLANE "NELEM= 1\n5 0 1 2 3 4 5 0\n", ":3: a row of NELEM is too long; for curved cells"},
      {PLANE "NELEM= 99999999\n", ":2: NELEM counts 99999999 rows"},
      {PLANE "NPOIN= 1\n0,5 1\n", ":3: '0,5' does not belong"},
      {PLANE "NPOIN= 1\n0 1 0.5\n", ":3: expected the x and y"},
      {PLANE SU2_CELLS SU2_POINTS "NMARK= 1\n", "it lacks cells, points or markers"},
      {PLANE "NELEM= 1\n5 0 1 2\nNPOIN= 3\n0 0 0\n1 0 1\n0 0.", "it stops within a row"},
      {PLANE SU2_CELLS SU2_POINTS "NMARK= 1\nMARKER_ELEMS= 0\n", ":12: no MARKER_TAG"},
      {PLANE SU2_CELLS SU2_POINTS SU2_MARKERS "MARKER_TAG= a\n", ":19: each marker that NMARK"},
      {PLANE "NELEM= 1\n5 1 2 5\n" SU2_POINTS SU2_MARKERS, "element 1 has the point 5"},
      {PLANE SU2_CELLS SU2_POINTS "NMARK= 1\nMARKER_TAG= a\nMARKER_ELEMS= 1\n3 4 5\n",
       "'a' has the point 5"},
      {PLANE "NMARK= 10001\n", ":2: it has more than 10000 markers"}};
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) check_refused("", bad[k][0], bad[k][1]);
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
      {NODES ELEMENTS(1, "9 4 0 1 2 3 4\n"), "element 9 is inverted, is not convex or has no size"},
      {NODES ELEMENTS(1, "9 42 0 1 2 3 4\n"),
       ":15: element 9 has type 42, which is of a higher order"},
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
      {"Point(1) = {0, 0, 0};", "is a Gmsh geometry; mesh it"},
      {"(0 \"grid\")\n(2 2)\n", "a Fluent mesh"},
      {"\x89HDF\r\n\x1a\n\x01", "an HDF5 file"},
      {"\x1f\x8b\x08", "compressed"},
      {"# vtk DataFile Version 2.0\n", "a VTK file"},
      {"$NOD\n3\n", "Gmsh's format 1"},
      {"", "empty"},
      {"wing\n1 0\n", "need mesh.shape = aerofoil"},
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
