#include "adapt/marker.h"

#include "forest/leaves.h"
#include "time/step_limits.h"

bool marker_create(Marker *marker, const Scheme *scheme, const Indicators *indicators, Marks *marks,
                   Pool *pool, Error *error) {
  State *state = scheme->state;
  const size_t count = (size_t)MAX_PROCESSES * state->space->batches;
  *marker = (Marker){.state = state,
                     .indicators = indicators,
                     .marks = marks,
                     .score = POOL_TAKE(pool, Vec, count),
                     .candidates = POOL_RESERVE(pool, double, count *LANES)};
  return variation_create(&marker->data, state->settings, pool, error) &&
         cfl_create(&marker->cfl, scheme, pool, error) &&
         spread_create(&marker->spread, state->space, pool, error);
}

double marker_step(const Marker *marker) {
  check_solution(&marker->cfl);
  return usual_step(&marker->cfl) * state_stride(marker->state);
}

void schedule_estimate(const Marker *marker, double interval) {
  marker->marks->estimate_interval = interval;
  marker->marks->next_estimate = marker->state->step + interval;
}

void marker_cost_in_steps(const Marker *marker) {
  const Mesh *mesh = marker->state->mesh;
  const double step = marker_step(marker);
  /* The crossing rate is a sum over the directions. */
  for (int cell = 0; cell < mesh->cell_count; cell++)
    marker->spread.cost[cell] =
        mesh->dim /
        (step * cell_entry(marker->state->space, marker->cfl.crossing_rate, 1, cell, 0));
}

static void flag(const Marker *marker, int cell, Flag value) {
  set_cell_entry(marker->state->space, marker->marks->flags, 1, cell, 0, value);
}

void flag_family(const Marker *marker, int first) {
  for (int k = 0; k < mesh_corners(marker->state->mesh); k++) flag(marker, first + k, COARSEN);
}

void flag_reached(const Marker *marker, int level) {
  const State *state = marker->state;
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    const int own = mesh_leaf(state->mesh, cell).level;
    if (spread_reached(&marker->spread, cell) && own <= level)
      flag(marker, cell, own < level && own < state->settings->adapt.levels ? REFINE : KEEP);
  }
}
