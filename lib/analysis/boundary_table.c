#include "analysis/boundary_table.h"

#include "analysis/perimeter.h"

typedef struct {
  const State *state;
  Surface *surface;
  FreeStream stream;
  bool with_time;
} Sampler;

static void name_columns(BoundaryTable *table, const Sampler *sampler) {
  static const char *const place[2][2 * MAX_DIM] = {
      {"x", "y", "distance", "normal_x", "normal_y"},
      {"x", "y", "z", "normal_x", "normal_y", "normal_z"}};
  const int dim = sampler->state->mesh->dim;
  table->place_columns = MAX_DIM + listed_coordinates(dim);
  for (int c = 0; c < table->place_columns; c++)
    table->name[table->columns++] = place[dim == MAX_DIM][c];
  table->columns += boundary_columns(&sampler->state->physics, &table->name[table->columns]);
  if (sampler->with_time) table->name[table->columns++] = "time";
  for (int c = 0; c < POINT_COEFFICIENTS && free_stream_exists(&sampler->stream); c++)
    table->name[table->columns++] = POINT_COEFFICIENT_NAMES[c];
}

enum { DISTANCE = 2 }; /* its column, which in 3D holds z */

static BoundaryRow row_at(const Sampler *sampler, int face, int point) {
  const State *state = sampler->state;
  const Point at = space_face_position(state->space, face, point);
  const BoundaryFluxes fluxes = surface_at(sampler->surface, face, point);
  BoundaryRow row = {.face = face};
  double *next = row.value;
  for (int d = 0; d < MAX_DIM; d++) *next++ = at.x[d];
  for (int d = 0; d < listed_coordinates(state->mesh->dim); d++) *next++ = fluxes.normal.x[d];
  next += boundary_values(&state->physics, &fluxes, next);
  if (sampler->with_time) *next++ = state->time;
  if (free_stream_exists(&sampler->stream)) point_coefficients(&sampler->stream, &fluxes, next);
  return row;
}

static BoundaryRow perimeter_row(const Sampler *sampler, Stretch stretch, int k) {
  const Space *space = sampler->state->space;
  const int i = stretch.backwards ? space->points - 1 - k : k;
  BoundaryRow row = row_at(sampler, stretch.face, i);
  row.is_first = stretch.is_first && k == 0;
  row.value[DISTANCE] = perimeter_distance(space->mesh, stretch, space->basis.rule.node[i]);
  return row;
}

static bool add_perimeter(BoundaryTable *table, const Sampler *sampler, int boundary,
                          Error *error) {
  const int points = sampler->state->space->points;
  Perimeter perimeter;
  if (!perimeter_create(&perimeter, sampler->state->mesh, boundary, &table->pool, error))
    return false;
  table->row = POOL_TAKE(&table->pool, BoundaryRow, (size_t)perimeter.count * points);
  if (!pool_check(&table->pool, error)) return false;
  for (int s = 0; s < perimeter.count; s++)
    for (int k = 0; k < points; k++)
      table->row[table->rows++] = perimeter_row(sampler, perimeter.stretch[s], k);
  return true;
}

static bool add_faces(BoundaryTable *table, const Sampler *sampler, int boundary, Error *error) {
  const Mesh *mesh = sampler->state->mesh;
  const int points = sampler->state->space->points;
  size_t faces = 0;
  for (int f = 0; f < mesh->face_count; f++) faces += mesh->face[f].boundary == boundary;
  table->row = POOL_TAKE(&table->pool, BoundaryRow, faces * points);
  if (!pool_check(&table->pool, error)) return false;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    for (int side = 0; side < mesh_sides(mesh); side++) {
      const int face = mesh->cell[cell].face[side];
      for (int k = 0; mesh->face[face].boundary == boundary && k < points; k++)
        table->row[table->rows++] = row_at(sampler, face, k);
    }
  return true;
}

static bool fill(BoundaryTable *table, State *state, const char *name, bool with_time,
                 Error *error) {
  int boundary;
  if (!perimeter_find(state->mesh, name, &boundary, error)) return false;
  Sampler sampler = {.state = state,
                     .surface = surface_create(state, 1, &boundary, error),
                     .with_time = with_time};
  const bool good =
      sampler.surface && surface_update(sampler.surface, error) &&
      free_stream_create(&sampler.stream, state, &table->pool, error) &&
      free_stream_update(&sampler.stream, error) &&
      (state->mesh->dim == MAX_DIM ? add_faces : add_perimeter)(table, &sampler, boundary, error);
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
