/* Files with solid cells. The places of the nodes are those of the figures in Gmsh's manual. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "check.h"
#include "support/from_file.h"
#include "support/solid_measure.h"
#include "support/trial.h"

/* Each node is its x, y and z, in halves of the unit cube. */
static const char HEXAHEDRON[] = "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 "
                                 "102 012 212 122 110 101 011 211 121 112 111";
static const char TETRAHEDRON[] = "000 200 020 002 100 110 010 001 011 101";
static const char PRISM[] =
    "000 200 020 002 202 022 100 010 001 110 201 021 102 012 112 101 011 111";

enum { SYMMETRIES = 48, LINES = 7, MOST_TEXT = 1 << 15 };

/* The elements of a file, whose nodes are a lattice with the spacing 1/2. */
typedef struct {
  int count, length;
  char text[MOST_TEXT];
} Elements;

/* One of the cube's rotations or reflections, and then a shift by whole cubes. */
static void add(Elements *list, int type, const char *places, int nodes, int symmetry,
                const int shift[MAX_DIM]) {
  const int first = symmetry / 8 % 3, step = 1 + symmetry / 24;
  list->length += sprintf(list->text + list->length, "%d %d 0", ++list->count, type);
  for (int k = 0; k < nodes; k++) {
    int node = 0;
    for (int d = MAX_DIM - 1; d >= 0; d--) {
      const int at = places[4 * k + (first + step * d) % MAX_DIM] - '0';
      node = LINES * node + 2 * shift[d] + (symmetry >> d & 1 ? 2 - at : at);
    }
    list->length += sprintf(list->text + list->length, " %d", node + 1);
  }
  list->length += sprintf(list->text + list->length, "\n");
}

typedef Point Warp(Point at);

/* The text lasts until the next call. */
static const char *file_of(const Elements *list, Warp *warp) {
  static char text[3 * MOST_TEXT];
  char *end = text + sprintf(text, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n",
                             LINES * LINES * LINES);
  for (int k = 0; k < LINES * LINES * LINES; k++) {
    const int i = k % LINES, j = k / LINES % LINES, l = k / LINES / LINES;
    const Point at = warp((Point){{i / 2.0, j / 2.0, l / 2.0}});
    end += sprintf(end, "%d %.17g %.17g %.17g\n", k + 1, at.x[0], at.x[1], at.x[2]);
  }
  sprintf(end, "$EndNodes\n$Elements\n%d\n%s$EndElements\n", list->count, list->text);
  return text;
}

/* Quadratic, with J = 1 + 2z/5. */
static Point bent(Point at) {
  const double x = at.x[0], y = at.x[1], z = at.x[2];
  return (Point){{x + 0.1 * y * y + 0.2 * y * z, y - 0.15 * z * z, z + 0.2 * z * z}};
}

/* It needs the nodes on the faces and at the centre. J = 1 + x²y²/2. */
static Point domed(Point at) {
  at.x[2] *= 1 + at.x[0] * at.x[0] * at.x[1] * at.x[1] / 2;
  return at;
}

static Point unmoved(Point at) { return at; }

TEST(every_kind_of_cell_keeps_its_curved_volume) {
  static const struct {
    int type, nodes, parts;
    const char *places;
    Warp *warp;
    double volume;
  } KINDS[] = {{5, 8, 1, HEXAHEDRON, unmoved, 1},
               {17, 20, 1, HEXAHEDRON, bent, 1.2},
               {12, 27, 1, HEXAHEDRON, domed, 1 + 1.0 / 18},
               {4, 4, 4, TETRAHEDRON, unmoved, 1.0 / 6},
               {11, 10, 4, TETRAHEDRON, bent, 1.1 / 6},
               {6, 6, 6, PRISM, unmoved, 0.5},
               {18, 15, 6, PRISM, bent, 0.6},
               {13, 18, 6, PRISM, bent, 0.6}};
  for (size_t k = 0; k < sizeof KINDS / sizeof *KINDS; k++)
    for (int symmetry = 0; symmetry < SYMMETRIES; symmetry += 24) { /* as it is, and with y for z */
      Elements list = {0};
      add(&list, KINDS[k].type, KINDS[k].places, KINDS[k].nodes, symmetry, (int[]){0, 0, 0});
      Mesh *mesh = mesh_of_text("", file_of(&list, KINDS[k].warp));
      const bool lies_down = symmetry > 0 && KINDS[k].places == PRISM && KINDS[k].warp == bent;
      const double exact = lies_down ? (1 + 0.4 / 3) / 2 : KINDS[k].volume;
      CHECK(mesh->cell_count == KINDS[k].parts && fabs(mesh_volume(mesh) - exact) < 1e-14,
            "type %d: %d cells, volume %.15g", KINDS[k].type, mesh->cell_count, mesh_volume(mesh));
      mesh_destroy(mesh);
    }
}

