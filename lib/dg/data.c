#include "dg/data.h"

#include <string.h>

#include "equations/quantities.h"
#include "mesh/map.h"

SectionName boundary_section_name(const BoundaryKeys *keys) {
  SectionName name;
  snprintf(name.text, sizeof name.text, "boundary%s%s", keys->name ? "." : "",
           keys->name ? keys->name : "");
  return name;
}

bool formulas_use(const Formulas *formulas, Dependence what) {
  for (int q = 0; q < MAX_QUANTITIES; q++)
    if (formulas->of[q] && formula_uses(formulas->of[q], what)) return true;
  return false;
}

bool boundary_uses_time(const BoundaryKeys *keys) {
  return formulas_use(&keys->values, ON_TIME) ||
         (keys->wall_flux && formula_uses(keys->wall_flux, ON_TIME));
}

QuantitySet formulas_given(const Formulas *formulas) {
  QuantitySet given = 0;
  for (int q = 0; q < MAX_QUANTITIES; q++) given |= (QuantitySet)(formulas->of[q] != NULL) << q;
  return given;
}

int root_face_parts(const State *state) {
  return 1 << (state->mesh->dim - 1) * state->settings->mesh.refine;
}

Mapped map_on_root_face(const State *state, const Face *face, int part, Point along) {
  const int row = 1 << state->settings->mesh.refine;
  for (int k = 0; k < MAX_DIM - 1; k++, part /= row)
    along.x[k] = (along.x[k] + (2 * (part % row) + 1 - row)) / row;
  return mesh_map(mesh_roots(state->mesh), face->cell[MINUS],
                  face_point(state->mesh->dim, face, MINUS, along));
}

static Point point_on(const Mesh *mesh, int boundary) {
  mesh = mesh_roots(mesh);
  const Face *face = mesh->face;
  while (face->boundary != boundary && face + 1 < mesh->face + mesh->face_count) face++;
  return mesh_map(mesh, face->cell[MINUS], side_point(mesh->dim, face->side[MINUS], ORIGIN)).at;
}

const BoundaryKeys *find_boundary_keys(const State *state, int boundary) {
  if (boundary == NONE) return NULL;
  const char *name = state->mesh->boundary_name[boundary];
  const BoundaryKeys *plain = NULL;
  for (int k = 0; k < state->settings->boundary_count; k++) {
    const BoundaryKeys *keys = &state->settings->boundary[k];
    if (!keys->name) plain = keys;
    if (keys->name && strcmp(keys->name, name) == 0) return keys;
  }
  return plain;
}

const BoundaryKeys *boundary_keys(const State *state, int boundary, Error *error) {
  const char *name = state->mesh->boundary_name[boundary];
  const BoundaryKeys *keys = find_boundary_keys(state, boundary);
  if (!keys)
    error_set(error, STATUS_BAD_INPUT,
              "the boundary '%s', at %s, has no condition; add [boundary.%s] or [boundary] with a "
              "type, or set mesh.periodic",
              name, point_text(state->mesh->dim, point_on(state->mesh, boundary)).text, name);
  return keys;
}

/* Evaluates the formulas that are given. The other quantities become NaN. */
static bool evaluate(const State *state, const Formulas *formulas, Point at, double time,
                     Quantities *values, Error *error) {
  const Physics *physics = &state->physics;
  const double film = THINNEST_FILM * state->reference.density;
  bool is_dry = false;
  for (int q = 0; q < physics->quantity_count; q++) {
    const char *name = physics->quantity[q].name;
    values->of[q] = formulas->of[q] ? formula_value(formulas->of[q], at, time) : (double)NAN;
    if (formulas->of[q] && !isfinite(values->of[q])) return refuse(error, "%s is not finite", name);
    if (quantity_is(physics, q, POSITIVE) && values->of[q] <= 0)
      return refuse(error, "%s must be positive, but is %g", name, values->of[q]);
    if (!formulas->of[q] || !quantity_is(physics, q, MAY_BE_DRY)) continue;
    if (values->of[q] < 0)
      return refuse(error, "%s must be positive or 0, but is %g", name, values->of[q]);
    is_dry = values->of[q] < film;
    values->of[q] = fmax(values->of[q], film);
  }
  for (int q = 0; q < physics->quantity_count && is_dry; q++)
    if (formulas->of[q] && physics->quantity[q].declared->rank == VECTOR) values->of[q] = 0;
  return true;
}

