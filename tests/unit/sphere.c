/* The mesh round a sphere. */
#include <string.h>

#include "check.h"
#include "support/measure.h"
#include "support/solid_measure.h"
#include "support/trial.h"

#define SPHERE "shape = sphere\nradius = 1\ngrowth = 2\n"
#define CUBE SPHERE "x = -4, 4\ny = -4, 4\nz = -4, 4\n"

TEST(volume_and_area_converge_at_fourth_order) {
  double volume[2], area[2];
  for (int k = 0; k < 2; k++) {
    Mesh *mesh = mesh_of(SPHERE "x = -4, 4\ny = 0, 4\nz = 0, 4\ncells = %d", 16 << k);
    volume[k] = mesh_volume(mesh) - (128 - M_PI / 3);
    area[k] = boundary_area(mesh, "body") - M_PI;
    mesh_destroy(mesh);
  }
  CHECK(fabs(log2(volume[0] / volume[1]) - 4) < 0.1 && fabs(volume[0]) < 3e-4, "%g and %g",
        volume[0], volume[1]);
  CHECK(fabs(log2(area[0] / area[1]) - 4) < 0.1 && fabs(area[0]) < 6e-4, "%g and %g", area[0],
        area[1]);
}

/* An open box, a long channel, a sphere near a wall, and one near the outlet. */
TEST(the_sides_are_those_of_the_box_and_the_nodes_lie_on_the_sphere) {
  static const double BOX[][MAX_SIDES] = {{-30, 50, -20, 25, -31, 40},
                                          {-40, 9, -1, 5, 0, 6},
                                          {-5, 9, 0.4, 30, -9, 9},
                                          {-1, 2.7, -8, 9, -7, 9}};
  static const char *const NAME[] = {"left", "right", "bottom", "top", "back", "front"};
  for (int k = 0; k < 4; k++) {
    const double *box = BOX[k];
    Mesh *mesh = mesh_of(
        SPHERE "centre = 1, 2, 3\nx = %g, %g\ny = %g, %g\nz = %g, %g\ncells = %d\nwall_size = 0.01",
        box[0], box[1], box[2], box[3], box[4], box[5], 12 + 4 * (k % 2));
    const double volume = (box[1] - box[0]) * (box[3] - box[2]) * (box[5] - box[4]);
    CHECK(fabs(volume - mesh_volume(mesh) - 4 * M_PI / 3) < 4e-3, "box %d: %g", k,
          mesh_volume(mesh));
    for (int side = 0; side < MAX_SIDES; side++) {
      const double share =
          boundary_area(mesh, NAME[side]) * (box[side | 1] - box[side & ~1]) / volume;
      CHECK(fabs(share - 1) < 1e-13, "box %d, %s: %.15g", k, NAME[side], share);
    }
    double off = 0, deepest = 0;
    for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++) {
      if (face->boundary == NONE || strcmp(mesh->boundary_name[face->boundary], "body") != 0)
        continue;
      deepest = larger(deepest, cell_depth(mesh, face->cell[MINUS], face->side[MINUS]));
      for (int j = -1; j <= 1; j++)
        for (int i = -1; i <= 1; i++) {
          const Point at =
              mesh_map(mesh, face->cell[MINUS], face_point(3, face, MINUS, (Point){{i, j}})).at;
          off = larger(off, fabs(point_distance(at, (Point){{1, 2, 3}}) - 1));
        }
    }
    CHECK(off < 1e-14 && fabs(deepest - 0.01) < 1e-3, "box %d: %g off, %g deep", k, off, deepest);
    CHECK(mesh->boundary_count == 7, "box %d: %d boundaries", k, mesh->boundary_count);
    mesh_destroy(mesh);
  }
}

TEST(a_half_and_a_quarter_are_parts_of_the_whole) {
  Mesh *whole = mesh_of(CUBE);
  for (int planes = 1; planes < 4; planes++) {
    Mesh *part =
        mesh_of(SPHERE "x = -4, 4\ny = %d, 4\nz = %d, 4", planes & 1 ? 0 : -4, planes & 2 ? 0 : -4);
    const int copies = planes == 3 ? 4 : 2;
    CHECK(part->cell_count * copies == whole->cell_count && centres_apart(part, whole, 1) < 1e-14,
          "%d cells", part->cell_count);
    const double area = boundary_area(part, planes & 1 ? "bottom" : "back");
    CHECK(fabs(area * copies / 2 - (64 - M_PI)) < 1e-3, "the plane has the area %g", area);
    mesh_destroy(part);
  }
  mesh_destroy(whole);
}

TEST(a_free_stream_stays) {
  Trial trial = trial_start(STRAIGHT, "mesh.shape=sphere mesh.radius=1 mesh.x=-4,6 mesh.y=-4,4 "
                                      "mesh.z=-4,5 mesh.cells=8 mesh.wall_size=0.3 "
                                      "mesh.growth=2 mesh.periodic=y,z model.equations=nsf "
                                      "initial.density=1.3 initial.velocity_x=0.4 "
                                      "initial.velocity_y=-0.3 initial.velocity_z=0.2 "
                                      "initial.pressure=1 boundary.type=farfield scheme.degree=2");
  trial_step(&trial);
  const double change = trial_largest_gap(&trial, trial.state->u, trial.state->previous);
  CHECK(change < 1e-13 && trial.state->mesh->boundary_count == 3, "%g", change);
  trial_end(&trial);
}

TEST(bad_keys_are_refused) {
  static const char *const BAD[][2] = {
      {SPHERE "x = -4, 4\ny = -4, 4", "mesh.z is missing"},
      {SPHERE "x = 0, 4\ny = -4, 4\nz = -4, 4", "must lie inside"},
      {SPHERE "x = -4, 4\ny = -4, 0\nz = -4, 4", "start y or z at its centre"},
      {SPHERE "x = -4, 4\ny = 0, 4\nz = -4, 4\ncells = 12", "a multiple of 8"},
      {CUBE "cells = 10", "round a sphere, use a multiple of 4"},
      {CUBE "cells = 8, 8, 8", "give one number"},
      {CUBE "cells = 100000000", "more than 100000000 cells"},
      {CUBE "wake_size = 1e-300", "more than 100000000 cells"},
      {CUBE "centre = 0, 0", "give its x, y and z"},
      {CUBE "centre = 0, 0, 2.9", "beside the sphere is too narrow"},
      {CUBE "layers = 2", "no meaning for shape = sphere"},
      {CUBE "periodic = x", "only y and z can wrap round"}};
  for (size_t k = 0; k < sizeof BAD / sizeof *BAD; k++) {
    Error error = {0};
    Mesh *mesh = mesh_or_error(BAD[k][0], &error);
    CHECK(!mesh && strstr(error.message, BAD[k][1]), "said \"%s\" and not \"%s\"", error.message,
          BAD[k][1]);
    mesh_destroy(mesh);
  }
}
