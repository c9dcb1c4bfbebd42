#include "run/input_files.h"

#include "mesh/compare.h"

/* In chords. The release of format 1, whose default rule was bulk, closed a trailing edge in
 * another way if that is a thin tab or is listed only once. This covers tables of 17
 * and more stations in cosine spacing. */
static double slack_of_section(const Case *held) {
  return held->defaults.model == MARK_BULK ? 2e-3 : 0;
}

/* An aerofoil's file gives only the wall. Another release may lay other cells round it. */
bool check_same_files(const State *held, const State *given, Error *error) {
  const char *file = given->settings->mesh.file;
  if (!file) return true;
  const Mesh *before = mesh_roots(held->mesh), *after = mesh_roots(given->mesh);
  const bool is_section = given->settings->mesh.shape == SHAPE_AEROFOIL;
  if (is_section
          ? mesh_check_same_outline(before, after, "body", slack_of_section(held->settings), error)
          : mesh_check_same_cells(before, after, error))
    return true;
  const Error cause = *error;
  if (cause.status != STATUS_BAD_INPUT) return false;
  return refuse(error, "mesh.file has changed: the %s of %s %s", is_section ? "section" : "mesh",
                file, cause.message);
}
