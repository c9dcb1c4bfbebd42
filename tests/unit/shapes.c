/* The generated meshes against the exact measures of their shapes. */
#include <string.h>

#include "base/vec.h"
#include "check.h"
#include "mesh/plane.h"
#include "support/measure.h"

#define CHANNEL "shape = cylinder\nx = -1, 7.5\ny = -0.7, 0.7\nradius = 0.05\n"
#define TIGHT "shape = aerofoil\nx = -0.5, 3\ny = -2, 2\n"
#define WIDE "shape = aerofoil\nx = -50, 50\ny = -50, 50\n"

static bool near(double value, double exact) { return fabs(value - exact) < 1e-12 * (1 + exact); }

/* No edge may be left over between the blocks of a mesh. */
static void check_sides(const Mesh *mesh, double left, double right, double bottom, double top) {
  static const char *const names[] = {"left", "right", "bottom", "top", "unnamed"};
  const double exact[] = {left, right, bottom, top, 0};
  for (int k = 0; k < 5; k++)
    CHECK(near(boundary_length(mesh, names[k]), exact[k]), "%s is %.15g long", names[k],
          boundary_length(mesh, names[k]));
}

typedef struct {
  double least, most;
} Range;

/* Of the cells' depths from a boundary or, if that is NULL, from any side. */
static Range depths(const Mesh *mesh, const char *name) {
  Range range = {HUGE_VAL, 0};
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const int boundary = mesh->face[mesh->cell[cell].face[side]].boundary;
      if (name && (boundary == NONE || strcmp(mesh->boundary_name[boundary], name) != 0)) continue;
      range.least = smaller(range.least, cell_depth(mesh, cell, side));
      range.most = larger(range.most, cell_depth(mesh, cell, side));
    }
  return range;
}

TEST(a_step_is_its_box_less_a_corner) {
  Mesh *mesh = mesh_of("shape = step\nx = 0, 3\ny = 0, 1\ncells = 30, 10\ncorner = 0.6, 0.2");
  CHECK(mesh->cell_count == 300 - 48 && mesh->vertex_count == 31 * 11 - 48, "counts");
  CHECK(near(mesh_area(mesh), 3 - 2.4 * 0.2), "area %.15g", mesh_area(mesh));
  CHECK(near(boundary_length(mesh, "body"), 2.6), "body");
  check_sides(mesh, 1, 0.8, 0.6, 3);
  mesh_destroy(mesh);
  mesh = mesh_of(
      "shape = step\nx = 0, 3\ny = 0, 1\ncells = 31, 11\ncorner = 0.6, 0.2\ngrading = 1.5, 4");
  CHECK(near(depths(mesh, "top").most / depths(mesh, "body").least, 4), "grading");
  check_sides(mesh, 1, 0.8, 0.6, 3);
  mesh_destroy(mesh);
}

TEST(grading_is_the_last_size_over_the_first) {
  Mesh *line = mesh_of("x = 0, 15\ncells = 4\ngrading = 8");
  for (int cell = 0; cell < 4; cell++) CHECK(near(cell_depth(line, cell, 0), 1 << cell), "1D");
  mesh_destroy(line);
  Mesh *box = mesh_of("x = 0, 2\ny = 1, 2\ncells = 7, 9\ngrading = 5, 0.1");
  CHECK(near(depths(box, "right").most / depths(box, "left").least, 5), "in x");
  CHECK(near(depths(box, "top").most / depths(box, "bottom").least, 0.1), "in y");
  check_sides(box, 1, 1, 2, 2);
  mesh_destroy(box);
}

TEST(a_ramp_rises_from_its_foot_and_is_graded_from_there) {
  Mesh *mesh = mesh_of("shape = ramp\nx = -0.3, 1\ny = 0, 1\ncells = 40, 5\ncorner = 0\n"
                       "angle = 10\ngrading = 8, 1");
  const double rise = tan(radians(10));
  CHECK(near(mesh_area(mesh), 1.3 - rise / 2), "area %.15g", mesh_area(mesh));
  CHECK(near(boundary_length(mesh, "body"), hypot(1, rise)), "body");
  check_sides(mesh, 1, 1 - rise, 0.3, 1.3);
  double before = HUGE_VAL, after = HUGE_VAL;
  for (int v = 0; v < mesh->vertex_count; v++) {
    const double x = mesh->vertex[v].x[0];
    if (x < 0) before = smaller(before, -x);
    if (x > 0) after = smaller(after, x);
  }
  CHECK(near(depths(mesh, "right").most / after, 8), "the first cell is %g long", after);
  CHECK(fabs(before / after - 1) < 0.1, "%g meets %g", before, after);
  mesh_destroy(mesh);
}

