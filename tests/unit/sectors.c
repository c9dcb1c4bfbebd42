/* Periodic sides that match only to the precision of their file. */
#include <stdlib.h>
#include <string.h>

#include "check.h"
#include "mesh/map.h"
#include "support/from_file.h"

enum { ROWS = 6, LAYERS = 4 };

/* One cell round, between the radii `inner` and `inner` + 1, and 1 long if it is solid. Its first
 * row is `wall` high. At `inner` = 0 that row has triangles or prisms. */
typedef struct {
  int dim;
  double degrees, inner, wall;
  Point axis, radial;
  double noise; /* the most by which the two sides differ, in heights of the first row */
  unsigned short seed;
} Sector;

static int node(const Sector *sector, int row, int layer, int side) {
  return row + (ROWS + 1) * (2 * layer + (side && (row > 0 || sector->inner > 0)));
}

static char *put_points(char *out, const Sector *sector) {
  unsigned short seed[3] = {sector->seed, 2, 3};
  const Point axis = point_unit(sector->axis), radial = point_unit(sector->radial);
  const int count = 2 * (ROWS + 1) * (sector->dim == MAX_DIM ? LAYERS + 1 : 1);
  out += sprintf(out, "NPOIN= %d\n", count);
  for (int k = 0; k < count; k++) {
    const int row = k % (ROWS + 1), side = k / (ROWS + 1) % 2, layer = k / (ROWS + 1) / 2;
    const double r = sector->inner + (row == 1 ? sector->wall : (double)row / ROWS);
    const double angle = side * sector->degrees * M_PI / 180;
    Point at = point_along((Point){{0.3, -2}}, (double)layer / LAYERS, axis), error = ORIGIN;
    at = point_along(point_along(at, r * cos(angle), radial), r * sin(angle),
                     vector_product(axis, radial));
    for (int d = 0; d < sector->dim; d++) error.x[d] = erand48(seed) - 0.5;
    at = point_along(at, sector->noise * sector->wall / 2, point_unit(error));
    for (int d = 0; d < sector->dim; d++) out += sprintf(out, "%.17g ", at.x[d]);
    out = stpcpy(out, "\n");
  }
  return out;
}

static char *put_cells(char *out, const Sector *sector, int count) {
  const bool is_solid = sector->dim == MAX_DIM;
  out += sprintf(out, "NELEM= %d\n", count);
  for (int k = 0; k < count; k++) {
    const int row = k % ROWS, corners = row == 0 && sector->inner == 0 ? 3 : 4;
    out += sprintf(out, "%d", corners == 3 ? (is_solid ? 13 : 5) : (is_solid ? 12 : 9));
    for (int end = 0; end <= is_solid; end++)
      for (int c = 0; c < corners; c++)
        out += sprintf(out, " %d", node(sector, row + (c == 1 || c == 2), k / ROWS + end, c / 2));
    out = stpcpy(out, "\n");
  }
  return out;
}

static const char *text_of(Sector sector) {
  static char text[16384];
  const bool is_solid = sector.dim == MAX_DIM;
  const int count = ROWS * (is_solid ? LAYERS : 1);
  char *out = text + sprintf(text, "NDIME= %d\n", sector.dim);
  out = stpcpy(put_points(put_cells(out, &sector, count), &sector), "NMARK= 2\n");
  for (int side = 0; side < 2; side++) {
    out += sprintf(out, "MARKER_TAG= %c\nMARKER_ELEMS= %d\n", 'a' + side, count);
    for (int k = 0; k < count; k++) {
      out = stpcpy(out, is_solid ? "9" : "3");
      for (int c = 0; c < (is_solid ? 4 : 2); c++)
        out += sprintf(out, " %d",
                       node(&sector, k % ROWS + (c == 1 || c == 2), k / ROWS + c / 2, side));
      out = stpcpy(out, "\n");
    }
  }
  return text;
}

/* The noise can turn a side of length 1 by about its own size. */
static void check_joined(Sector sector, const char *keys) {
  Error error;
  const char *text = text_of(sector);
  Mesh *mesh = mesh_of_bytes(keys, text, strlen(text), &error);
  CHECK(mesh, "%dD, %g degrees from r = %g, wall %g, axis x %g, %s: %s", sector.dim, sector.degrees,
        sector.inner, sector.wall, sector.axis.x[0], keys, error.message);
  if (!mesh) return;
  const double size = 2 * sin(sector.degrees * M_PI / 360);
  const Point axis = point_unit(sector.axis);
  double off = 0;
  int sides = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const Rotation *rotation = mesh_rotation_into(mesh, cell, side);
      if (!rotation) continue;
      sides++;
      off = larger(off, fabs(rotation_size(rotation) - size));
      off = larger(off, point_distance(rotated(rotation, axis), axis));
    }
  const int cut = sector.inner == 0 ? 2 : 1;
  CHECK(sides == 2 * cut * ROWS * (sector.dim == MAX_DIM ? cut * LAYERS : 1) &&
            off < 1e-9 + 10 * sector.noise * sector.wall,
        "%dD, %g degrees from r = %g, wall %g: %d sides, %g off", sector.dim, sector.degrees,
        sector.inner, sector.wall, sides, off);
  mesh_destroy(mesh);
}

static const Point AXES[][2] = {
    {{{0, 0, 1}}, {{0.6, 0.8, 0}}}, {{{1, 0, 0}}, {{0, 1, 0}}}, {{{1, 2, 2}}, {{2, -2, 1}}}};

TEST(sides_within_the_tolerance_are_joined_at_any_angle_about_any_axis) {
  static const double DEGREES[] = {0.1, 1, 3, 10, -45}, WALL[] = {1.0 / ROWS, 1e-3, 1e-5};
  static const double INNER[] = {0.25, 20, 0};
  unsigned short seed = 0;
  for (int a = 0; a < 4; a++)
    for (size_t d = 0; d < sizeof DEGREES / sizeof *DEGREES; d++)
      for (int k = 0; k < 7; k++) {
        Sector sector = {.dim = a == 3 ? 2 : MAX_DIM,
                         .degrees = fabs(DEGREES[d]),
                         .inner = INNER[k / 3],
                         .wall = WALL[k % 3],
                         .axis = point_scaled(DEGREES[d], AXES[a % 3][0]),
                         .radial = AXES[a % 3][1],
                         .noise = 0.95e-4,
                         .seed = ++seed};
        check_joined(sector, "periodic = a:b");
        /* The faces at the ends have edges as short as the sector is wide. */
        const double width = sector.degrees * M_PI / 180 * (sector.inner + sector.wall / 2);
        sector.noise *= smaller(1, width / sector.wall) / 4;
        if (a < 2) check_joined(sector, a == 0 ? "periodic = a:b, z" : "periodic = a:b, x");
      }
}

TEST(sides_that_differ_by_more_or_hardly_turn_are_refused_with_the_cause) {
  for (int dim = 2; dim <= MAX_DIM; dim++) {
    Sector sector = {.dim = dim,
                     .degrees = 3,
                     .inner = 1,
                     .wall = 1.0 / ROWS,
                     .axis = AXES[0][0],
                     .radial = AXES[0][1],
                     .noise = 5e-4};
    check_refused("periodic = a:b", text_of(sector), "save the mesh with more digits");
    sector.noise = 0;
    sector.degrees = 0.005;
    check_refused("periodic = a:b", text_of(sector), "rotated by 0.005 degrees");
  }
}
