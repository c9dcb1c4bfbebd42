#include "adapt/mark.h"

#include "time/choice.h"

double marking_tol(const State *state) {
  /* A system's indicators are scaled by its fastest wave, which makes those of a flow small. */
  const double for_a_system = 1e-4;
  const Case *settings = state->settings;
  const bool absolute = settings->adapt.model != MARK_MAXIMUM;
  return !is_scalar_law(state->physics.equations) && absolute && !case_gives(settings, "adapt.tol")
             ? for_a_system
             : settings->adapt.tol;
}

bool marker_create(Marker *marker, const Scheme *scheme, Pool *pool, Error *error) {
  State *state = scheme->state;
  const size_t count = (size_t)MAX_PROCESSES * state->space->batches;
  *marker = (Marker){.state = state,
                     .score = POOL_TAKE(pool, Vec, count),
                     .candidates = POOL_RESERVE(pool, double, count *LANES)};
  return variation_create(&marker->data, state->settings, pool, error) &&
         cfl_create(&marker->cfl, scheme, pool, error) &&
         spread_create(&marker->spread, state->space, pool, error);
}

void marker_cost_in_steps(const Marker *marker) {
  const Mesh *mesh = marker->state->mesh;
  check_solution(&marker->cfl);
  const double step = usual_step(&marker->cfl);
  /* The crossing rate is a sum over the directions. */
  for (int cell = 0; cell < mesh->cell_count; cell++)
    marker->spread.cost[cell] =
        mesh->dim / (step * cell_entry(marker->cfl.crossing_rate, 1, cell, 0));
}

void mark(const Marker *marker) {
  mark_model(marker);
  if (!state_holds(marker->state, PHASE_ESTIMATED)) return;
  mark_mesh(marker);
  marker->state->phase = PHASE_MARKED;
}