/* A hexahedron, a prism beside it, and a tetrahedron on that. */
TEST(mixed_cells_are_split_to_match) {
  Elements list = {0};
  add(&list, 12, HEXAHEDRON, 27, 13, (int[]){0, 0, 0});
  add(&list, 13, PRISM, 18, 0, (int[]){1, 0, 0});
  add(&list, 11, TETRAHEDRON, 10, 32, (int[]){1, 0, 1});
  Mesh *mesh = mesh_of_text("", file_of(&list, bent));
  int outer = 0;
  for (int f = 0; f < mesh->face_count; f++) outer += mesh->face[f].boundary != NONE;
  CHECK(mesh->cell_count == 8 + 6 + 4 && outer == 7 * 4 + 4 * 3, "%d cells, %d outer faces",
        mesh->cell_count, outer);
  CHECK(fabs(mesh_volume(mesh) - (1.2 + 0.6 + 1.5 / 6)) < 1e-14, "%.15g", mesh_volume(mesh));
  mesh_destroy(mesh);
}

static Point wavy(Point at) {
  const double x = cos(M_PI * at.x[0] + 1), y = cos(2 * M_PI * at.x[1]),
               z = cos(2 * M_PI * at.x[2]);
  return point_along(at, 0.03, (Point){{y + y * z, x * z, x + y}});
}

TEST(a_flow_is_the_same_in_all_numberings_of_a_cell) {
  double first = 0;
  for (int symmetry = 0; symmetry < SYMMETRIES; symmetry++) {
    Elements list = {0};
    add(&list, 12, HEXAHEDRON, 27, symmetry, (int[]){0, 0, 0});
    add(&list, 12, HEXAHEDRON, 27, 7 * symmetry % SYMMETRIES, (int[]){1, 0, 0});
    char path[] = "/tmp/dyma-mesh-XXXXXX";
    const char *text = file_of(&list, wavy);
    const int file = mkstemp(path);
    REQUIRE(file >= 0 && write(file, text, strlen(text)) > 0 && close(file) == 0, "%s", path);
    Trial trial = trial_start(
        STRAIGHT,
        "mesh.file=%s model.equations=advection model.velocity=1,-0.5,0.4 model.viscosity=0.01 "
        "initial.u=sin(2*x+3*y-z) boundary.type=dirichlet adapt.model=full time.step=0.002 "
        "scheme.stepper=ssp3 scheme.degree=2",
        path);
    unlink(path);
    trial_step(&trial);
    const double found = trial_error(&trial, 0, "x*y-z");
    if (symmetry == 0) first = found;
    CHECK(fabs(found / first - 1) < 1e-13, "numbering %d: %.15g, and not %.15g", symmetry, found,
          first);
    trial_end(&trial);
  }
}

/* Flat where x is 0 or 2, and periodic but for an error that a file's rounding might leave. */
static Point nearly_periodic(Point at) {
  at.x[1] += 2e-5 * at.x[0] * sin(3 * at.x[2]) * at.x[1] * (1 - at.x[1]);
  at.x[0] += 0.1 * at.x[0] * (2 - at.x[0]);
  return at;
}

TEST(periodic_faces_are_joined_in_every_numbering) {
  for (int symmetry = 0; symmetry < SYMMETRIES; symmetry++) {
    Elements list = {0};
    add(&list, 12, HEXAHEDRON, 27, symmetry, (int[]){0, 0, 0});
    add(&list, 12, HEXAHEDRON, 27, 0, (int[]){1, 0, 0});
    Mesh *mesh = mesh_of_text("periodic = x, y, z", file_of(&list, nearly_periodic));
    int distinct = 0;
    for (int v = 0; v < mesh->vertex_count; v++) distinct += mesh->vertex_twin[v] == v;
    CHECK(mesh->boundary_count == 0 && mesh->face_count == 6 && distinct == 2, "numbering %d",
          symmetry);
    mesh_destroy(mesh);
  }
}

#define FORMAT "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
/* A grid of two cubes in x, and further nodes. */
#define NODES(count, more)                                                                         \
  FORMAT "$Nodes " #count                                                                          \
         "  1 0 0 0  2 1 0 0  3 1 1 0  4 0 1 0  5 0 0 1  6 1 0 1  7 1 1 1  8 0 1 1 "               \
         " 9 2 0 0  10 2 1 0  11 2 0 1  12 2 1 1 " more " $EndNodes\n"
#define ELEMENTS(count, more) "$Elements " #count "  1 5 0 1 2 3 4 5 6 7 8 " more " $EndElements\n"
#define SECOND " 2 5 0 2 9 10 3 6 11 12 7 "
#define NAMES                                                                                      \
  "$PhysicalNames 4\n2 1 \"in\"\n2 2 \"out\"\n2 3 \"plate\"\n1 1 \"a curve\"\n$EndPhysicalNames\n"
#define NAMED                                                                                      \
  NODES(12, "") NAMES ELEMENTS(5, SECOND "3 3 1 1 1 4 8 5  4 3 1 2 9 10 12 11  5 3 1 3 2 3 7 6")