TEST(the_area_of_a_cylinder_converges_at_order_four) {
  double error[3];
  for (int k = 0; k < 3; k++) {
    Mesh *mesh = mesh_of("shape = cylinder\nx = 0, 6\ny = 0, 5\nradius = 1\ncentre = 2, 2.5\n"
                         "cells = %d",
                         16 << k);
    error[k] = fabs(30 - mesh_area(mesh) - M_PI);
    CHECK(fabs(boundary_length(mesh, "body") - 2 * M_PI) < 2 * error[k] + 1e-6, "circumference");
    check_sides(mesh, 5, 5, 6, 6);
    mesh_destroy(mesh);
  }
  for (int k = 1; k < 3; k++)
    CHECK(fabs(log2(error[k - 1] / error[k]) - 4) < 0.05, "%g to %g", error[k - 1], error[k]);
}

TEST(a_cylinder_is_symmetric_and_has_the_sizes_asked_for) {
  Mesh *mesh = mesh_of(CHANNEL "wake_size = 0.2");
  CHECK(centres_apart(mesh, mesh, -1) < 1e-15, "%g", centres_apart(mesh, mesh, -1));
  CHECK(depths(mesh, NULL).least > 0.98 * 2 * M_PI * 0.05 / 32, "%g", depths(mesh, NULL).least);
  CHECK(fabs(depths(mesh, "right").most / 0.2 - 1) < 0.02, "wake");
  mesh_destroy(mesh);
  mesh = mesh_of(CHANNEL "wall_size = 1e-4\nfar_size = 0.06\nperiodic = y");
  const Range wall = depths(mesh, "body");
  CHECK(wall.least > 0.98e-4 && wall.most < 1.02e-4, "%g to %g", wall.least, wall.most);
  CHECK(depths(mesh, NULL).most < 1.1 * 0.06, "%g", depths(mesh, NULL).most);
  check_sides(mesh, 1.4, 1.4, 0, 0);
  mesh_destroy(mesh);
}

/* The integral of the four-digit thickness, for a thickness of 1. */
static const double NACA_AREA =
    10 * (0.2969 * 2 / 3 - 0.1260 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5);

TEST(an_aerofoil_has_the_area_and_the_symmetry_of_its_section) {
  Mesh *mesh = mesh_of(TIGHT "naca = 0012");
  CHECK(fabs(14 - mesh_area(mesh) - 0.12 * NACA_AREA) < 1e-6, "area %.9g", 14 - mesh_area(mesh));
  CHECK(centres_apart(mesh, mesh, -1) < 1e-9, "%g", centres_apart(mesh, mesh, -1));
  CHECK(depths(mesh, NULL).least > 0.01, "a cell is %g deep", depths(mesh, NULL).least);
  check_sides(mesh, 4, 4, 3.5, 3.5);
  Mesh *from_file = mesh_of(TIGHT "file = data/naca0012.dat");
  CHECK(fabs(mesh_area(from_file) - mesh_area(mesh)) < 1e-6, "%.9g", mesh_area(from_file));
  mesh_destroy(from_file);
  mesh_destroy(mesh);
}

/* The cells on the wall are nearly orthogonal and square, and the trailing edge is a vertex. */
static void check_wall(const Mesh *mesh, double degrees) {
  double to_tail = HUGE_VAL;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
    if (face->boundary == NONE || strcmp(mesh->boundary_name[face->boundary], "body") != 0)
      continue;
    const Mapped map = mesh_map(mesh, face->cell[MINUS], side_point(2, face->side[MINUS], ORIGIN));
    const double a = point_length(map.tangent[0]), b = point_length(map.tangent[1]);
    CHECK(map.jacobian > sin(radians(75)) * a * b && larger(a / b, b / a) < 3, "at %s",
          point_text(2, map.at).text);
  }
  const Point tail = {{cos(radians(degrees)), -sin(radians(degrees))}};
  for (int v = 0; v < mesh->vertex_count; v++)
    to_tail = smaller(to_tail, point_distance(mesh->vertex[v], tail));
  CHECK(to_tail < 1e-14, "the trailing edge is %g off", to_tail);
}

