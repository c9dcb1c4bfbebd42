#include "scheme/survey.h"

#include "dg/range.h"
#include "state/means.h"

enum { RANGES = sizeof(Survey) / sizeof(Range) };

typedef union {
  Survey survey;
  Range range[RANGES];
} AllRanges;

Survey empty_survey(void) {
  AllRanges all;
  for (int k = 0; k < RANGES; k++) all.range[k] = EMPTY_RANGE;
  return all.survey;
}

static Survey on_all_ranks(const State *state, Survey own) {
  AllRanges all = {own};
  double largest[RANGES][2];
  for (int k = 0; k < RANGES; k++) {
    largest[k][0] = -all.range[k].low;
    largest[k][1] = all.range[k].high;
  }
  ranks_max(mesh_ranks(state->mesh), (double *)largest, 2 * RANGES);
  for (int k = 0; k < RANGES; k++) all.range[k] = (Range){-largest[k][0], largest[k][1]};
  return all.survey;
}

static void widen(Range *range, Vec values) {
  *range = range_union(*range, (Range){-lanes_max(-values), lanes_max(values)});
}

static Vec size_of(int dim, Direction vector) { return vec_sqrt(dot(dim, vector.x, vector.x)); }

static void add_velocity(const Physics *physics, Fields u, Survey *survey) {
  const Direction velocity = physics->equations->motion(physics, physics->dim, u);
  widen(&survey->speed, size_of(physics->dim, velocity));
  for (int d = 0; d < physics->dim; d++) widen(&survey->velocity[d], velocity.x[d]);
}

static void add_warmth(const Physics *physics, Fields u, Survey *survey) {
  if (physics->process_count > 1)
    widen(&survey->warmth, physics->equations->diffused(physics, physics->dim, u)
                               .f[physics->process[physics->process_count - 1].first]);
}

static Vec acceleration_of(const Physics *physics, Fields u) {
  if (!physics->has_source) return vec_of(0);
  Fields force = physics->equations->source(physics, physics->dim, u);
  force.f[0] = u.f[0];
  return size_of(physics->dim, physics->equations->motion(physics, physics->dim, force));
}

Survey survey_solution(const State *state) {
  const Physics *physics = &state->physics;
  const Spec spec = state_spec(state);
  Survey survey = empty_survey();
  for (int b = 0; b < state->space->batches; b++) {
    const Fields mean = cell_means(spec, state->space, b, &state->u[nodal_offset(spec, b)]);
    const Sound sound = spec.equations->sound(physics, spec.dim, mean);
    add_velocity(physics, mean, &survey);
    add_warmth(physics, mean, &survey);
    widen(&survey.pressure, sound.pressure);
    widen(&survey.sound, sound.speed);
    widen(&survey.diffusivity, process_diffusivity(spec.equations, physics, spec.dim, mean, 0));
    widen(&survey.gravity, acceleration_of(physics, mean));
  }
  return on_all_ranks(state, survey);
}

void survey_boundary_state(const Physics *physics, const Condition *condition, Fields data,
                           Survey *survey) {
  const BoundaryType type = condition->keys->type;
  const bool is_wall = boundary_is_wall(condition->keys);
  const bool is_driven = condition->drive != DRIVE_BY_STATE || type == BOUNDARY_OUTFLOW;
  if (is_wall ? type == BOUNDARY_WALL && physics->epsilon > 0 : !is_driven)
    add_velocity(physics, data, survey);
  if (is_wall ? condition->hold[physics->process_count - 1] == HOLDS_ALL : type != BOUNDARY_OUTFLOW)
    add_warmth(physics, data, survey);
  if (!is_wall && (is_driven || type != BOUNDARY_INFLOW))
    widen(&survey->pressure, physics->equations->sound(physics, physics->dim, data).pressure);
}

Survey survey_boundaries(const Boundaries *boundaries) {
  const Space *space = boundaries->state->space;
  Survey survey = empty_survey();
  for (int b = space->inner_face_batches; b < space->face_batches; b++)
    for (int i = 0; i < space->points; i++)
      survey_boundary_state(&boundaries->state->physics, batch_condition(boundaries, b),
                            batch_boundary_points(boundaries, b)[i].data.u, &survey);
  return on_all_ranks(boundaries->state, survey);
}

double driven_speed(const State *state, const Survey *inside, const Survey *given) {
  const double of_free_fall = 0.3;
  return fmax(of_free_fall * sqrt(inside->gravity.high * state->reference.length),
              inside->sound.high * sqrt(relative_width(given->pressure)));
}
