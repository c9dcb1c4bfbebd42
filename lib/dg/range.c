#include "dg/range.h"

static Range range_of(Vec least, Vec most) { return (Range){-lanes_max(-least), lanes_max(most)}; }

Range range_on_all_ranks(const State *state, Range range) {
  double extreme[] = {-range.low, range.high};
  ranks_max(mesh_ranks(state->mesh), extreme, 2);
  return (Range){-extreme[0], extreme[1]};
}

Range nodal_range(const State *state, const Vec *values) {
  Vec least = vec_of(HUGE_VAL), most = -least;
  for (size_t k = 0, size = state_nodal_size(state); k < size; k++) {
    least = vec_min(values[k], least);
    most = vec_max(values[k], most);
  }
  return range_of(least, most);
}

Range solution_range(const State *state) {
  return range_on_all_ranks(state, nodal_range(state, state->u));
}

Range boundary_range(const Boundaries *boundaries) {
  const Space *space = boundaries->state->space;
  const int points = (space->face_batches - space->inner_face_batches) * space->points;
  Vec least = vec_of(HUGE_VAL), most = -least;
  for (int k = 0; k < points; k++) {
    least = vec_min(boundaries->point[k].data.u.f[0], least);
    most = vec_max(boundaries->point[k].data.u.f[0], most);
  }
  return range_of(least, most);
}

Range tolerated_range(const DataRange *data) {
  const double margin = data_variation(data);
  return (Range){data->range.low - margin, data->range.high + margin};
}

void raise_amplitude(DataRange *data, double amplitude) {
  const double least = 1e-100;
  if (amplitude > data->amplitude) data->amplitude = fmax(amplitude, least);
}

void widen_data_range(DataRange *data, Range more) {
  data->range = range_union(data->range, more);
  raise_amplitude(data, range_amplitude(more));
}

void take_up_foreign_solution(State *state) {
  DataRange *data = &state->data;
  if (!state->physics.equations->has_maximum_principle) return;
  if (range_amplitude(data->range) == 0 && data->amplitude > 0)
    data->range = (Range){-data->amplitude, data->amplitude};
  const Range range = solution_range(state);
  if (range_excess(range, tolerated_range(data)) > 0) widen_data_range(data, range);
}

static bool check_widened(const Boundaries *boundaries, double share, Error *error) {
  const State *state = boundaries->state;
  const Physics *physics = &state->physics;
  if (!physics->equations->check_range || physics->is_quadratic) return true;
  const Range all =
      range_union(solution_range(state), range_on_all_ranks(state, boundary_range(boundaries)));
  const double margin = share * (all.high - all.low);
  const bool good =
      physics->equations->check_range(physics, all.low - margin, all.high + margin, error) ||
      failed_at(error, "at t = %g", state->time);
  return ranks_agree(mesh_ranks(state->mesh), good, error);
}

bool check_range_of_law(const Boundaries *boundaries, Error *error) {
  return check_widened(boundaries, 0, error);
}

bool check_overshoots_of_law(const Boundaries *boundaries, Error *error) {
  static const double shares[] = {1e-4, 1e-2, 0.5}; /* the nearest fault is named */
  for (size_t k = 0; k < sizeof shares / sizeof *shares; k++)
    if (!check_widened(boundaries, shares[k], error)) return false;
  return true;
}
