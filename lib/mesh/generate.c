#include "mesh/generate.h"

#include "mesh/build.h"
#include "mesh/shapes.h"

static bool (*const DRAW[])(const Case *, Draft *, Error *) = {
    [SHAPE_BOX] = box_draft,           [SHAPE_STEP] = step_draft,
    [SHAPE_RAMP] = ramp_draft,         [SHAPE_CYLINDER] = cylinder_draft,
    [SHAPE_AEROFOIL] = aerofoil_draft, [SHAPE_GMSH] = gmsh_draft};

Mesh *mesh_generate(const Case *settings, Error *error) {
  if (settings->mesh.shape == SHAPE_INTERVAL) return interval_create(settings, error);
  Draft draft = {.boundary_count = GENERATED_BOUNDARIES, .boundary = GENERATED_LABELS};
  Mesh *mesh = NULL;
  if (DRAW[settings->mesh.shape](settings, &draft, error)) {
    mesh = mesh_build(&draft, &settings->mesh.periodic, error);
    if (!mesh)
      error_locate(error, "%s",
                   settings->mesh.shape == SHAPE_GMSH ? settings->mesh.file
                                                      : case_place(settings, "mesh.shape"));
  }
  draft_release(&draft);
  return mesh;
}
