#include "analysis/locate.h"

#include <math.h>
#include <string.h>

#include "check.h"
#include "equations/systems.h"
#include "meshgen/generate.h"

/* Three quarters of an annulus, whose cells grow a millionfold from the inside out. */
static Mesh *graded_ring(Error *error) {
  static const char text[] = "[model]\nequations = burgers\n[initial]\nu = 0\n[time]\nend = 1\n"
                             "[boundary]\ntype = dirichlet\n"
                             "[mesh]\nshape = box\nx = 0, 14\ny = 0, 1.5*pi\ncells = 37, 13\n";
  Case *settings = case_parse(text, strlen(text), "test", (Overrides){0}, system_keys, error);
  Mesh *mesh = settings ? mesh_generate(settings, error) : NULL;
  case_destroy(settings);
  for (int v = 0; mesh && v < mesh->vertex_count; v++) {
    const double radius = exp(-mesh->vertex[v].x[0]), angle = -mesh->vertex[v].x[1];
    mesh->vertex[v] = (Point){{radius * cos(angle), radius * sin(angle)}};
  }
  return mesh;
}

static void check_cell(const Locator *locator, const Mesh *mesh, int cell) {
  const Point inner = {{0.999 * sin(cell), 0.999 * cos(3.0 * cell)}};
  Location found;
  CHECK(locate(locator, mesh_map(mesh, cell, inner).at, &found) && found.cell == cell &&
            hypot(found.reference.x[0] - inner.x[0], found.reference.x[1] - inner.x[1]) < 1e-12,
        "a point of cell %d is put in cell %d", cell, found.cell);
  for (int side = 0; side < mesh_sides(mesh); side++) {
    CHECK(locate(locator, mesh_map(mesh, cell, side_point(2, side, (Point){{1}})).at, &found) &&
              locate(locator, mesh_map(mesh, cell, side_point(2, side, (Point){{0.3}})).at, &found),
          "side %d of cell %d is outside", side, cell);
    if (mesh->face[mesh->cell[cell].face[side]].boundary == NONE) continue;
    Point beyond = side_point(2, side, (Point){{0.3}});
    beyond.x[side / 2] *= 1.001;
    CHECK(!locate(locator, mesh_map(mesh, cell, beyond).at, &found),
          "a point beyond side %d of cell %d is inside", side, cell);
  }
}

TEST(points_are_found_on_a_bent_and_graded_mesh) {
  Error error;
  Mesh *mesh = graded_ring(&error);
  Locator *locator = mesh ? locator_create(mesh, &error) : NULL;
  if (CHECK(locator, "%s", error.message)) {
    for (int cell = 0; cell < mesh->cell_count; cell++) check_cell(locator, mesh, cell);
    Location found;
    CHECK(!locate(locator, (Point){{0, 0}}, &found), "the hole is inside");
    CHECK(!locate(locator, (Point){{NAN, 0.5}}, &found), "NaN is inside");
  }
  locator_destroy(locator);
  mesh_destroy(mesh);
}
