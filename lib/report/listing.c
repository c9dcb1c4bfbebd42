#include "report/listing.h"

#include <unistd.h>

#include "analysis/boundary_table.h"
#include "analysis/probes.h"
#include "columns/columns.h"
#include "columns/steadiness.h"
#include "io/output.h"
#include "io/results.h"
#include "report/table.h"
#include "simulation/difference.h"

typedef struct {
  const Listing *listing;
  const char *path; /* of the output */
  Table table;
} Lister;

/* The samples of one state. Those of several states have only the columns that all phases share,
 * and end with the time. */
typedef struct {
  const Lister *lister;
  const Simulation *simulation;
  Columns columns;
  double value[MAX_COLUMNS + 1];
} Sampler;

static bool check_rows(const Lister *lister, double rows, Error *error) {
  enum { USUAL_WIDTH = 20 }; /* of a number and its tab */
  return lister->table.stream == stdout ||
         output_check_size(lister->path, rows * lister->table.shown * USUAL_WIDTH, error);
}

static void print_sample(Sampler *sampler) {
  sampler->value[sampler->columns.count] = sampler->simulation->state.time;
  table_add_row(&sampler->lister->table, sampler->value);
}

/* False, with NaN in place of the values, for a point outside the mesh. */
static bool sample_point(Sampler *sampler, const Locator *locator, Point at) {
  Location location;
  const bool inside = locate(locator, at, &location);
  if (inside) columns_at(sampler->simulation, &sampler->columns, location, sampler->value);
  for (int k = 0; !inside && k < sampler->columns.count; k++) sampler->value[k] = NAN;
  for (int d = 0; d < listed_coordinates(sampler->simulation->state.mesh->dim); d++)
    sampler->value[d] = at.x[d];
  return inside;
}

static bool list_points(Sampler *sampler, const Locator *locator, Words points, Error *error) {
  for (int k = 0; k < points.count; k++) {
    Point at;
    if (!point_parse(points.word[k], sampler->simulation->state.mesh->dim, &at, error))
      return failed_at(error, "--at %s", points.word[k]);
    if (!sample_point(sampler, locator, at))
      return refuse(error, "--at %s: the point is outside the mesh", points.word[k]);
    print_sample(sampler);
  }
  return true;
}

static bool list_line(Sampler *sampler, const Locator *locator, const char *text, Error *error) {
  Line line;
  if (!line_parse(text, sampler->simulation->state.mesh->dim, &line, error))
    return failed_at(error, "--line %s", text);
  if (!check_rows(sampler->lister, line.count, error)) return false;
  for (int k = 0; k < line.count; k++) {
    sample_point(sampler, locator, line_point(&line, k));
    print_sample(sampler);
  }
  return true;
}

static bool list_samples(Lister *lister, const Simulation *simulation, Error *error) {
  const State *state = &simulation->state;
  const Listing *listing = lister->listing;
  const bool several = listing->files.count > 1;
  Sampler sampler = {.lister = lister,
                     .simulation = simulation,
                     .columns = several ? columns_of_solution(simulation) : columns_of(simulation)};
  const char *name[MAX_COLUMNS + 1];
  for (int k = 0; k < sampler.columns.count; k++) name[k] = sampler.columns.column[k].name;
  name[sampler.columns.count] = "time";
  if (!table_use_columns(&lister->table, sampler.columns.count + several, name, error))
    return false;
  if (listing->cells) {
    if (!check_rows(lister, state->mesh->cell_count, error)) return false;
    for (int cell = 0; cell < state->mesh->cell_count; cell++) {
      columns_of_cell(simulation, &sampler.columns, cell, sampler.value);
      print_sample(&sampler);
    }
    return true;
  }
  Locator *locator = locator_create(state->mesh, error);
  const bool done =
      locator && (listing->line ? list_line(&sampler, locator, listing->line, error)
                                : list_points(&sampler, locator, listing->points, error));
  locator_destroy(locator);
  return done;
}

static bool list_boundary(Lister *lister, Simulation *simulation, Error *error) {
  const Listing *listing = lister->listing;
  if (!require_fluxes(simulation, error)) return false;
  BoundaryTable *boundary =
      boundary_table_create(&simulation->state, listing->boundary, listing->files.count > 1, error);
  const bool good =
      boundary && table_use_columns(&lister->table, boundary->columns, boundary->name, error);
  for (size_t k = 0; good && k < boundary->rows; k++)
    table_add_row(&lister->table, boundary->row[k].value);
  boundary_table_destroy(boundary);
  return good;
}

static bool list_summary(Table *table, Simulation *simulation, Error *error) {
  Monitor *monitor = monitor_create(simulation, error);
  const Row *row =
      monitor ? monitor_row(monitor, steady_residual(&simulation->state), error) : NULL;
  const bool good = row && table_use_columns(table, row->count, row->name, error);
  if (good) table_add_row(table, row->value);
  monitor_destroy(monitor);
  return good;
}

static bool asks_for_samples(const Listing *listing) {
  return listing->cells || listing->line || listing->points.count > 0;
}

static bool list_state(Lister *lister, Simulation *simulation, Error *error) {
  if (simulation->phase == PHASE_MESH) return simulation_require(simulation, PHASE_SOLUTION, error);
  if (lister->listing->boundary) return list_boundary(lister, simulation, error);
  if (asks_for_samples(lister->listing)) return list_samples(lister, simulation, error);
  return list_summary(&lister->table, simulation, error);
}

static bool list_history(Lister *lister, const History *history, Error *error) {
  if (asks_for_samples(lister->listing) || lister->listing->boundary)
    return refuse(error, "a history has no cells or points; give a state");
  Table *table = &lister->table;
  double *value = POOL_TAKE(&table->pool, double, history->columns);
  if (!pool_check(&table->pool, error) ||
      !table_use_columns(table, history->columns, history->name, error))
    return false;
  for (size_t row = 0; row < history->rows; row++) {
    for (int c = 0; c < history->columns; c++) value[c] = history->value[c][row];
    table_add_row(table, value);
  }
  return true;
}

static bool list_file(Lister *lister, const char *path, Error *error) {
  Results results;
  if (!results_read(&results, path, error)) return false;
  const bool done = results.history ? list_history(lister, results.history, error)
                                    : list_state(lister, results.simulation, error);
  results_release(&results);
  return done || failed_at(error, "%s", input_name(path));
}

static bool list_files(const void *context, FILE *stream, Error *error) {
  Lister lister = *(const Lister *)context;
  const Listing *listing = lister.listing;
  lister.table = (Table){.stream = stream, .wanted = listing->columns};
  bool good = listing->files.count > 0 || list_file(&lister, NULL, error);
  for (int k = 0; good && k < listing->files.count; k++)
    good = list_file(&lister, listing->files.word[k], error);
  table_release(&lister.table);
  return good;
}

bool listing_write(const Listing *listing, const char *path, Error *error) {
  const Lister lister = {.listing = listing, .path = path};
  if (output_is_standard(path) && isatty(STDOUT_FILENO)) return list_files(&lister, stdout, error);
  return output_print(path, list_files, &lister, error);
}

bool listing_print_summary(Simulation *simulation, FILE *stream, Error *error) {
  Table table = {.stream = stream};
  const bool done = list_summary(&table, simulation, error);
  table_release(&table);
  return done;
}
