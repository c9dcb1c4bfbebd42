#include "space/data.h"

#include <string.h>

#include "base/nearest.h"
#include "equations/quantities.h"
#include "mesh/map.h"

SectionName boundary_section_name(const BoundaryKeys *keys) {
  SectionName name;
  snprintf(name.text, sizeof name.text, "boundary%s%s", keys->name ? "." : "",
           keys->name ? keys->name : "");
  return name;
}

bool formulas_use_time(const Formulas *formulas) {
  for (Quantity q = 0; q < QUANTITY_COUNT; q++)
    if (formulas->of[q] && formula_uses_time(formulas->of[q])) return true;
  return false;
}

/* The quantities that fix a gas's thermodynamic state: one of them without energy, else two. */
static const Quantity thermodynamic[] = {QUANTITY_DENSITY, QUANTITY_PRESSURE, QUANTITY_TEMPERATURE,
                                         QUANTITY_ENERGY};
enum { THERMODYNAMIC_COUNT = sizeof thermodynamic / sizeof thermodynamic[0] };

static int thermodynamic_lack(const Physics *physics, const Formulas *formulas) {
  int lack = physics->equations->energy ? 2 : 1;
  for (int k = 0; k < THERMODYNAMIC_COUNT; k++) lack -= formulas->of[thermodynamic[k]] != NULL;
  return lack;
}

static bool refuse_thermodynamic(const Physics *physics, Error *error) {
  if (!physics->equations->energy) return refuse(error, "give one of density and pressure");
  return refuse(error, "give density and one of pressure, temperature and energy; or pressure and "
                       "temperature");
}

static bool check_quantities(const Physics *physics, const Formulas *formulas, Error *error) {
  for (Quantity q = 0; q < QUANTITY_COUNT; q++) {
    const Formula *formula = formulas->of[q];
    if (!formula) continue;
    if (!physics_has(physics, q) || (q == QUANTITY_TEMPERATURE && !physics->equations->energy))
      return refuse(error, "the %s equations take no %s; remove it, or change model.equations",
                    physics->equations->name, quantity_name(q));
    const bool along_y = q == QUANTITY_VELOCITY_Y || q == QUANTITY_MOMENTUM_Y;
    if (along_y && physics->dim == 1 &&
        !(formula_is_constant(formula) && formula_value(formula, (Point){{0}}, 0) == 0))
      return refuse(error, "a 1D flow has no %s; remove it, or use a box", quantity_name(q));
  }
  return true;
}

static bool check_state_formulas(const Physics *physics, const Formulas *formulas, Error *error) {
  if (!check_quantities(physics, formulas, error)) return false;
  if (!physics->equations->gas) return true;
  const bool energy_with_other =
      formulas->of[QUANTITY_ENERGY] &&
      (formulas->of[QUANTITY_PRESSURE] || formulas->of[QUANTITY_TEMPERATURE]);
  return (thermodynamic_lack(physics, formulas) >= 0 && !energy_with_other) ||
         refuse_thermodynamic(physics, error);
}

static bool check_boundary_name(const Mesh *mesh, const char *name, Error *error) {
  for (int b = 0; b < mesh->boundary_count; b++)
    if (strcmp(mesh->boundary_name[b], name) == 0) return true;
  if (mesh->boundary_count == 0)
    return refuse(error, "the mesh has no boundary; remove the section, or change mesh.periodic");
  return refuse(error, "the mesh has no such boundary; did you mean '%s'?",
                nearest_word(name, mesh->boundary_name, mesh->boundary_count));
}

