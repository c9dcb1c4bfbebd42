#include "analysis/forces.h"

#include <string.h>

#include "analysis/coefficients.h"
#include "analysis/perimeter.h"
#include "base/text.h"
#include "mesh/plane.h"

struct Forces {
  const State *state;
  int count, *boundary;
  Surface *surface;
  FreeStream stream;
  Row components, coefficients;
  Pool pool;
};

static bool find_listed(Forces *forces, NameList names, Error *error) {
  for (forces->count = 0; forces->count < names.count; forces->count++) {
    const char *name = names.name[forces->count];
    int *boundary = &forces->boundary[forces->count];
    if (!*name) return refuse(error, "a name is missing beside a comma");
    if (!perimeter_find(forces->state->mesh, name, boundary, error)) return false;
    for (int k = 0; k < forces->count; k++)
      if (forces->boundary[k] == *boundary)
        return refuse(error, "'%.60s' is given twice; remove one", name);
  }
  return true;
}

static bool find_boundaries(Forces *forces, Error *error) {
  const State *state = forces->state;
  const Case *settings = state->settings;
  if (!state->physics.equations->traction)
    return case_refuse(settings, "output.forces", error, "only a fluid exerts a force; remove it");
  forces->boundary = POOL_TAKE(&forces->pool, int, settings->output.force_names.count);
  if (!pool_check(&forces->pool, error)) return false;
  forces->count = 1;
  Error unused;
  return perimeter_find(state->mesh, settings->output.forces, forces->boundary, &unused) ||
         find_listed(forces, settings->output.force_names, error) ||
         failed_at(error, "%s: output.forces", case_place(settings, "output.forces"));
}

bool forces_check(const State *state, Error *error) {
  Forces trial = {.state = state};
  const bool good = !state->settings->output.forces || find_boundaries(&trial, error);
  pool_release(&trial.pool);
  return good;
}

typedef struct {
  char text[61];
} Suffix;

/* The start of a name, with '_' for each character that is no ASCII letter or digit. */
static Suffix suffix_of(const char *name) {
  Suffix suffix = {""};
  for (size_t length = 0; *name && length + 1 < sizeof suffix.text; name++) {
    const bool is_letter = lower_case(*name) >= 'a' && lower_case(*name) <= 'z';
    const bool continues_character = (*name & 0xC0) == 0x80;
    if (!continues_character)
      suffix.text[length++] = (char)(is_letter || is_digit(*name) ? *name : '_');
  }
  return suffix;
}

/* A name that is taken already gets a number, from 2 on. NULL without memory. */
static const char *free_name(Forces *forces, const char *coefficient, const char *boundary) {
  const Suffix suffix = suffix_of(boundary);
  const char *name = pool_format(&forces->pool, "%s_%s", coefficient, suffix.text);
  for (int number = 2; name && row_column(&forces->coefficients, name) != NONE; number++)
    name = pool_format(&forces->pool, "%s_%s_%d", coefficient, suffix.text, number);
  return name;
}

/* The boundaries that have coefficients of their own. */
static int part_count(const Forces *forces) { return forces->count > 1 ? forces->count : 0; }

static bool name_coefficients(Forces *forces, Error *error) {
  static const char *const meaning[LOAD_COEFFICIENTS] = {
      "coefficient of the force along the free stream",
      "coefficient of the force across the free stream", "coefficient of the clockwise moment"};
  if (!free_stream_exists(&forces->stream)) return true;
  Row *row = &forces->coefficients;
  if (!row_create(row, LOAD_COEFFICIENTS * (1 + part_count(forces)), &forces->pool, error))
    return false;
  for (int c = 0; c < LOAD_COEFFICIENTS; c++)
    row_add(row, LOAD_COEFFICIENT_NAMES[c], meaning[c], NAN);
  for (int k = 0; k < part_count(forces); k++) {
    const char *boundary = forces->state->mesh->boundary_name[forces->boundary[k]];
    for (int c = 0; c < LOAD_COEFFICIENTS; c++) {
      row_add(row, free_name(forces, LOAD_COEFFICIENT_NAMES[c], boundary),
              pool_format(&forces->pool, "%s, on %s", meaning[c], boundary), NAN);
      if (!pool_check(&forces->pool, error)) return false;
    }
  }
  return true;
}

static bool name_components(Forces *forces, Error *error) {
  Row *row = &forces->components;
  if (!row_create(row, MAX_DIM, &forces->pool, error)) return false;
  row_add(row, "force_x", "force in x of the fluid on the boundary output.forces", NAN);
  row_add(row, "force_y", "force in y of the fluid on the boundary output.forces", NAN);
  if (forces->state->mesh->dim == MAX_DIM)
    row_add(row, "force_z", "force in z of the fluid on the boundary output.forces", NAN);
  return true;
}

Forces *forces_create(State *state, Error *error) {
  Forces *forces = POOL_NEW(Forces, error);
  if (!forces) return NULL;
  forces->state = state;
  if (ranks_agree(mesh_ranks(state->mesh),
                  find_boundaries(forces, error) &&
                      free_stream_create(&forces->stream, state, &forces->pool, error) &&
                      name_components(forces, error) && name_coefficients(forces, error),
                  error))
    forces->surface = surface_create(state, forces->count, forces->boundary, error);
  if (forces->surface) return forces;
  forces_destroy(forces);
  return NULL;
}

void forces_destroy(Forces *forces) {
  if (!forces) return;
  surface_destroy(forces->surface);
  pool_release(&forces->pool);
}

/* An aerofoil has a chord of 1, and is turned clockwise about its nose at the origin. */
static Point moment_centre(const Case *settings) {
  Numbers given = settings->output.moment_centre;
  if (given.count == 0 && settings->mesh.shape == SHAPE_AEROFOIL)
    return point_turned((Point){{0.25, 0}}, -radians(settings->mesh.angle));
  if (given.count == 0 &&
      (settings->mesh.shape == SHAPE_CYLINDER || settings->mesh.shape == SHAPE_SPHERE))
    given = settings->mesh.centre;
  Point centre = {0};
  for (int d = 0; d < given.count; d++) centre.x[d] = given.value[d];
  return centre;
}

static void update_coefficients(const Forces *forces) {
  const Datum datum = {forces->stream.pressure, moment_centre(forces->state->settings)};
  double *value = forces->coefficients.value;
  for (int k = 0; k <= part_count(forces); k++, value += LOAD_COEFFICIENTS) {
    const int boundary = k == 0 ? WHOLE_SURFACE : forces->boundary[k - 1];
    load_coefficients(&forces->stream, surface_load(forces->surface, boundary, datum), value);
  }
}

bool forces_update(Forces *forces, Error *error) {
  if (!surface_update(forces->surface, error) || !free_stream_update(&forces->stream, error))
    return false;
  const Point force = forces_load(forces, (Datum){0}).force;
  memcpy(forces->components.value, force.x, sizeof force.x);
  if (free_stream_exists(&forces->stream)) update_coefficients(forces);
  return true;
}

Load forces_load(const Forces *forces, Datum datum) {
  return surface_load(forces->surface, WHOLE_SURFACE, datum);
}

const Row *forces_components(const Forces *forces) { return &forces->components; }

const Row *forces_coefficients(const Forces *forces) { return &forces->coefficients; }