TEST(surfaces_give_boundaries_thin_walls_and_periodic_pairs) {
  static const struct {
    const char *keys, *text;
    double in, plate, unnamed;
    int vertices;
  } CASES[] = {{"", NAMED, 1, 0, 8, 12},
               {"[boundary.plate]", NAMED, 1, 2, 8, 16},
               {"periodic = out:in, z", NAMED, 0, 0, 4, 12},
               {"", NAMED "$Periodic 1  2 2 1 4  9 1  10 4  11 5  12 8 $EndPeriodic", 0, 0, 8, 12}};
  for (size_t k = 0; k < sizeof CASES / sizeof *CASES; k++) {
    Mesh *mesh = mesh_of_text(CASES[k].keys, CASES[k].text);
    const double off = fabs(boundary_area(mesh, "in") - CASES[k].in) +
                       fabs(boundary_area(mesh, "plate") - CASES[k].plate) +
                       fabs(boundary_area(mesh, "unnamed") - CASES[k].unnamed);
    CHECK(off < 1e-13 && mesh->vertex_count == CASES[k].vertices, "case %zu: %g off, %d vertices",
          k, off, mesh->vertex_count);
    mesh_destroy(mesh);
  }
}

TEST(faults_are_refused_with_their_cause_and_place) {
  static const char *const BAD[][3] = {
      {"", NODES(12, "") ELEMENTS(2, "2 5 0 2 9 10 3 6 12 11 7"), "element 2 is inverted"},
      {"", NODES(13, "13 .2 .2 .2") ELEMENTS(2, "7 5 0 2 9 10 3 6 11 13 7"),
       "element 7 is inverted"},
      {"",
       NODES(16, "13 3 0 0  14 3 1 0  15 3 0 1  16 3 1 1")
           ELEMENTS(3, SECOND "3 5 0 2 13 14 3 6 15 16 7"),
       "elements 1, 2 and 3 share the face at (x, y, z) = (1, 0.5, 0.5)"},
      {"", NODES(12, "") ELEMENTS(2, "2 5 0 1 9 10 4 5 11 12 8"),
       "elements 1 and 2 overlap at (x, y, z) = (0, 0.5, 0.5)"},
      {"", NODES(13, "13 1 0 0") ELEMENTS(2, "2 5 0 13 9 10 3 6 11 12 7"),
       "touch at (x, y, z) = (1, 0.5, 0.5) but have separate nodes"},
      {"", NODES(14, "13 1 0 .5  14 1 1 .5") ELEMENTS(2, "2 5 0 2 9 10 3 13 11 12 14"),
       "does not conform at (x, y, z) = (1, "},
      {"", NODES(12, "") ELEMENTS(3, "2 4 0 2 3 7 9  3 4 0 2 7 6 9"),
       "does not conform at (x, y, z) = (1, "},
      {"",
       NODES(16, "13 .2 .2 .2  14 .7 .2 .2  15 .2 .7 .2  16 .2 .2 .7")
           ELEMENTS(2, "2 4 0 13 14 15 16"),
       "two volumes overlap"},
      {"", NODES(12, "") ELEMENTS(2, "2 7 0 2 3 7 6 9"), "element 2 is a pyramid"},
      {"", NODES(12, "") ELEMENTS(2, "2 29 0 2 3 7 6 9"), "element 2 is a solid of a higher order"},
      {"", NODES(12, "") ELEMENTS(2, "2 4 0 2 3 7 99"), "the node 99, which $Nodes lacks"},
      {"z = 0, 1\nlayers = 2", NAMED, "only a plane mesh is extruded"},
      {"periodic = in:unnamed", NAMED, "they have 1 and 8 faces"},

      {"", "NELEM= 1\n5 0 1 2\nNDIME= 3\n", ":3: NDIME= 3 must come before the lists"},
      {"", "NDIME= 3\nNELEM= 1\n14 0 1 2 3 4\n", ":3: this is a pyramid"},
      {"", "NDIME= 3\nNELEM= 1\n9 0 1 2 3\n", ":3: type 9 is no tetrahedron"},
      {"", "NDIME= 3\nNPOIN= 1\n0.5 0.5\n", ":3: expected the x, y and z"}};
  for (size_t k = 0; k < sizeof BAD / sizeof *BAD; k++)
    check_refused(BAD[k][0], BAD[k][1], BAD[k][2]);
}

/* The cube's sides x = 0 and y = 0 also fit with one turned about its normal, in three ways. */
TEST(two_sides_of_a_cube_are_joined_by_the_rotation_about_their_edge) {
  Mesh *mesh =
      mesh_of_text("periodic = 1:2", NODES(12, "") ELEMENTS(3, "2 3 1 1 1 4 8 5  3 3 1 2 1 2 6 5"));
  int rotations = 0;
  for (int side = 0; side < MAX_SIDES; side++) {
    const Rotation *rotation = mesh_rotation_into(mesh, 0, side);
    rotations += rotation != NULL;
    if (rotation)
      CHECK(point_distance(rotated(rotation, ALONG_Z), ALONG_Z) < 1e-15 &&
                fabs(rotation_size(rotation) - M_SQRT2) < 1e-15,
            "side %d", side);
  }
  CHECK(rotations == 2, "%d sides", rotations);
  mesh_destroy(mesh);
}
