#include "estimate/bound_hypotheses.h"

#include "dg/data.h"

/* v̂ must equal u on the boundary at all times. Where the section gives no value, it is that of the
 * initial data. */
static bool boundary_is_matched(const State *state) {
  double first = (double)NAN;
  for (int b = 0; b < state->mesh->boundary_count; b++) {
    const BoundaryKeys *keys = find_boundary_keys(state, b);
    if (!keys || (keys->type != BOUNDARY_DIRICHLET && keys->type != BOUNDARY_INFLOW)) return false;
    const Formula *formula =
        keys->values.of[0] ? keys->values.of[0] : state->settings->initial.values.of[0];
    if (!formula || formula_uses(formula, ON_TIME)) return false;
    if (state->mesh->dim == 1) continue;
    const double value = formula_value(formula, (Point){{0, 0}}, 0);
    if (b == 0) first = value;
    if (!formula_is_constant(formula) || value != first) return false;
  }
  return true;
}

static bool has_hanging_faces(const Mesh *mesh) {
  for (int f = 0; mesh->leaf && f < mesh->face_count; f++)
    if (mesh->face[f].part != WHOLE_SIDE) return true;
  return false;
}

static bool runs_from_left_to_right(const Mesh *mesh) {
  for (int cell = 0; cell + 1 < mesh->cell_count; cell++)
    if (mesh->face[mesh->cell[cell].face[1]].cell[PLUS] != cell + 1) return false;
  return true;
}

const char *unmet_hypothesis(const State *state) {
  const Case *settings = state->settings;
  if (!state->physics.equations->has_square_entropy)
    return "for a system the theory has a constant that cannot be computed";
  if (!state->physics.is_quadratic)
    return "they are proved only for a flux that is a polynomial of at most second degree";
  if (state->physics.has_source || formulas_use(&settings->source, ON_SOLUTION))
    return "they are not proved for a source that uses the solution";
  if (state->mesh->dim == MAX_DIM) return "they are computed in one and two dimensions only";
  if (state->mesh->piece) return "they need a run on one rank";
  if (state->physics.epsilon == 0) return "they need model.viscosity > 0";
  if (settings->adapt.every != 1)
    return "sampled estimates bound nothing; they need adapt.every = 1";
  if (settings->adapt.mesh != REFINE_NONE)
    return "a change of mesh is not accounted for; they need adapt.mesh = none";
  if (has_hanging_faces(state->mesh))
    return "the viscous flux is not continuous across hanging faces";
  if (state->mesh->dim == 1 && !runs_from_left_to_right(state->mesh))
    return "the cells are not in a row from left to right";
  if (state->start_time != 0 || !settings->initial.values.of[0])
    return "they need a run from [initial] at t = 0";
  if (!boundary_is_matched(state))
    return "the reconstruction cannot match the boundary data; they need periodic boundaries, or "
           "Dirichlet data that is constant in time and, in 2D, one number";
  return NULL;
}