static bool check_boundary(const State *state, const BoundaryKeys *keys, Error *error) {
  if (keys->name && !check_boundary_name(state->mesh, keys->name, error)) return false;
  if (keys->type == BOUNDARY_SLIP || keys->type == BOUNDARY_WALL) {
    if (!state->physics.equations->gas)
      return refuse(error, "slip and wall are for gases; use type = dirichlet or outflow");
    for (Quantity q = 0; q < QUANTITY_COUNT; q++) {
      const bool of_a_wall =
          q == QUANTITY_VELOCITY_X || q == QUANTITY_VELOCITY_Y || q == QUANTITY_TEMPERATURE;
      if (keys->values.of[q] && !(keys->type == BOUNDARY_WALL && of_a_wall))
        return refuse(error,
                      "this type takes no %s: a wall has a velocity and a temperature, and "
                      "slip has no values",
                      quantity_name(q));
    }
  }
  return check_state_formulas(&state->physics, &keys->values, error);
}

static bool failed_in(const Case *settings, const char *section, Error *error) {
  return failed_at(error, "%s: [%s]", case_place(settings, section), section);
}

bool data_check(const State *state, Error *error) {
  const Case *settings = state->settings;
  if (!check_state_formulas(&state->physics, &settings->initial.values, error))
    return failed_in(settings, "initial", error);
  if (!check_quantities(&state->physics, &settings->source, error))
    return failed_in(settings, "source", error);
  for (int k = 0; k < settings->boundary_count; k++)
    if (!check_boundary(state, &settings->boundary[k], error))
      return failed_in(settings, boundary_section_name(&settings->boundary[k]).text, error);
  return true;
}

static Point point_on(const Mesh *mesh, int boundary) {
  mesh = mesh_whole(mesh);
  const Face *face = mesh->face;
  while (face->boundary != boundary && face + 1 < mesh->face + mesh->face_count) face++;
  return mesh_map(mesh, face->cell[MINUS], side_point(mesh->dim, face->side[MINUS], 0)).at;
}

const BoundaryKeys *boundary_keys(const State *state, int boundary, Error *error) {
  const char *name = state->mesh->boundary_name[boundary];
  const BoundaryKeys *plain = NULL;
  for (int k = 0; k < state->settings->boundary_count; k++) {
    const BoundaryKeys *keys = &state->settings->boundary[k];
    if (!keys->name) plain = keys;
    if (keys->name && strcmp(keys->name, name) == 0) return keys;
  }
  if (!plain)
    error_set(error, STATUS_BAD_INPUT,
              "the boundary '%s', at %s, has no condition; add [boundary.%s] or [boundary] with a "
              "type, or set mesh.periodic",
              name, point_text(state->mesh->dim, point_on(state->mesh, boundary)).text, name);
  return plain;
}

/* Evaluates the formulas that are given. The other quantities become NaN. */
static bool evaluate(const Formulas *formulas, Point at, double time, Quantities *values,
                     Error *error) {
  for (Quantity q = 0; q < QUANTITY_COUNT; q++) {
    values->of[q] = formulas->of[q] ? formula_value(formulas->of[q], at, time) : (double)NAN;
    if (formulas->of[q] && !isfinite(values->of[q]))
      return refuse(error, "%s is not finite", quantity_name(q));
  }
  for (int k = 0; k < THERMODYNAMIC_COUNT; k++)
    if (values->of[thermodynamic[k]] <= 0)
      return refuse(error, "%s must be positive, but is %g", quantity_name(thermodynamic[k]),
                    values->of[thermodynamic[k]]);
  return true;
}

static void default_to(Quantities *values, Quantity q, double value) {
  if (isnan(values->of[q])) values->of[q] = value;
}

