#include "newton/trust.h"

/* A constraint is concave where those before it hold, so its chord is a safe guide. */
static Vec trusted_share(const Residual *residual, int batch) {
  const double most_fall = 0.3, most_rise = 0.6;
  const State *state = residual->scheme->state;
  const Spec spec = state_spec(state);
  const size_t first = nodal_offset(spec, batch);
  Vec share = vec_of(1);
  for (int node = 0; node < spec.nodes; node++) {
    const Fields from = load_fields(spec, &residual->at.u[first], spec.nodes, node),
                 to = load_fields(spec, &residual->trial[first], spec.nodes, node);
    if (spec.equations->has_maximum_principle)
      share /= vec_max(share * vec_abs(to.f[0] - from.f[0]) /
                           (most_fall * residual->unknowns.weighting->unit[0]),
                       vec_of(1));
    for (int k = 0; k < spec.equations->constraints; k++) {
      Fields reached = {0};
      for (int f = 0; f < spec.fields; f++)
        reached.f[f] = from.f[f] + share * (to.f[f] - from.f[f]);
      const Vec rise = spec.equations->constraint(&state->physics, spec.dim, reached, k) /
                           spec.equations->constraint(&state->physics, spec.dim, from, k) -
                       1;
      share /= vec_max(vec_max(rise / most_rise, -rise / most_fall), vec_of(1));
    }
  }
  return share;
}

double trust_shorten(Residual *residual, float *change) {
  const State *state = residual->scheme->state;
  residual_displace(residual, change, 1);
  double least = 1;
  for (int b = 0; b < state->space->batches; b++) {
    const Vec share = trusted_share(residual, b);
    for (int lane = 0; lane < space_lane_count(state->space, b); lane++) {
      float *own = &change[(size_t)space_cell(state->space, b, lane) * residual->unknowns.block];
      for (int k = 0; k < residual->unknowns.block && share[lane] < 1; k++)
        own[k] *= (float)share[lane];
      least = fmin(least, share[lane]);
    }
  }
  return -ranks_largest(mesh_ranks(state->mesh), -least);
}

bool trial_is_admissible(const Residual *residual) {
  const State *state = residual->scheme->state;
  const Spec spec = state_spec(state);
  Mask lost = {0};
  for (int b = 0; b < state->space->batches; b++)
    for (int node = 0; node < spec.nodes; node++)
      lost |= ~physics_admits(
          &state->physics,
          load_fields(spec, &residual->trial[nodal_offset(spec, b)], spec.nodes, node));
  return !ranks_any(mesh_ranks(state->mesh), mask_any(lost));
}
