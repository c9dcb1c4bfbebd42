#include "meshgen/generate.h"

#include "draft/build.h"
#include "meshfile/import.h"
#include "meshgen/extrude.h"
#include "meshgen/shapes.h"

static bool (*const DRAW[])(const Case *, Draft *, Error *) = {
    [SHAPE_BOX] = box_draft,           [SHAPE_STEP] = step_draft,
    [SHAPE_RAMP] = ramp_draft,         [SHAPE_CYLINDER] = cylinder_draft,
    [SHAPE_AEROFOIL] = aerofoil_draft, [SHAPE_GMSH] = imported_draft,
    [SHAPE_SPHERE] = sphere_draft};

Mesh *mesh_generate(const Case *settings, Error *error) {
  return mesh_generate_if(NULL, NULL, settings, error);
}

/* Only the mesh tells the dimension, so the keys' own ranges are those of the plane. */
static bool check_dimension(const Case *settings, bool is_solid, Error *error) {
  const int deepest = deepest_level(MAX_DIM);
  if (is_solid || settings->mesh.is_extruded)
    return settings->adapt.levels <= deepest ||
           case_refuse(settings, "adapt.levels", error, "in 3D it may be at most %d", deepest);
  return !settings->mesh.periodic.direction[2] ||
         case_refuse(settings, "mesh.periodic", error, "the mesh has no z; give mesh.z");
}

/* As it is before any extrusion. */
static Mesh *generate_shape(Admit *admit, const void *context, const Case *settings, Error *error) {
  if (settings->mesh.shape == SHAPE_INTERVAL)
    return check_dimension(settings, false, error) &&
                   (!admit || admit(context, 1, settings->mesh.cells.value[0], error))
               ? interval_create(settings, error)
               : NULL;
  Draft draft = {.boundary_count = GENERATED_BOUNDARIES,
                 .boundary = GENERATED_LABELS,
                 .periodic = &settings->mesh.periodic,
                 .admit = admit,
                 .context = context};
  Mesh *mesh = NULL;
  if (DRAW[settings->mesh.shape](settings, &draft, error) &&
      check_dimension(settings, draft.is_solid, error) &&
      (!admit || admit(context, draft_dim(&draft), draft.element_count, error))) {
    mesh = mesh_build(&draft, error);
    if (!mesh)
      error_locate(error, "%s",
                   settings->mesh.shape == SHAPE_GMSH ? settings->mesh.file
                                                      : case_place(settings, "mesh.shape"));
  }
  draft_release(&draft);
  return mesh;
}

Mesh *mesh_generate_if(Admit *admit, const void *context, const Case *settings, Error *error) {
  Mesh *plane = generate_shape(admit, context, settings, error), *mesh = NULL;
  if (!plane || !settings->mesh.is_extruded) return plane;
  if (!admit || admit(context, MAX_DIM, (double)plane->cell_count * case_layers(settings), error))
    mesh = mesh_extrude(plane, settings, error);
  mesh_destroy(plane);
  return mesh;
}
