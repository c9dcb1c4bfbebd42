#include "adapt/switches.h"

#include "adapt/select.h"

void score_switches(const Marker *marker, bool discretisation) {
  const State *state = marker->state;
  for (int b = 0; b < state->space->batches; b++) {
    const Vec *rates = marker_rates(marker, b);
    const Vec both = rates[RATE_IF_SIMPLE] + rates[RATE_IF_SIMPLE_HEAT];
    const Vec extra = discretisation ? rates[RATE_DISC] : vec_of(0);
    if (switch_count(marker) == 1)
      marker->score[b] = both + extra;
    else
      for (int p = 0; p < switch_count(marker); p++)
        scores_of(marker, p)[b] = rates[RATE_IF_SIMPLE + p] * (1 + vec_ratio(extra, both));
  }
}

double list_scores(const Marker *marker) {
  const int cells = marker->state->mesh->cell_count;
  double total = 0;
  for (int p = 0; p < switch_count(marker); p++)
    for (int cell = 0; cell < cells; cell++)
      total += marker->candidates[p * cells + cell] =
          cell_entry(marker->state->space, scores_of(marker, p), 1, cell, 0);
  ranks_add(mesh_ranks(marker->state->mesh), &total, 1);
  return total;
}

double threshold_leaving(const Marker *marker, double allowance) {
  return bulk_threshold(mesh_ranks(marker->state->mesh), marker->candidates,
                        switch_count(marker) * marker->state->mesh->cell_count, allowance);
}

void cost_in_layers(const Marker *marker) {
  for (int cell = 0; cell < marker->state->mesh->cell_count; cell++) marker->spread.cost[cell] = 1;
}

void switch_on_reached(const Marker *marker, int index) {
  const State *state = marker->state;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    if (spread_reached(&marker->spread, cell))
      set_cell_entry(state->space, state->model[index], 1, cell, 0, 1);
}
