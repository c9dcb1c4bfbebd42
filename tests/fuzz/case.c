/* Case files, with their formulas. */
#include <string.h>

#include "equations/systems.h"
#include "harness.h"

/* A state file keeps its case in the standard form, so that form must read back as itself. */
static void check_standard_form(const Case *settings) {
  Error error = {0};
  const char *text = case_text(settings);
  Case *again =
      case_parse(text, strlen(text), "standard form", (Overrides){0}, system_keys, &error);
  require(again || error.status == STATUS_FAILED, "the standard form can be read", error.message);
  require(!again || !case_first_difference(settings, again, ""), "the standard form is the case",
          text);
  case_destroy(again);
}

/* So that the shipped cases, too, are small enough to run. */
static void coarsen(Case *settings, double cells[MAX_DIM]) {
  enum { MOST_ALONG = 5, MOST_ROUND = 16 };
  const MeshShape shape = settings->mesh.shape;
  const double most = shape == SHAPE_CYLINDER || shape == SHAPE_AEROFOIL || shape == SHAPE_SPHERE
                          ? MOST_ROUND
                          : MOST_ALONG;
  for (int d = 0; d < settings->mesh.cells.count; d++)
    cells[d] = fmin(settings->mesh.cells.value[d], most);
  settings->mesh.cells.value = cells;
  if (settings->mesh.layers > 2) settings->mesh.layers = 2;
}

bool try_input(const char *bytes, size_t size, Error *error) {
  Case *settings = case_parse(bytes, size, "folder/case.ini", (Overrides){0}, system_keys, error);
  if (!settings) return false;
  check_standard_form(settings);
  if (settings->mesh.file) settings->mesh.file = as_file("", 0); /* never a made-up path */
  double cells[MAX_DIM];
  coarsen(settings, cells);
  return try_case(settings, error);
}