/* Finds a gas's density and pressure from whichever thermodynamic quantities it has. */
static bool complete(const Physics *physics, Quantities *values, Error *error) {
  if (!physics->equations->gas) return true;
  double *of = values->of;
  default_to(values, QUANTITY_VELOCITY_X, 0);
  default_to(values, QUANTITY_VELOCITY_Y, 0);
  const double rt = physics->equations->energy ? physics->gas_constant * of[QUANTITY_TEMPERATURE]
                                               : physics->sound_speed * physics->sound_speed;
  default_to(values, QUANTITY_DENSITY, of[QUANTITY_PRESSURE] / rt);
  default_to(values, QUANTITY_PRESSURE, of[QUANTITY_DENSITY] * rt);
  const double speed = hypot(of[QUANTITY_VELOCITY_X], of[QUANTITY_VELOCITY_Y]);
  const double kinetic = 0.5 * of[QUANTITY_DENSITY] * speed * speed;
  default_to(values, QUANTITY_PRESSURE, (physics->gamma - 1) * (of[QUANTITY_ENERGY] - kinetic));
  return of[QUANTITY_PRESSURE] > 0 ||
         refuse(error, "energy, which is the total per volume, leaves a pressure of %g",
                of[QUANTITY_PRESSURE]);
}

static bool add_place(const State *state, Point at, Error *error) {
  const Error cause = *error;
  return refuse(error, "%s at %s", cause.message, point_text(state->mesh->dim, at).text);
}

static bool initial_quantities(const State *state, Point at, Quantities *values, Error *error) {
  const Physics *physics = &state->physics;
  const Formulas *formulas = &state->settings->initial.values;
  bool good = true;
  if (physics->equations->gas)
    good = thermodynamic_lack(physics, formulas) == 0 || refuse_thermodynamic(physics, error);
  else
    good = formulas->of[QUANTITY_U] || refuse(error, "give a formula for u");
  good = good && ((evaluate(formulas, at, 0, values, error) && complete(physics, values, error)) ||
                  add_place(state, at, error));
  return good || failed_at(error, "[initial]");
}

bool initial_fields(const State *state, Point at, double *fields, Error *error) {
  Quantities values;
  if (!initial_quantities(state, at, &values, error)) return false;
  quantities_to_fields(&state->physics, &values, fields);
  return true;
}

/* Fills the gaps in a boundary's values from the initial data, if there are any. */
static bool inherit(const State *state, const Formulas *given, Point at, Quantities *values,
                    Error *error) {
  const Physics *physics = &state->physics;
  Quantity wanted[MAX_FIELDS];
  int count = 0;
  if (!physics->equations->gas) {
    if (!given->of[QUANTITY_U]) wanted[count++] = QUANTITY_U;
  } else {
    const int lack = thermodynamic_lack(physics, given);
    const bool needs_pressure = given->of[QUANTITY_DENSITY] || given->of[QUANTITY_TEMPERATURE];
    if (lack > 0) wanted[count++] = needs_pressure ? QUANTITY_PRESSURE : QUANTITY_DENSITY;
    if (lack > 1) wanted[count++] = QUANTITY_PRESSURE;
    for (Quantity q = QUANTITY_VELOCITY_X; q <= QUANTITY_VELOCITY_Y; q++)
      if (!given->of[q] && state->settings->initial.values.of[q]) wanted[count++] = q;
  }
  Quantities initial;
  if (count > 0 && !initial_quantities(state, at, &initial, error)) return false;
  for (int k = 0; k < count; k++) values->of[wanted[k]] = initial.of[wanted[k]];
  return true;
}

bool boundary_fields(const State *state, const BoundaryKeys *keys, Point at, double time,
                     double *fields, Error *error) {
  Quantities values;
  bool good = evaluate(&keys->values, at, time, &values, error);
  if (good && (keys->type == BOUNDARY_WALL || keys->type == BOUNDARY_SLIP)) {
    values.of[QUANTITY_DENSITY] = 1;
    default_to(&values, QUANTITY_TEMPERATURE, 1);
  } else if (good && !inherit(state, &keys->values, at, &values, error)) {
    return false;
  }
  if (!good || !complete(&state->physics, &values, error))
    return add_place(state, at, error) ||
           failed_at(error, "[%s] at t = %g", boundary_section_name(keys).text, time);
  quantities_to_fields(&state->physics, &values, fields);
  return true;
}
