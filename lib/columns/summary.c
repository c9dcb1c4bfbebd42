#include "columns/summary.h"

#include "base/text.h"
#include "state/aggregates.h"

/* Reuses the name from the last summary: text_joined is slow beside a step on a small mesh. */
static void add_joined(Row *summary, const char *prefix, const char *name, const char *meaning,
                       double value) {
  const char *known = summary->name[summary->count];
  row_add(summary, known ? known : text_joined(prefix, name), meaning, value);
}

static void add_shares(Row *summary, const Simulation *simulation) {
  const State *state = &simulation->state;
  const double share = state_viscous_share(state);
  const double elapsed = state->time - state->start_time;
  row_add(summary, "viscous_share", "share of the cells that have the full model in the next step",
          share);
  row_add(summary, "mean_viscous_share", "mean of the viscous share over time",
          elapsed > 0 ? simulation->controller.viscous_time / elapsed : share);
}

static void add_estimates(Row *summary, const Simulation *simulation) {
  const Indicators *indicators = &simulation->indicators;
  const bool scaled = !simulation->state.physics.equations->has_square_entropy;
#define NOT_A_BOUND "; an indicator in scaled variables, not a bound"
#define MEANING(text) (scaled ? text NOT_A_BOUND : (text))
  row_add(summary, "e_model", MEANING("E_M, the modelling part of the squared error estimate"),
          indicators->model);
  row_add(summary, "e_model_dropped",
          MEANING("the part of E_M from the diffusion that was left out"),
          indicators->model_dropped);
  row_add(summary, "e_disc", MEANING("E_D, the discretisation part of the squared error estimate"),
          indicators->disc);
  row_add(summary, "e_hyperbolic", MEANING("the part of E_D from the hyperbolic residual R_H"),
          indicators->hyperbolic);
#undef MEANING
#undef NOT_A_BOUND
}

static void add_totals(Row *summary, const Physics *physics, const Aggregates *found) {
  for (int q = 0, f = 0; q < physics->quantity_count; q++) {
    const Quantity *quantity = &physics->quantity[q];
    if (!quantity->conserved || !quantity_is_listed(physics, q)) continue;
    const char *meaning = summary->meaning[summary->count];
    add_joined(summary, "total_", quantity->name,
               meaning ? meaning : text_joined("integral of ", quantity->name),
               quantity->component < physics->dim ? found->sum[f++] : 0);
  }
}

static void add_extremes(Row *summary, const Physics *physics, const Aggregates *found) {
  for (int q = 0; q < physics->quantity_count; q++) {
    if (q > 0 && !(quantity_is(physics, q, IN_SUMMARY) && quantity_is_listed(physics, q))) continue;
    const Quantity *quantity = &physics->quantity[q];
    const bool exists = quantity->component < physics->dim;
    add_joined(summary, "min_", quantity->name, "least value at a node",
               exists ? -found->extreme[0][q] : 0);
    add_joined(summary, "max_", quantity->name, "greatest value at a node",
               exists ? found->extreme[1][q] : 0);
  }
}

static void add_bounds(Row *summary, const Simulation *simulation) {
  Bounds bounds;
  if (!bounds_of(&simulation->state, &simulation->bounds, &bounds)) return;
  row_add(summary, "bound_paper", "bound on the L2 error, by the paper's Theorem 1", bounds.paper);
  row_add(summary, "bound_l2", "sharper bound on the L2 error", bounds.l2);
  if (simulation->state.mesh->dim == 1)
    row_add(summary, "bound_mass", "bound on the error's integral over any interval", bounds.mass);
}

void summarise(const Simulation *simulation, Row *summary) {
  const State *state = &simulation->state;
  const Aggregates found = aggregate_solution(state);
  summary->count = 0;
  row_add(summary, "time", "time", state->time);
  row_add(summary, "step", "number of steps taken", state->step);
  row_add(summary, "cells", "number of cells", (double)mesh_cell_total(state->mesh));
  add_shares(summary, simulation);
  add_estimates(summary, simulation);
  add_totals(summary, &state->physics, &found);
  add_extremes(summary, &state->physics, &found);
  row_add(summary, "step_size", "size of the last step", state->step_size);
  row_add(summary, "retries", "number of steps that failed and were taken again",
          simulation->controller.retries);
  row_add(summary, "viscous_area_share",
          "share of the area that has the full model in the next step",
          found.sum[TOTAL_VISCOUS_SIZE] / found.sum[TOTAL_SIZE]);
  add_bounds(summary, simulation);
}