static bool add_place(const State *state, Point at, Error *error) {
  const Error cause = *error;
  return refuse(error, "%s at %s", cause.message, point_text(state->mesh->dim, at).text);
}

static bool initial_quantities(const State *state, Point at, Quantities *values, double *fields,
                               Error *error) {
  const Physics *physics = &state->physics;
  const Formulas *formulas = &state->settings->initial.values;
  const bool good = check_choice_of_data(physics, formulas_given(formulas), true, error) &&
                    ((evaluate(state, formulas, at, 0, values, error) &&
                      fields_from_data(physics, values, fields, error)) ||
                     add_place(state, at, error));
  return good || failed_at(error, "[initial]");
}

bool initial_fields(const State *state, Point at, double *fields, Error *error) {
  Quantities values;
  return initial_quantities(state, at, &values, fields, error);
}

/* Fills the gaps in a boundary's values from the initial data, if there are any. */
static bool inherit(const State *state, const BoundaryKeys *keys, Point at, Quantities *values,
                    Error *error) {
  const Physics *physics = &state->physics;
  const QuantitySet given = formulas_given(&keys->values);
  QuantitySet wanted = lacking_data(physics, given);
  for (int q = 0; q < physics->quantity_count; q++)
    if (physics->quantity[q].declared->rank == VECTOR && state->settings->initial.values.of[q])
      wanted |= (1U << q) & ~given;
  if (keys->direction.count > 0 || formulas_given(&keys->totals))
    wanted &= ~vector_quantities(physics);
  if (!wanted) return true;
  Quantities initial;
  double fields[MAX_FIELDS];
  if (!initial_quantities(state, at, &initial, fields, error)) return false;
  for (int q = 0; q < physics->quantity_count; q++)
    if (wanted >> q & 1) values->of[q] = initial.of[q];
  return true;
}

/* Only what a wall may be given counts, so any state that has that will do. */
static void complete_wall(const Physics *physics, Quantities *values) {
  values->of[0] = 1;
  for (int q = 0; q < physics->quantity_count; q++)
    if (quantity_is(physics, q, ON_WALLS) && physics->quantity[q].declared->rank == SCALAR &&
        isnan(values->of[q]))
      values->of[q] = 1;
}

bool boundary_fields(const State *state, const BoundaryKeys *keys, Point at, double time,
                     double *fields, Error *error) {
  const Physics *physics = &state->physics;
  Quantities values;
  const bool good = evaluate(state, &keys->values, at, time, &values, error);
  if (good && boundary_is_wall(keys))
    complete_wall(physics, &values);
  else if (good && !inherit(state, keys, at, &values, error))
    return false;
  return (good && fields_from_data(physics, &values, fields, error)) ||
         add_place(state, at, error) ||
         failed_at(error, "[%s] at t = %g", boundary_section_name(keys).text, time);
}

/* Bad data is left for the solver to refuse. */
static double deepest_on_face(const State *state, const Face *face) {
  enum { INTERVALS = 16 };
  const BoundaryKeys *keys = find_boundary_keys(state, face->boundary);
  if (!keys || boundary_is_wall(keys)) return 0;
  double deepest = 0, fields[MAX_FIELDS];
  Error later;
  for (int part = 0; part < root_face_parts(state); part++)
    for (int k = 0; k <= (boundary_uses_time(keys) ? INTERVALS : 0); k++)
      if (boundary_fields(state, keys, map_on_root_face(state, face, part, ORIGIN).at,
                          state->settings->time.end * k / INTERVALS, fields, &later))
        deepest = fmax(deepest, fields[0]);
  return deepest;
}

double deepest_boundary_data(const State *state) {
  const Mesh *mesh = mesh_roots(state->mesh);
  double deepest = 0;
  for (const Face *face = mesh->face; face < mesh->face + mesh->face_count; face++)
    if (face->boundary != NONE) deepest = fmax(deepest, deepest_on_face(state, face));
  return deepest;
}
