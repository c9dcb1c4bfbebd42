#include "io/state_file.h"

#include "equations/systems.h"
#include "forest/forest.h"
#include "meshgen/generate.h"

static bool admit_roots(const void *context, int dim, double roots, Error *error) {
  Footprint footprint = *(const Footprint *)context;
  footprint.dim = dim;
  footprint.roots = roots;
  footprint.cells = ldexp(roots, footprint.dim * footprint.settings->mesh.refine);
  return footprint_check(footprint, error) ||
         (footprint.cells > roots && failed_at(error, "with mesh.refine"));
}

static Mesh *mesh_of_case(const Case *settings, Job job, Error *error) {
  const Footprint footprint = {.settings = settings, .job = job, .includes_held = true};
  Mesh *roots = mesh_generate_if(admit_roots, &footprint, settings, error);
  if (!roots || (settings->mesh.refine == 0 && !job.ranks)) return roots;
  Mesh *mesh = mesh_refine_uniformly(roots, settings->mesh.refine, job.ranks, error);
  if (!mesh && settings->mesh.refine > 0)
    error_locate(error, "%s: mesh.refine", case_place(settings, "mesh.refine"));
  mesh_destroy(roots);
  return mesh;
}

static Simulation *from_case_file(const Input *input, Job job, Overrides overrides, Error *error) {
  Case *settings =
      case_parse(input->bytes, input->size, input->name, overrides, system_keys, error);
  if (!settings) return NULL;
  Mesh *mesh = mesh_of_case(settings, job, error);
  if (!mesh) case_destroy(settings);
  return mesh ? simulation_create(settings, mesh, error) : NULL;
}

static Simulation *from_path(const char *path, Job job, Overrides overrides, Error *error) {
  Input input;
  if (!input_open_on(job.ranks, &input, path, error)) return NULL;
  Simulation *simulation = NULL;
  if (input.content == CONTENT_OTHER)
    simulation = from_case_file(&input, job, overrides, error);
  else if (job.work != WORK_MESH)
    simulation = simulation_read_from(&input, job, PHASE_MESH, overrides, error);
  else
    error_set(error, STATUS_BAD_INPUT, "%s: this is a NetCDF file; give a case file", input.name);
  input_close(&input);
  if (ranks_agree(job.ranks, simulation, error)) return simulation;
  simulation_destroy(simulation);
  return NULL;
}

Simulation *simulation_generate(const char *path, Overrides overrides, Error *error) {
  return from_path(path, (Job){.work = WORK_MESH}, overrides, error);
}

Simulation *simulation_read_or_generate(const char *path, Ranks *ranks, Overrides overrides,
                                        Error *error) {
  return from_path(path, (Job){WORK_SOLVER, ranks}, overrides, error);
}
