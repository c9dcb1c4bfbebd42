#include "columns/steadiness.h"

#include "adapt/select.h"
#include "case/variation.h"

double steady_residual(const State *state) {
  if (isnan(state->settings->time.steady) || state->step_size == 0) return NAN;
  const Space *space = state->space;
  const Scales scales = state_scales(state);
  const double amplitude =
      !state->physics.equations->has_maximum_principle ? 1 : state->data.amplitude;
  if (amplitude == 0) return 0;
  enum { SQUARES, SIZE, SUMS };
  Sum sum[SUMS] = {0};
  for (int b = 0; b < space->batches; b++) {
    Vec square[MAX_NODES];
    for (int k = 0; k < space->nodes; k++) square[k] = vec_of(0);
    for (int f = 0; f < state->physics.fields; f++) {
      const size_t first = (size_t)b * state_cell_width(state) + (size_t)f * space->nodes;
      const double per_unit = 1 / (amplitude * scales.field[f]);
      for (int k = 0; k < space->nodes; k++) {
        const Vec change = (state->u[first + k] - state->previous[first + k]) * per_unit;
        square[k] += change * change;
      }
    }
    sum_add(&sum[SQUARES], b, space_integral(space, b, square));
    sum_add(&sum[SIZE], b, vec_where(space_real_lanes(space, b), space_cell_sizes(space, b)));
  }
  double total[SUMS];
  sums_total(space_ranks(space), sum, SUMS, total);
  return sqrt(total[SQUARES] / total[SIZE]) * scales.length / (scales.speed * state->step_size);
}

/* By the count, since cells with equal indicators may take turns for ever. */
static bool model_grows(const State *state) {
  double growth = 0;
  for (int p = 0; p < state->physics.process_count; p++)
    for (int cell = 0; cell < state->mesh->cell_count; cell++)
      growth += cell_entry(state->space, state->model[p], 1, cell, 0) -
                cell_entry(state->space, state->last_model[p], 1, cell, 0);
  ranks_add(mesh_ranks(state->mesh), &growth, 1);
  return growth > TIE;
}

/* Bulk marking waits until E_M + E_D has passed tol. */
static bool marking_is_yet_to_act(const Simulation *simulation) {
  const State *state = &simulation->state;
  const Case *settings = state->settings;
  const double room =
      marking_tol(state) - simulation->indicators.model - simulation->indicators.disc;
  if (settings->adapt.model != MARK_BULK || state->physics.epsilon == 0 || room < 0) return false;
  double rate = 0;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    rate += cell_entry(state->space, simulation->indicators.rates, RATE_COUNT, cell, RATE_MODEL) +
            cell_entry(state->space, simulation->indicators.rates, RATE_COUNT, cell, RATE_DISC);
  ranks_add(mesh_ranks(state->mesh), &rate, 1);
  return rate * (settings->time.end - state->time) > room;
}

static bool mesh_may_grow(const Simulation *simulation) {
  const State *state = &simulation->state;
  if (state->settings->adapt.mesh == REFINE_NONE) return false;
  return reduce_max(mesh_ranks(state->mesh), simulation->marks.flags, state->space->batches, 1) >
             0 ||
         !mesh_marking_is_due(state);
}

/* Or has lately changed, so that the last sample has not seen what follows from that. */
static bool data_will_change(const State *state) {
  const Case *settings = state->settings;
  Pool pool = {0};
  Variation data;
  Error unused;
  const double lately = fmax(state->step_size, SAMPLE_SPACING * (state->time - state->start_time));
  const bool changes =
      !variation_create(&data, settings, &pool, &unused) ||
      variation_within(&data, state->time - lately, settings->time.end) > settings->time.steady;
  pool_release(&pool);
  return ranks_any(mesh_ranks(state->mesh), changes);
}

bool steady_is_reached(const Simulation *simulation, double residual) {
  const State *state = &simulation->state;
  if (!(residual < state->settings->time.steady) || !has_settled(&simulation->settling, state))
    return false;
  if (state->settings->adapt.every != 0 &&
      (!simulation_holds(simulation, PHASE_MARKED) || model_grows(state) ||
       marking_is_yet_to_act(simulation) || mesh_may_grow(simulation)))
    return false;
  return !data_will_change(state);
}
