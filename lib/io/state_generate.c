/* Apart from state_read.c, so that a tool that only reads states does not load p4est. */
#include "io/state_file.h"

#include <string.h>

#include "mesh/forest.h"
#include "mesh/generate.h"

static Mesh *mesh_of_case(const Case *settings, Error *error) {
  Mesh *roots = mesh_generate(settings, error);
  if (!roots || settings->mesh.refine == 0) return roots;
  Mesh *mesh = mesh_refine_uniformly(roots, settings->mesh.refine, error);
  if (!mesh) error_locate(error, "mesh.refine");
  mesh_destroy(roots);
  return mesh;
}

static State *from_case_file(const Input *input, Overrides overrides, Error *error) {
  Case *settings = case_parse(input->bytes, input->size, input->name, overrides, error);
  if (!settings) return NULL;
  Mesh *mesh = mesh_of_case(settings, error);
  if (!mesh) case_destroy(settings);
  State *state = mesh ? state_create(settings, mesh, error) : NULL;
  const bool located = state || strncmp(error->message, input->name, strlen(input->name)) == 0;
  if (!located) error_locate(error, "%s", input->name);
  return state;
}

static State *from_path(const char *path, bool admit_state, Overrides overrides, Error *error) {
  Input input;
  if (!input_open(&input, path, error)) return NULL;
  State *state = NULL;
  if (input.content == CONTENT_OTHER)
    state = from_case_file(&input, overrides, error);
  else if (admit_state)
    state = state_read_from(&input, STAGE_MESH, overrides, error);
  else
    error_set(error, STATUS_BAD_INPUT, "%s: this is a NetCDF file; give a case file", input.name);
  input_close(&input);
  return state;
}

State *state_generate(const char *path, Overrides overrides, Error *error) {
  return from_path(path, false, overrides, error);
}

State *state_read_or_generate(const char *path, Overrides overrides, Error *error) {
  return from_path(path, true, overrides, error);
}
