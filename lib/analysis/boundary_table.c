#include "analysis/boundary_table.h"

#include "analysis/perimeter.h"

typedef struct {
  const State *state;
  Surface *surface;
  FreeStream stream;
  bool with_time;
} Sampler;

static void name_columns(BoundaryTable *table, const Sampler *sampler) {
  static const char *const place[PLACE_COLUMNS] = {"x", "y", "distance", "normal_x", "normal_y"};
  for (int c = 0; c < PLACE_COLUMNS; c++) table->name[table->columns++] = place[c];
  table->columns += boundary_columns(&sampler->state->physics, &table->name[table->columns]);
  if (sampler->with_time) table->name[table->columns++] = "time";
  for (int c = 0; c < POINT_COEFFICIENTS && free_stream_exists(&sampler->stream); c++)
    table->name[table->columns++] = POINT_COEFFICIENT_NAMES[c];
}

static BoundaryRow row_at(const Sampler *sampler, Stretch stretch, int k) {
  const State *state = sampler->state;
  const Space *space = state->space;
  const int i = stretch.backwards ? space->points - 1 - k : k;
  const Point at = space_face_position(space, stretch.face, i);
  const BoundaryFluxes fluxes = surface_at(sampler->surface, stretch.face, i);
  BoundaryRow row = {stretch.is_first && k == 0,
                     {at.x[0], at.x[1],
                      perimeter_distance(state->mesh, stretch, space->basis.rule.node[i]),
                      fluxes.normal.x[0], fluxes.normal.x[1]}};
  double *next = &row.value[PLACE_COLUMNS];
  next += boundary_values(&state->physics, &fluxes, next);
  if (sampler->with_time) *next++ = state->ledger.time;
  if (free_stream_exists(&sampler->stream)) point_coefficients(&sampler->stream, &fluxes, next);
  return row;
}

static bool add_rows(BoundaryTable *table, const Sampler *sampler, int boundary, Error *error) {
  const int points = sampler->state->space->points;
  Perimeter perimeter;
  if (!perimeter_create(&perimeter, sampler->state->mesh, boundary, &table->pool, error))
    return false;
  table->row = POOL_TAKE(&table->pool, BoundaryRow, (size_t)perimeter.count * points);
  if (!pool_check(&table->pool, error)) return false;
  for (int s = 0; s < perimeter.count; s++)
    for (int k = 0; k < points; k++)
      table->row[table->rows++] = row_at(sampler, perimeter.stretch[s], k);
  return true;
}

static bool fill(BoundaryTable *table, State *state, const char *name, bool with_time,
                 Error *error) {
  if (state->stage == STAGE_DIFFERENCE)
    return refuse(error, "a difference has no fluxes; give --boundary the states themselves");
  if (state->mesh->dim == MAX_DIM)
    return refuse(error, "a boundary is listed in one and two dimensions only");
  int boundary;
  if (!state_require(state, STAGE_SOLUTION, error) ||
      !perimeter_find(state->mesh, name, &boundary, error))
    return false;
  Sampler sampler = {.state = state,
                     .surface = surface_create(state, 1, &boundary, error),
                     .with_time = with_time};
  const bool good = sampler.surface && surface_update(sampler.surface, error) &&
                    free_stream_create(&sampler.stream, state, &table->pool, error) &&
                    free_stream_update(&sampler.stream, error) &&
                    add_rows(table, &sampler, boundary, error);
  if (good) name_columns(table, &sampler);
  surface_destroy(sampler.surface);
  return good;
}

BoundaryTable *boundary_table_create(State *state, const char *boundary, bool with_time,
                                     Error *error) {
  BoundaryTable *table = POOL_NEW(BoundaryTable, error);
  if (table && fill(table, state, boundary, with_time, error)) return table;
  boundary_table_destroy(table);
  return NULL;
}

void boundary_table_destroy(BoundaryTable *table) {
  if (table) pool_release(&table->pool);
}
