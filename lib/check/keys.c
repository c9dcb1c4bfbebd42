#include "check/keys.h"

#include <string.h>

#include "base/nearest.h"
#include "dg/boundary_kind.h"
#include "dg/data.h"
#include "equations/quantities.h"

static bool check_scheme(const State *state, Error *error) {
  const Case *settings = state->settings;
  if (settings->scheme.diffusion == DIFFUSION_LDG && state->mesh->dim != 1)
    return case_refuse(settings, "scheme.diffusion", error, "ldg is for 1D; use ip");
  if (settings->scheme.stepper == STEPPER_SSP2 && settings->scheme.degree > 1)
    return case_refuse(settings, "scheme.stepper", error,
                       "ssp2 is unstable above degree 1; use ssp3");
  if (settings->scheme.flux == FLUX_RICHTMYER && takes_long_steps(settings->scheme.stepper))
    return case_refuse(settings, "scheme.stepper", error,
                       "richtmyer's flux is for short steps; use ssp3 or imex3, or another flux");
  return true;
}

static bool check_moment_centre(const State *state, Error *error) {
  static const char *const wanted[MAX_DIM] = {"an interval takes one number",
                                              "give its x and y, as in 0.25, 0",
                                              "give its x, y and z, as in 0.25, 0, 0"};
  const int given = state->settings->output.moment_centre.count, dim = state->mesh->dim;
  return given == 0 || given == dim ||
         case_refuse(state->settings, "output.moment_centre", error, "%s", wanted[dim - 1]);
}

static bool check_rotation(const State *state, Error *error) {
  return !mesh_roots(state->mesh)->rotation || state->physics.equations->motion ||
         case_refuse(state->settings, "mesh.periodic", error,
                     "it joins boundaries by a rotation, under which the %s equations change; mesh "
                     "the whole ring",
                     state->physics.equations->name);
}

static bool check_coordinates(int dim, const Formula *formula, const char *name, Error *error) {
  return !formula || formula_fits_dimension(formula, dim, error) || failed_at(error, "%s", name);
}

static bool check_components(const Physics *physics, const Formulas *formulas, Error *error) {
  for (int q = 0; q < physics->quantity_count; q++)
    if (formulas->of[q] && physics->quantity[q].component >= physics->dim &&
        !formula_is_zero(formulas->of[q]))
      return refuse(error, "a %dD flow has no %s; remove it, or give mesh.%c", physics->dim,
                    physics->quantity[q].name, "xyz"[physics->quantity[q].component]);
  for (int q = 0; q < physics->quantity_count; q++)
    if (!check_coordinates(physics->dim, formulas->of[q], physics->quantity[q].name, error))
      return false;
  return true;
}

static bool check_state_formulas(const Physics *physics, const Formulas *formulas, Error *error) {
  return check_components(physics, formulas, error) &&
         check_choice_of_data(physics, formulas_given(formulas), false, error);
}

static bool check_boundary_name(const Mesh *mesh, const char *name, Error *error) {
  for (int b = 0; b < mesh->boundary_count; b++)
    if (strcmp(mesh->boundary_name[b], name) == 0) return true;
  if (mesh->boundary_count == 0)
    return refuse(error, "the mesh has no boundary; remove the section, or change mesh.periodic");
  return refuse(error, "the mesh has no such boundary%s",
                hint_among(name, mesh->boundary_name, mesh->boundary_count).text);
}

static bool check_direction(const Physics *physics, const BoundaryKeys *keys, Error *error) {
  if (keys->type != BOUNDARY_INFLOW || !boundary_gives_pressure(physics, keys) ||
      boundary_gives_velocity(physics, keys))
    return refuse(error, "direction is for an inflow that gives a pressure or a reservoir, and no "
                         "velocity; remove it, or change the other keys");
  double size = 0;
  for (int d = 0; d < keys->direction.count; d++) size = hypot(size, keys->direction.value[d]);
  return (keys->direction.count == physics->dim && size > 0) ||
         refuse(error, "direction is a vector that points into the domain; give one number for "
                       "each dimension, as in cos(pi/6), sin(pi/6)");
}

