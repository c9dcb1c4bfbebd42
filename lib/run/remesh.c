#include "run/remesh.h"

#include "check/footprint.h"
#include "forest/forest.h"
#include "time/classes.h"

enum {
  STEPS_BETWEEN_CHECKS = 10,
  MOST_CELLS = 3,    /* of a rank, over the mean, for the sake of its memory */
  COST_IN_STEPS = 20 /* of a transfer and of all that is rebuilt after it */
};

/* The time to diffuse one variable over that to convect one. It is (r - 1)/d, where r is the full
 * model's time per stage over the simple model's, and d the diffusions per field and stage;
 * --profile gives all three. Over four flows and three steppers it is 1.4 to 2.9. */
static const double COST_PER_DIFFUSED_VARIABLE = 2.2;

void workload_note(Workload *workload, double stages, double diffusions) {
  if (diffusions == 0) return; /* no cell was viscous */
  const double share = workload->diffusions > 0 ? 1.0 / STEPS_BETWEEN_CHECKS : 1;
  workload->diffusions += share * (diffusions / stages - workload->diffusions);
}

/* Before the first viscous step, each field is taken to diffuse once in a stage. */
double viscous_cell_cost(const Workload *workload, const State *state) {
  const double per_field =
      workload->diffusions > 0 ? workload->diffusions / state->physics.fields : 1;
  const double share = state_viscous_share(state);
  /* A rank with only simple cells gets 1 + share × extra times its even part of the cells. */
  const double extra = COST_PER_DIFFUSED_VARIABLE * per_field;
  return 1 + (share * extra > MOST_CELLS - 1 ? (MOST_CELLS - 1) / share : extra);
}

bool repartition_is_due(Workload *workload, const State *state) {
  Ranks *ranks = mesh_ranks(state->mesh);
  if (!ranks || fmod(state->step, STEPS_BETWEEN_CHECKS) != 0) return false;
  double total = state->mesh->cell_count +
                 (viscous_cell_cost(workload, state) - 1) * state_viscous_cells(state);
  const double largest = ranks_largest(ranks, total);
  ranks_add(ranks, &total, 1);
  workload->waited += STEPS_BETWEEN_CHECKS * (largest * ranks->count / total - 1);
  return workload->waited > COST_IN_STEPS;
}

/* Classes that move would soon be mixed again, so each time it takes more. An implicit step has no
 * use for them, and would lose its Jacobian. */
bool regrouping_is_due(Workload *workload, const Scheme *scheme, StepWork work) {
  const double first = COST_IN_STEPS / 4.0, growth = 4;
  const double lost_to_gathers = 0.03; /* since the cells of a class lie further apart */
  const State *state = scheme->state;
  if (fmod(state->step, STEPS_BETWEEN_CHECKS) != 0 || work.evaluations == 0 ||
      work.kind == STEPPER_IMPLICIT)
    return false;
  const double share =
      ranks_largest(mesh_ranks(state->mesh), idle_share(&scheme->set, work.pairing));
  workload->idled += STEPS_BETWEEN_CHECKS * fmax(share - lost_to_gathers, 0);
  return workload->idled > first * pow(growth, workload->regroupings);
}

bool refinement_is_flagged(const Simulation *simulation) {
  if (simulation->phase != PHASE_MARKED) return false;
  bool any = false;
  for (int b = 0; b < simulation->state.space->batches && !any; b++)
    any = mask_any(vec_positive(vec_abs(simulation->marks.flags[b])));
  return ranks_any(mesh_ranks(simulation->state.mesh), any);
}

/* The 2:1 rule may add some cells to those that are flagged, and coarsening may take some away. */
static bool check_growth(const State *state, const Flag *flags, Error *error) {
  const Mesh *mesh = state->mesh;
  double added = 0;
  for (int cell = 0; cell < mesh->cell_count; cell++)
    if (flags[cell] == REFINE) added += mesh_corners(mesh) - 1;
  ranks_add(mesh_ranks(mesh), &added, 1);
  const double cells = (double)mesh_cell_total(mesh) + added;
  return added == 0 || footprint_check(solver_footprint(state->settings, mesh, cells), error) ||
         failed_at(error, "cannot refine at t = %g", state->time);
}

Mesh *next_mesh(const Simulation *simulation, Remeshing remeshing, Error *error) {
  const State *state = &simulation->state;
  Pool pool = {0};
  Flag *flags = POOL_TAKE(&pool, Flag, state->mesh->cell_count);
  Mesh *mesh = NULL;
  if (ranks_agree(mesh_ranks(state->mesh), pool_check(&pool, error), error)) {
    for (int cell = 0; remeshing == AS_FLAGGED && cell < state->mesh->cell_count; cell++)
      flags[cell] = (Flag)cell_entry(state->space, simulation->marks.flags, 1, cell, 0);
    if (check_growth(state, flags, error)) mesh = mesh_adapt(state->mesh, flags, error);
  }
  pool_release(&pool);
  return mesh;
}
