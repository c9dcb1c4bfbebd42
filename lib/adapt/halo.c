#include "adapt/halo.h"

#include "adapt/select.h"

/* A front moves by diffusion, and at the highest speed that there is anywhere, since a shock
 * outruns the waves ahead of it. */
void cost_in_steps_of_a_front(const Marker *marker, double step) {
  const State *state = marker->state;
  const Space *space = state->space;
  const Spec spec = state_spec(state);
  Vec speed = vec_of(0);
  for (int b = 0; b < space->batches; b++)
    speed = vec_max(speed, marker->cfl.crossing_rate[b] / inverse_widths(space, b).largest);
  const double reach = step * reduce_max(space_ranks(space), &speed, 1, 1);
  for (int b = 0; b < space->batches; b++) {
    const Fields mean = cell_means(spec, space, b, &state->u[nodal_offset(spec, b)]);
    const Vec spreading =
        vec_sqrt(step * largest_diffusivity(spec.equations, &state->physics, spec.dim, mean));
    const Vec cost = 1 / ((reach + spreading) * inverse_widths(space, b).largest);
    for (int lane = 0; lane < LANES; lane++)
      marker->spread.cost[space_cell(space, b, lane)] = cost[lane];
  }
}

static bool was_simple(const void *context, const Space *space, int cell) {
  const State *state = context;
  return cell_entry(space, state->last_model[0], 1, cell, 0) < 1 &&
         cell_entry(space, state->last_model[state->physics.process_count - 1], 1, cell, 0) < 1;
}

double next_front_speed(const Marker *marker, double allowance) {
  enum { EDGE, OUTER_PART, DEPTHS };
  const double depth[DEPTHS] = {0.15, 0.55}; /* as shares of the halo */
  const double slowing = 0.7, least = 1.0 / 16;
  const State *state = marker->state;
  const double speed = marker->marks->front_speed > 0 ? marker->marks->front_speed : 1;
  if (state_viscous_share(state) == 1) return speed;
  const double halo = speed * marker->marks->estimate_interval;
  spread_from(&marker->spread, was_simple, state, depth[OUTER_PART] * halo);
  double score[DEPTHS] = {0};
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    const double arrival = spread_arrival(&marker->spread, depth[OUTER_PART] * halo, cell);
    for (int k = 0; k < DEPTHS; k++)
      for (int p = 0; p < switch_count(marker) && arrival + TIE < depth[k] * halo; p++)
        score[k] += cell_entry(state->space, scores_of(marker, p), 1, cell, 0);
  }
  ranks_add(mesh_ranks(state->mesh), score, DEPTHS);
  if (score[EDGE] > allowance) return fmin(2 * speed, 1);
  return score[OUTER_PART] > allowance ? speed : fmax(slowing * speed, least);
}