static bool check_wall_flux(const Physics *physics, const BoundaryKeys *keys, Error *error) {
  const char *held_by = physics->equations->process[physics->process_count - 1].held_by;
  if (keys->type != BOUNDARY_WALL)
    return refuse(error, "only a wall takes a heat_flux; remove it, or set type = wall");
  return !held_by || !keys->values.of[physics_find_quantity(physics, held_by)] ||
         refuse(error, "a wall has either a %s or a heat_flux; keep one", held_by);
}

static bool check_sponge(const Physics *physics, const BoundaryKeys *keys, Error *error) {
  if (!physics->equations->sound)
    return refuse(error, "the %s equations have no sound for a sponge to absorb; remove it",
                  physics->equations->name);
  return keys->type == BOUNDARY_OUTFLOW || keys->type == BOUNDARY_FARFIELD ||
         refuse(error, "a sponge needs type = outflow or farfield; remove it, or change the type");
}

static bool check_boundary_kind(const Physics *physics, const BoundaryKeys *keys, Error *error) {
  return (keys->direction.count == 0 || check_direction(physics, keys, error)) &&
         (!keys->wall_flux || check_wall_flux(physics, keys, error)) &&
         (isnan(keys->sponge) || check_sponge(physics, keys, error));
}

static bool check_boundary(const State *state, const BoundaryKeys *keys, Error *error) {
  const Physics *physics = &state->physics;
  if (keys->name && !check_boundary_name(state->mesh, keys->name, error)) return false;
  if (boundary_is_wall(keys)) {
    if (!physics->equations->has_walls)
      return refuse(error,
                    "the %s equations have no slip and no wall; use type = dirichlet or outflow",
                    physics->equations->name);
    for (int q = 0; q < physics->quantity_count; q++)
      if (keys->values.of[q] && !(keys->type == BOUNDARY_WALL && quantity_is(physics, q, ON_WALLS)))
        return refuse(error,
                      "this type takes no %s: a wall has a velocity and perhaps a temperature, and "
                      "slip has no values",
                      physics->quantity[q].name);
  }
  return check_state_formulas(physics, &keys->values, error) &&
         check_coordinates(physics->dim, keys->wall_flux, "heat_flux", error) &&
         check_boundary_kind(physics, keys, error);
}

static bool failed_in(const Case *settings, const char *section, Error *error) {
  return failed_at(error, "%s: [%s]", case_place(settings, section), section);
}

static bool check_data(const State *state, Error *error) {
  const Case *settings = state->settings;
  if (!check_state_formulas(&state->physics, &settings->initial.values, error) ||
      !check_coordinates(state->mesh->dim, settings->initial.model, "model", error))
    return failed_in(settings, "initial", error);
  if (!check_components(&state->physics, &settings->source, error))
    return failed_in(settings, "source", error);
  for (int k = 0; k < settings->boundary_count; k++)
    if (!check_boundary(state, &settings->boundary[k], error))
      return failed_in(settings, boundary_section_name(&settings->boundary[k]).text, error);
  return true;
}

bool check_keys(const State *state, Error *error) {
  return check_scheme(state, error) && check_moment_centre(state, error) &&
         check_rotation(state, error) && check_data(state, error);
}

bool check_keys_for_time(const Case *settings, Error *error) {
  enum { MOST_FRAMES = 1000000000 }; /* an int numbers them */
  if (!case_require_end(settings, error)) return false;
  return !(settings->time.end / settings->output.frame_interval > MOST_FRAMES) ||
         case_refuse(settings, "output.frame_interval", error,
                     "it gives more than %d frames; make it longer", MOST_FRAMES);
}

bool check_keys_for_steady_state(const Case *settings, Error *error) {
  bool uses_time = formulas_use(&settings->source, ON_TIME);
  for (int k = 0; k < settings->boundary_count; k++)
    uses_time |= boundary_uses_time(&settings->boundary[k]);
  return !uses_time ||
         refuse(error, "the source or the boundary data uses t, and so has no steady state; give "
                       "it its final value, with --set if need be");
}
