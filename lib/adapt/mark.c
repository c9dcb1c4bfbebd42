#include "adapt/mark.h"

double marking_tol(const State *state) {
  /* A gas's indicators are scaled by its speed of sound, which makes those of a flow small. */
  const double for_a_gas = 1e-4;
  const Case *settings = state->settings;
  const bool absolute = settings->adapt.model != MARK_MAXIMUM;
  return state->physics.equations->gas && absolute && !case_gives(settings, "adapt.tol")
             ? for_a_gas
             : settings->adapt.tol;
}

bool marker_create(Marker *marker, const Scheme *scheme, Pool *pool, Error *error) {
  State *state = scheme->state;
  const size_t count = (size_t)MAX_PROCESSES * state->space->batches;
  *marker = (Marker){state, POOL_TAKE(pool, Vec, count),
                     .candidates = POOL_RESERVE(pool, double, count *LANES)};
  return survey_create(&marker->survey, scheme, pool, error) &&
         spread_create(&marker->spread, state->space, pool, error);
}

void marker_cost_in_steps(const Marker *marker) {
  const Mesh *mesh = marker->state->mesh;
  survey_solution(&marker->survey, HUGE_VAL);
  const double step = usual_step(&marker->survey);
  /* The crossing rate is a sum over the directions. */
  for (int cell = 0; cell < mesh->cell_count; cell++)
    marker->spread.cost[cell] =
        mesh->dim / (step * cell_entry(marker->survey.crossing_rate, 1, cell, 0));
}

void mark(const Marker *marker) {
  mark_model(marker);
  if (!state_holds(marker->state, STAGE_ESTIMATED)) return;
  mark_mesh(marker);
  marker->state->stage = STAGE_MARKED;
}
