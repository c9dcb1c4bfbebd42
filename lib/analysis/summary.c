#include "analysis/summary.h"

#include "base/sum.h"
#include "base/text.h"
#include "equations/quantities.h"
#include "estimate/bounds.h"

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
  const bool scaled = !is_scalar_law(state->physics.equations);
#define NOT_A_BOUND "; an indicator in scaled variables, not a bound"
#define MEANING(text) (scaled ? text NOT_A_BOUND : (text))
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
  for (int q = 0, f = 0; q < physics->quantity_count; q++) {
    const Quantity *quantity = &physics->quantity[q];
    if (quantity->conserved)
      add(summary, text_joined("total_", quantity->name),
          text_joined("integral of ", quantity->name),
          quantity->component < physics->dim ? total[f++] : 0);
  }
}

static bool has_extremes(const Physics *physics, int quantity) {
  return quantity == 0 || quantity_is(physics, quantity, IN_SUMMARY);
}

static void add_extremes(Summary *summary, const State *state) {
  const Physics *physics = &state->physics;
  const Spec spec = state_spec(state);
  int shown[MAX_QUANTITIES], count = 0;
  for (int q = 0; q < physics->quantity_count; q++)
    if (has_extremes(physics, q)) shown[count++] = q;
  static const Fields level[MAX_DIM];
  Vec most[MAX_QUANTITIES][2]; /* of the negative, and of the value */
  for (int k = 0; k < count; k++) most[k][0] = most[k][1] = vec_of(-HUGE_VAL);
  for (int b = 0; b < state->space->batches; b++)
    for (int node = 0; node < spec.nodes; node++) {
      const Vec *u = &state->u[nodal_offset(spec, b)];
      Vec value[MAX_QUANTITIES];
      value[0] = u[node];
      if (count > 1)
        quantities_in_lanes(physics, load_fields(spec, u, spec.nodes, node), level, value);
      for (int k = 0; k < count; k++) {
        most[k][0] = vec_max(most[k][0], -value[shown[k]]);
        most[k][1] = vec_max(most[k][1], value[shown[k]]);
      }
    }
  double extreme[2 * MAX_QUANTITIES];
  for (int k = 0; k < 2 * count; k++) extreme[k] = lanes_max(most[k / 2][k % 2]);
  ranks_max(mesh_ranks(state->mesh), extreme, 2 * count);
  for (int k = 0; k < count; k++) {
    const char *name = physics->quantity[shown[k]].name;
    add(summary, text_joined("min_", name), "least value at a node", -extreme[2 * k]);
    add(summary, text_joined("max_", name), "greatest value at a node", extreme[2 * k + 1]);
  }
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
