#include "meshgen/generate.h"

#include "case/file_pairs.h"
#include "draft/build.h"
#include "meshfile/import.h"
#include "meshgen/extrude.h"
#include "meshgen/shapes.h"

static bool (*const DRAW[])(const Case *, Draft *, Error *) = {
    [SHAPE_BOX] = box_draft,           [SHAPE_STEP] = step_draft,
    [SHAPE_RAMP] = ramp_draft,         [SHAPE_CYLINDER] = cylinder_draft,
    [SHAPE_AEROFOIL] = aerofoil_draft, [SHAPE_GMSH] = imported_draft,
    [SHAPE_SPHERE] = sphere_draft};

/* Plain [boundary] gives every edge a condition, which leaves none to be joined unasked. */
static Links links_wanted(const Case *settings) {
  bool wanted = false;
  for (int k = 0; k < settings->mesh.periodic.pair_count; k++)
    wanted |= means_pairs_of_file(settings->mesh.periodic.pair[k]);
  if (case_gives(settings, "mesh.periodic")) return wanted ? LINKS_REQUIRED : LINKS_IGNORED;
  return case_gives(settings, "boundary") ? LINKS_IGNORED : LINKS_IF_SHIFTED;
}

Mesh *mesh_generate(const Case *settings, Error *error) {
  return mesh_generate_if(NULL, NULL, settings, error);
}

static bool check_periodic_z(const Case *settings, bool is_solid, Error *error) {
  return is_solid || settings->mesh.z.count > 0 || !settings->mesh.periodic.direction[2] ||
         case_refuse(settings, "mesh.periodic", error, "the mesh has no z; give mesh.z");
}

/* The key's own range is that of the plane, since only the mesh tells the dimension. */
static bool check_levels(const Case *settings, bool is_solid, Error *error) {
  const int deepest = deepest_level(MAX_DIM);
  return !(is_solid || settings->mesh.z.count > 0) || settings->adapt.levels <= deepest ||
         case_refuse(settings, "adapt.levels", error, "in 3D it may be at most %d", deepest);
}

/* As it is before any extrusion. */
static Mesh *generate_shape(Admit *admit, const void *context, const Case *settings, Error *error) {
  if (settings->mesh.shape == SHAPE_INTERVAL)
    return check_periodic_z(settings, false, error) &&
                   (!admit || admit(context, 1, settings->mesh.cells.value[0], error))
               ? interval_create(settings, error)
               : NULL;
  Draft draft = {.boundary_count = GENERATED_BOUNDARIES,
                 .boundary = GENERATED_LABELS,
                 .links = links_wanted(settings),
                 .admit = admit,
                 .context = context};
  Mesh *mesh = NULL;
  if (DRAW[settings->mesh.shape](settings, &draft, error) &&
      check_periodic_z(settings, draft.is_solid, error) &&
      check_levels(settings, draft.is_solid, error) &&
      (!admit || admit(context, draft_dim(&draft), draft.element_count, error))) {
    mesh = mesh_build(&draft, &settings->mesh.periodic, error);
    if (!mesh)
      error_locate(error, "%s",
                   settings->mesh.shape == SHAPE_GMSH ? settings->mesh.file
                                                      : case_place(settings, "mesh.shape"));
  }
  draft_release(&draft);
  return mesh;
}

Mesh *mesh_generate_if(Admit *admit, const void *context, const Case *settings, Error *error) {
  if (settings->mesh.z.count == 0 || settings->mesh.shape == SHAPE_SPHERE)
    return generate_shape(admit, context, settings, error);
  Mesh *plane = generate_shape(admit, context, settings, error), *mesh = NULL;
  if (plane &&
      (!admit || admit(context, MAX_DIM, (double)plane->cell_count * case_layers(settings), error)))
    mesh = mesh_extrude(plane, settings, error);
  mesh_destroy(plane);
  return mesh;
}
