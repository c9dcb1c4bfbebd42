#include "time/classes.h"

#include "time/step_limits.h"

static Vec evaluations_in(const Pairing *pairing, int batch) {
  return pairing ? pairing->member[batch] : vec_of(LEAST_EVALUATIONS);
}

double idle_share(const ViscousSet *set, const Pairing *pairing) {
  double done = 0, needed = 0;
  for (int b = 0; b < set->state->space->batches; b++) {
    const Vec evaluations = evaluations_in(pairing, b);
    done += LANES * lanes_max(evaluations) * (set->touched[b] ? 1 + DIFFUSION_COST : 1);
    needed += lanes_sum(evaluations *
                        (1 + vec_where(lanes_mask(set->touched[b]), vec_of(DIFFUSION_COST))));
  }
  return done > 0 ? 1 - needed / done : 0;
}

void classify_cells(const ViscousSet *set, const Pairing *pairing, CellClass *class_of) {
  const Space *space = set->state->space;
  for (int b = 0; b < space->batches; b++)
    for (int lane = 0; lane < LANES; lane++) {
      const int is_simple = !(set->touched[b] >> lane & 1),
                saved = PAIRED_STAGES - (int)evaluations_in(pairing, b)[lane];
      class_of[space_cell(space, b, lane)] = (CellClass)(is_simple * PAIRED_STAGES + saved);
    }
}
