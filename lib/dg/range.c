#include "dg/range.h"

static Range range_of(Vec least, Vec most) { return (Range){-lanes_max(-least), lanes_max(most)}; }

static Range on_all_ranks(const State *state, Range range) {
  double extreme[] = {-range.low, range.high};
  ranks_max(mesh_ranks(state->mesh), extreme, 2);
  return (Range){-extreme[0], extreme[1]};
}

Range solution_range(const State *state) {
  Vec least = vec_of(HUGE_VAL), most = -least;
  for (size_t k = 0, size = state_nodal_size(state); k < size; k++) {
    least = vec_min(state->u[k], least);
    most = vec_max(state->u[k], most);
  }
  return on_all_ranks(state, range_of(least, most));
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

static bool check_widened(const Boundaries *boundaries, double share, Error *error) {
  const State *state = boundaries->state;
  const Physics *physics = &state->physics;
  if (!physics->equations->check_range || physics->is_quadratic) return true;
  const Range inside = solution_range(state),
              data = on_all_ranks(state, boundary_range(boundaries));
  const double low = fmin(inside.low, data.low), high = fmax(inside.high, data.high);
  const double margin = share * (high - low);
  const bool good = physics->equations->check_range(physics, low - margin, high + margin, error) ||
                    failed_at(error, "at t = %g", state->ledger.time);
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