TEST(thin_thick_and_cambered_sections_give_good_cells_at_incidence) {
  static const char *const sections[] = {"0006", "0030", "4412", "6409"};
  for (int k = 0; k < 4; k++)
    for (int degrees = -15; degrees <= 15; degrees += 30) {
      const bool wide = (k % 2 == 0) == (degrees > 0);
      Mesh *mesh = mesh_of("%snaca = %s\nangle = %d", wide ? WIDE : TIGHT, sections[k], degrees);
      check_wall(mesh, degrees);
      check_sides(mesh, wide ? 100 : 4, wide ? 100 : 4, wide ? 100 : 3.5, wide ? 100 : 3.5);
      CHECK(depths(mesh, NULL).least > 0.004 && mesh->cell_count < 4500, "%s: %d cells from %g",
            sections[k], mesh->cell_count, depths(mesh, NULL).least);
      mesh_destroy(mesh);
    }
}

/* The mean number of other batches that hold a batch's neighbours, on the widest vectors. */
static double batches_touched(const Mesh *mesh) {
  int touched = 0;
  for (int first = 0; first < mesh->cell_count; first += MOST_LANES) {
    int seen[MOST_LANES * MAX_SIDES + 1] = {first / MOST_LANES}, count = 1;
    for (int cell = first; cell < first + MOST_LANES && cell < mesh->cell_count; cell++)
      for (int side = 0; side < mesh_sides(mesh); side++) {
        const Neighbours across = mesh_across(mesh, cell, side);
        int k = 0;
        while (k < count && seen[k] != across.cell[0] / MOST_LANES) k++;
        if (across.count > 0 && k == count) seen[count++] = across.cell[0] / MOST_LANES;
      }
    touched += count - 1;
  }
  return touched / ceil((double)mesh->cell_count / MOST_LANES);
}

/* Blocks of 4 by 2 touch four others, and any tiling of the plane at most six on average. */
TEST(batches_stay_compact_on_stretched_meshes) {
  Mesh *mesh = mesh_of("x = 0, 100\ny = 0, 1\ncells = 44, 36\ngrading = 30, 1000\nperiodic = both");
  CHECK(batches_touched(mesh) < 4.3, "%g", batches_touched(mesh));
  mesh_destroy(mesh);
  mesh = mesh_of(TIGHT "naca = 2412\nangle = 10\nwall_size = 1e-4");
  CHECK(batches_touched(mesh) < 5.5, "%g", batches_touched(mesh));
  mesh_destroy(mesh);
}

TEST(impossible_shapes_are_refused) {
  static const char *const bad[][2] = {
      {"shape = step\nx = 0, 3\ny = 0, 1\ncells = 61, 22\ncorner = 0.6, 0.2",
       "trial:10: mesh.corner: it is not on the lines of 61 by 22 cells; cells = 60, 20 would fit"},
      {"shape = step\nx = 0, 3\ny = 0, 1\ncells = 10\ncorner = 0.6, 1",
       "y = 1 must lie well between"},
      {"shape = step\nx = 0, 3\ny = 0, 1\ncells = 10\ncorner = 0.6", "needs its x and y"},
      {"shape = ramp\nx = 0, 3\ny = 0, 1\ncells = 10\ncorner = 3", "the foot of a ramp"},
      {"shape = ramp\nx = 0, 3\ny = 0, 1\ncells = 9\ncorner = 1\nangle = 45",
       "meets the top at x = 2"},
      {"x = 0, 1\ncells = 4\nperiodic = left:right", "use periodic = x"},
      {CHANNEL "cells = 30", "a multiple of 4"},
      {CHANNEL "cells = 32, 8", "give one number"},
      {CHANNEL "centre = 0, 0.66", "must lie inside"},
      {CHANNEL "centre = 0, 0.64", "too narrow"},
      {CHANNEL "wake_size = 1e-9", "more than 100000000 cells"},
      {CHANNEL "growth = 1\nwall_size = 1e-300", "more than 100000000 cells"},
      {TIGHT, "needs mesh.naca"},
      {TIGHT "naca = 23012", "four digits"},
      {TIGHT "naca = 2012", "the place of the camber"},
      {TIGHT "naca = 0012\nfile = a.dat", "exclude each other"},
      {TIGHT "naca = 0012\ncells = 63", "an even number"},
      {TIGHT "naca = 9112", "mesh the shape with Gmsh"},
      {"shape = aerofoil\nx = -1, 1\ny = -1, 1\nnaca = 0012", "mesh.x: the aerofoil reaches x = 1"},
  };
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) {
    Error error = {0};
    Mesh *mesh = mesh_or_error(bad[k][0], &error);
    CHECK(!mesh && error.status == STATUS_BAD_INPUT && strstr(error.message, bad[k][1]),
          "said \"%s\" and not \"%s\"", error.message, bad[k][1]);
    mesh_destroy(mesh);
  }
}
