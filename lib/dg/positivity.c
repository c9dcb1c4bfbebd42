/* Zhang and Shu's limiter: u becomes mean + θ (u - mean). Density is linear in θ and pressure is
 * concave, so the θ that would lift a linear function to the floor is enough for both. */
#include "dg/limiter.h"
#include "dg/lowest.h"

typedef struct {
  const Limiter *limiter;
  const BatchList *list;
  Vec *u, *traces;
} PositivitySweep;

/* Lifts one quantity from `lowest` to its floor. Other lanes keep their bits. */
static void draw_in(const PositivitySweep *sweep, int batch, const Fields *means, Vec mean,
                    Vec lowest) {
  const State *state = sweep->limiter->state;
  const int nodes = state->space->nodes;
  const Mask low = vec_less(lowest, POSITIVITY_FLOOR * mean);
  const Vec theta = (1 - POSITIVITY_FLOOR) * mean / (mean - lowest);
  Vec *u = &sweep->u[(size_t)batch * state_cell_width(state)];
  for (int k = 0; k < state_cell_width(state); k++) {
    const Vec centre = means->f[k / nodes];
    u[k] = vec_select(low, centre + theta * (u[k] - centre), u[k]);
  }
  retrace_batch(state, batch, sweep->u, sweep->traces);
}

KERNEL void positivity_batch(Spec spec, const PositivitySweep *sweep, int item) {
  if (!spec.equations->gas) return;
  const State *state = sweep->limiter->state;
  const Physics *physics = &state->physics;
  const int batch = listed_batch(sweep->list, item);
  const Vec *u = &sweep->u[nodal_offset(spec, batch)];
  const Fields mean = cell_means(spec, state->space, batch, u);
  const Vec density = mean.f[DENSITY], pressure = spec.equations->pressure(physics, spec.dim, mean);
  const Mask lost = ~(vec_positive(density) & vec_positive(pressure));
  sweep->limiter->lost[batch] =
      mask_any(lost) ? space_cell(state->space, batch, mask_first(lost)) : NONE;
  if (mask_any(lost)) return;

  for (int pass = 0; pass < 2; pass++) {
    const Lowest lowest = lowest_values(spec, state, batch, &mean, sweep->u, sweep->traces);
    if (pass == 0 && mask_any(vec_less(lowest.density, POSITIVITY_FLOOR * density))) {
      draw_in(sweep, batch, &mean, density, lowest.density);
      continue;
    }
    if (mask_any(vec_less(lowest.pressure, POSITIVITY_FLOOR * pressure)))
      draw_in(sweep, batch, &mean, pressure, lowest.pressure);
    return;
  }
}
SWEEP_BY_EQUATIONS(positivity_batch)

int limit_positivity(const Limiter *limiter, const BatchList *list, Vec *u, Vec *traces) {
  if (!limiter->positivity) return NONE;
  const int count = listed_count(list, limiter->state->space);
  positivity_batch_sweep(limiter->state, &(PositivitySweep){limiter, list, u, traces}, count);
  for (int item = 0; item < count; item++) {
    const int lost = limiter->lost[listed_batch(list, item)];
    if (lost != NONE) return lost;
  }
  return NONE;
}
