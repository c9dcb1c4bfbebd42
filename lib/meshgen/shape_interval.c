#include "mesh/connect.h"
#include "meshgen/shapes.h"
#include "meshgen/spacing.h"

static bool check_keys(const Case *settings, Error *error) {
  return settings->mesh.periodic.pair_count == 0 ||
         case_refuse(settings, "mesh.periodic", error, "for an interval, use periodic = x");
}

Mesh *interval_create(const Case *settings, Error *error) {
  if (!check_keys(settings, error)) return NULL;
  const int n = (int)settings->mesh.cells.value[0];
  const bool periodic = settings->mesh.periodic.direction[0];
  const MeshSize size = {.dim = 1,
                         .cells = n,
                         .vertices = n + 1,
                         .faces = n + !periodic,
                         .boundaries = periodic ? 0 : 2};
  Mesh *mesh = mesh_create(size, error);
  if (!mesh) return NULL;
  const Spacing spacing = spacing_graded(settings->mesh.grading.value[0], n);
  const double *x = settings->mesh.x.value;
  for (int i = 0; i <= n; i++) mesh->vertex[i].x[0] = spacing_line(spacing, x[0], x[1], i, n);
  for (int b = 0; b < size.boundaries; b++) mesh->boundary_name[b] = GENERATED_LABELS[b].name;
  Face *face = mesh->face;
  if (!periodic) *face++ = (Face){.cell = {0, NONE}, .side = {LEFT, NONE}, .boundary = LEFT};
  for (int i = 0; i < n; i++) {
    mesh->cell[i] = (Cell){.vertex = {i, i + 1}};
    *face++ = periodic || i + 1 < n
                  ? (Face){.cell = {i, (i + 1) % n}, .side = {RIGHT, LEFT}, .boundary = NONE}
                  : (Face){.cell = {i, NONE}, .side = {RIGHT, NONE}, .boundary = RIGHT};
  }
  if (mesh_connect(mesh, error)) return mesh;
  mesh_destroy(mesh);
  error_locate(error, "%s", case_place(settings, "mesh.cells"));
  return NULL;
}
