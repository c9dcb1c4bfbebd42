#include "converge/level.h"

#include <math.h>

enum { MOST_ADDED = 16 };

static int common_divisor(int a, int b) { return b == 0 ? a : common_divisor(b, a % b); }

/* The cells along a direction are a multiple of this, so that a step's corner stays on a line. */
static int cell_multiple(const Case *settings, int d) {
  if (settings->mesh.shape != SHAPE_STEP || d > 1 || number_along(settings->mesh.grading, d) != 1)
    return 1;
  const double *range = (d == 0 ? settings->mesh.x : settings->mesh.y).value;
  const int cells = (int)number_along(settings->mesh.cells, d);
  const double share = (settings->mesh.corner.value[d] - range[0]) / (range[1] - range[0]);
  return cells / common_divisor(cells, (int)round(share * cells));
}

static double cells_along(const Case *settings, int d, double fineness) {
  const double unit = cell_multiple(settings, d);
  return unit * fmax(1, round(fineness * number_along(settings->mesh.cells, d) / unit));
}

static int longest_direction(const Case *settings) {
  int longest = 0;
  for (int d = 1; d < case_dimension(settings); d++)
    if (number_along(settings->mesh.cells, d) > number_along(settings->mesh.cells, longest))
      longest = d;
  return longest;
}

double level_nearest(const Case *settings, double fineness) {
  if (!case_has_grid(settings)) return exp2(fmax(round(log2(fineness)), -settings->mesh.refine));
  const int d = longest_direction(settings);
  return cells_along(settings, d, fineness) / number_along(settings->mesh.cells, d);
}

double level_coarsest(const Case *settings) {
  const double least_unknowns = 12; /* along the longest direction; fewer show no order */
  if (!case_has_grid(settings)) return level_nearest(settings, 0.25);
  const double unknowns = number_along(settings->mesh.cells, longest_direction(settings)) *
                          (settings->scheme.degree + 1);
  for (int halvings = 2; halvings > 0; halvings--) {
    const double wish = exp2(-halvings), fineness = level_nearest(settings, wish);
    if (fineness * unknowns >= least_unknowns && fineness < 1.25 * wish) return fineness;
  }
  return 1;
}

typedef struct {
  int count;
  const char **assignment;
  Pool *pool;
} List;

static void set_number(List *list, const char *key, double value) {
  list->assignment[list->count++] = pool_format(list->pool, "%s=%.17g", key, value);
}

static void set_cells(List *list, const Case *settings, double fineness) {
  const char *text = pool_format(list->pool, "mesh.cells=%.0f", cells_along(settings, 0, fineness));
  for (int d = 1; text && d < case_dimension(settings); d++)
    text = pool_format(list->pool, "%s, %.0f", text, cells_along(settings, d, fineness));
  list->assignment[list->count++] = text;
}

/* Marking may join the halved cells again. Fixed shares would leave them so on every level, and
 * their error unseen. */
static void set_halvings(List *list, const Case *settings, double fineness) {
  set_number(list, "mesh.refine", settings->mesh.refine + log2(fineness));
  if (settings->adapt.mesh == REFINE_NONE) return;
  set_number(list, "adapt.levels", fmax(settings->adapt.levels + log2(fineness), 0));
  if (settings->adapt.mesh == REFINE_BALANCED || fineness < 1) return;
  const double tighter = 1 / (fineness * fineness);
  set_number(list, "adapt.mesh_tol", settings->adapt.mesh_tol * tighter);
  set_number(list, "adapt.mesh_tol_coarsen", settings->adapt.mesh_tol_coarsen * tighter);
  set_number(list, "adapt.mesh_fraction", 1 - (1 - settings->adapt.mesh_fraction) * tighter);
}

static void set_full_model(List *list, const Case *settings) {
  list->assignment[list->count++] = "adapt.model=full";
  list->assignment[list->count++] = "adapt.bounds=no";
  if (settings->adapt.mesh == REFINE_NONE)
    set_number(list, "adapt.every", 0);
  else if (settings->adapt.every == EVERY_AS_NEEDED)
    set_number(list, "adapt.every", settings->adapt.mesh_every);
}

Overrides level_overrides(const Case *settings, Overrides given, double fineness, LevelModel model,
                          Pool *pool) {
  List list = {0, POOL_TAKE(pool, const char *, given.count + MOST_ADDED), pool};
  if (!list.assignment) return given;
  for (; list.count < given.count; list.count++)
    list.assignment[list.count] = given.assignment[list.count];
  if (fineness != 1) {
    (case_has_grid(settings) ? set_cells : set_halvings)(&list, settings, fineness);
    if (!isnan(settings->time.step)) set_number(&list, "time.step", settings->time.step / fineness);
  }
  if (model == FULL_MODEL) set_full_model(&list, settings);
  return (Overrides){list.count, list.assignment};
}
