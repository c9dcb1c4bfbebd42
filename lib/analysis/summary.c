#include "analysis/summary.h"

#include "base/sum.h"
#include "equations/quantities.h"
#include "estimate/bounds.h"

typedef struct {
  const char *name, *meaning;
} Heading;

/* By conserved quantity. */
static const Heading TOTALS[] = {
    [QUANTITY_U] = {"total_u", "integral of u"},
    [QUANTITY_DENSITY] = {"total_density", "total mass"},
    [QUANTITY_MOMENTUM_X] = {"total_momentum_x", "total momentum in x"},
    [QUANTITY_MOMENTUM_Y] = {"total_momentum_y", "total momentum in y"},
    [QUANTITY_ENERGY] = {"total_energy", "total energy"},
};

typedef struct {
  Vec least, most;
} Range;

static void add(Summary *summary, const char *name, const char *meaning, double value) {
  summary->name[summary->count] = name;
  summary->meaning[summary->count] = meaning;
  summary->value[summary->count++] = value;
}

static double viscous_area_share(const State *state) {
  const Space *space = state->space;
  const int last = state->physics.process_count - 1;
  enum { VISCOUS, ALL, SUMS };
  Sum sum[SUMS] = {0};
  for (int b = 0; b < space->batches; b++) {
    const Vec size = vec_where(space_real_lanes(space, b), space_cell_sizes(space, b));
    sum_add(&sum[VISCOUS], b,
            vec_where(vec_positive(state->model[0][b] + state->model[last][b]), size));
    sum_add(&sum[ALL], b, size);
  }
  double area[SUMS];
  sums_total(space_ranks(space), sum, SUMS, area);
  return area[VISCOUS] / area[ALL];
}

static void add_shares(Summary *summary, const State *state) {
  const double share = state_viscous_share(state);
  const double elapsed = state->ledger.time - state->ledger.start_time;
  add(summary, "viscous_share", "share of the cells that have the full model in the next step",
      share);
  add(summary, "mean_viscous_share", "mean of the viscous share over time",
      elapsed > 0 ? state->ledger.viscous_time / elapsed : share);
}

static void add_estimates(Summary *summary, const State *state) {
  const Ledger *ledger = &state->ledger;
  const bool gas = state->physics.equations->gas;
#define NOT_A_BOUND "; an indicator in scaled variables, not a bound"
#define MEANING(text) (gas ? text NOT_A_BOUND : (text))
  add(summary, "e_model", MEANING("E_M, the modelling part of the squared error estimate"),
      ledger->e_model);
  add(summary, "e_model_dropped", MEANING("the part of E_M from the diffusion that was left out"),
      ledger->e_model_dropped);
  add(summary, "e_disc", MEANING("E_D, the discretisation part of the squared error estimate"),
      ledger->e_disc);
  add(summary, "e_hyperbolic", MEANING("the part of E_D from the hyperbolic residual R_H"),
      ledger->e_hyperbolic);
#undef MEANING
#undef NOT_A_BOUND
}

static void add_totals(Summary *summary, const State *state) {
  const Physics *physics = &state->physics;
  const Space *space = state->space;
  Sum sums[MAX_FIELDS] = {0};
  for (int b = 0; b < space->batches; b++)
    for (int f = 0; f < physics->fields; f++)
      sum_add(
          &sums[f], b,
          space_integral(space, b, &state->u[((size_t)b * physics->fields + f) * space->nodes]));
  double total[MAX_FIELDS];
  sums_total(space_ranks(space), sums, physics->fields, total);
  for (Quantity quantity = QUANTITY_U; quantity <= QUANTITY_ENERGY; quantity++) {
    if (!physics_has(physics, quantity)) continue;
    double sum = 0;
    for (int f = 0; f < physics->fields; f++)
      if (physics->field[f] == quantity) sum = total[f];
    add(summary, TOTALS[quantity].name, TOTALS[quantity].meaning, sum);
  }
}

static Range widened(Range range, Vec value) {
  return (Range){vec_min(range.least, value), vec_max(range.most, value)};
}

static void add_extremes(Summary *summary, const State *state) {
  const Physics *physics = &state->physics;
  const int nodes = state->space->nodes;
  const bool gas = physics->equations->gas;
  Range first = {vec_of(HUGE_VAL), vec_of(-HUGE_VAL)}, pressure = first;
  for (int b = 0; b < state->space->batches; b++) {
    const Vec *values = state->u + (size_t)b * state_cell_width(state);
    for (int k = 0; k < nodes; k++) first = widened(first, values[k]);
    for (int k = 0; gas && k < nodes; k++) {
      Fields u = {0};
      for (int f = 0; f < physics->fields; f++) u.f[f] = values[f * nodes + k];
      pressure = widened(pressure, physics->equations->pressure(physics, physics->dim, u));
    }
  }
  double extreme[] = {lanes_max(-first.least), lanes_max(first.most), lanes_max(-pressure.least),
                      lanes_max(pressure.most)};
  ranks_max(mesh_ranks(state->mesh), extreme, sizeof extreme / sizeof *extreme);
  add(summary, gas ? "min_density" : "min_u", "least value at a node", -extreme[0]);
  add(summary, gas ? "max_density" : "max_u", "greatest value at a node", extreme[1]);
  if (!gas) return;
  add(summary, "min_pressure", "least pressure at a node", -extreme[2]);
  add(summary, "max_pressure", "greatest pressure at a node", extreme[3]);
}

static void add_bounds(Summary *summary, const State *state) {
  Bounds bounds;
  if (!bounds_of(state, &bounds)) return;
  add(summary, "bound_paper", "bound on the L2 error, by the paper's Theorem 1", bounds.paper);
  add(summary, "bound_l2", "sharper bound on the L2 error", bounds.l2);
  if (state->mesh->dim == 1)
    add(summary, "bound_mass", "bound on the error's integral over any interval", bounds.mass);
}

Summary summarise(const State *state) {
  const Ledger *ledger = &state->ledger;
  Summary summary = {0};
  add(&summary, "time", "time", ledger->time);
  add(&summary, "step", "number of steps taken", ledger->step);
  add(&summary, "cells", "number of cells", mesh_whole(state->mesh)->cell_count);
  add_shares(&summary, state);
  add_estimates(&summary, state);
  add_totals(&summary, state);
  add_extremes(&summary, state);
  add(&summary, "step_size", "size of the last step", ledger->step_size);
  add(&summary, "retries", "number of steps that failed and were taken again", ledger->retries);
  add(&summary, "viscous_area_share", "share of the area that has the full model in the next step",
      viscous_area_share(state));
  add_bounds(&summary, state);
  return summary;
}
