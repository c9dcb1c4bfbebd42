#include "scheme/initial.h"

#include "dg/data.h"
#include "dg/range.h"
#include "mesh/map.h"
#include "scheme/film.h"
#include "scheme/slow_flow.h"

static bool set_first_model(State *state, Error *error) {
  const Marking rule = state->settings->adapt.model;
  const Formula *formula = state->settings->initial.model;
  const bool is_cautious = rule == MARK_BALANCED && state->physics.epsilon > 0;
  state_set_model(state, rule == MARK_FULL || is_cautious);
  if (!formula || rule == MARK_FULL || rule == MARK_SIMPLE) return true;
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    const Point centre = mesh_cell_centre(state->mesh, cell);
    const double model = formula_value(formula, centre, 0);
    if (!(model >= 0 && model <= 1))
      return refuse(error, "[initial]: model must lie between 0 and 1, but is %g at %s", model,
                    point_text(state->mesh->dim, centre).text);
    for (int p = 0; p < MAX_PROCESSES; p++)
      set_cell_entry(state->space, state->model[p], 1, cell, 0, model);
  }
  return true;
}

static double unit_from(double size) { return size > 0 ? size : 1; }

/* Over the cells' means, the largest first field and the fastest wave; and the longest side of the
 * bounding box. A dry cell's speed is NaN, and is passed over; a dry bed is left to add_film. */
static void set_scales(State *state) {
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Vec density = vec_of(0), speed = vec_of(0);
  for (int b = 0; b < space->batches; b++) {
    const Fields mean = cell_means(spec, space, b, &state->u[nodal_offset(spec, b)]);
    density = vec_max(density, vec_abs(mean.f[0]));
    speed = vec_max(physics_fastest_wave(&state->physics, mean), speed);
  }
  state->reference.density = reduce_max(space_ranks(space), &density, 1, 1);
  if (!quantity_is(&state->physics, 0, MAY_BE_DRY))
    state->reference.density = unit_from(state->reference.density);
  state->reference.speed = unit_from(reduce_max(space_ranks(space), &speed, 1, 1));
  const Extent box = mesh_extent(state->mesh);
  for (int d = 0; d < spec.dim; d++)
    state->reference.length = fmax(state->reference.length, box.high.x[d] - box.low.x[d]);
}

static bool limit_new_solution(Scheme *scheme, Error *error) {
  State *state = scheme->state;
  const Limiter *limiter = &scheme->limiter;
  take_traces(state, NULL, state->u, scheme->traces);
  const PositivitySweep sweep = positivity_of_all(limiter, state->u, scheme->traces);
  PARALLEL(state->space->batches, positivity_task(&sweep));
  const GlobalIndex lost = first_lost_cell(limiter);
  state_keep_as_previous(state);
  return lost == NONE ||
         refuse(error, "%s is lost to rounding at %s", state->physics.equations->constrained,
                point_text(state->mesh->dim, mesh_centre_in_whole(state->mesh, lost)).text);
}

bool limit_moved_solution(Scheme *scheme, Error *error) {
  scheme_select_model(scheme, scheme->state->model);
  take_admissible_traces(&scheme->limiter, NULL, scheme->state->u, scheme->traces);
  scheme_sense_shocks(scheme, scheme->arena, scheme->state->u);
  return limit_new_solution(scheme, error);
}

/* This also checks the boundaries, the source and the law, before any file is written; and with
 * those chooses the upwinding. */
static bool limit(State *state, Error *error) {
  Scheme *scheme = scheme_create(state, error);
  Pool pool = {0};
  Variation data;
  const bool good = scheme &&
                    ranks_agree(mesh_ranks(state->mesh),
                                variation_create(&data, state->settings, &pool, error), error) &&
                    limit_new_solution(scheme, error) &&
                    source_evaluate(&scheme->source, whole_array(state->u), state->time, error) &&
                    check_range_of_law(&scheme->boundaries, error);
  if (good) state->physics.upwinding = upwinding_in_time(&scheme->boundaries, &data);
  pool_release(&pool);
  scheme_destroy(scheme);
  return good;
}

bool set_initial_solution(State *state, FieldsAt *fields_at, void *context, Error *error) {
  state->data = (DataRange){0};
  state->reference = (Reference){0};
  if (!project_fields(state, fields_at, context, error) ||
      !ranks_agree(mesh_ranks(state->mesh), set_first_model(state, error), error))
    return false;
  if (state->settings->adapt.model != MARK_SIMPLE) switch_on_heated_cells(state);
  if (state->physics.equations->has_maximum_principle) {
    state->data.range = solution_range(state);
    state->data.amplitude = range_amplitude(state->data.range);
  }
  if (!state->physics.equations->has_square_entropy) set_scales(state);
  return add_film(state, fields_at, context, error) && limit(state, error);
}

bool fields_from_case(void *state, Point at, double *fields, Error *error) {
  return initial_fields(state, at, fields, error);
}
