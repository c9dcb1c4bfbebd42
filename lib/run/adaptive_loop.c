#include "run/adaptive_loop.h"

#include "adapt/mark.h"
#include "adapt/transfer.h"
#include "analysis/averaging.h"
#include "analysis/settling.h"
#include "base/progress.h"
#include "estimate/bounds.h"
#include "estimate/estimate.h"
#include "estimate/reconstruct.h"
#include "run/refine.h"
#include "run/repartition.h"
#include "scheme/initial.h"
#include "time/stepper.h"
#include "time/trim_stiffness.h"

/* All that depends on the mesh. */
typedef struct {
  Scheme *scheme;
  Stepper *stepper;
  Reconstructor reconstructor;
  Bounder bounder;
  Marker marker;
  Pool pool;
} Parts;

struct Solver {
  State *state;
  Parts parts;
  double diffusions; /* since the last step, and so with those of the estimator */
  Balance balance;
  Profile profile;
  Pool pool;
};

static bool parts_create(Parts *parts, State *state, Error *error) {
  parts->scheme = scheme_create(state, error);
  if (!parts->scheme) return false;
  trim_stiffness(parts->scheme);
  parts->stepper = stepper_create(parts->scheme, error);
  const bool made =
      parts->stepper &&
      reconstructor_create(&parts->reconstructor, parts->scheme, &parts->pool, error) &&
      bounder_create(&parts->bounder, parts->scheme, &parts->pool, error) &&
      marker_create(&parts->marker, parts->scheme, &parts->pool, error);
  return ranks_agree(mesh_ranks(state->mesh), made, error);
}

static void parts_release(Parts *parts) {
  stepper_destroy(parts->stepper);
  scheme_destroy(parts->scheme);
  pool_release(&parts->pool);
  *parts = (Parts){0};
}

Solver *solver_create(State *state, Error *error) {
  Solver *solver = POOL_NEW(Solver, error);
  if (!solver) return NULL;
  solver->state = state;
  if (parts_create(&solver->parts, state, error)) return solver;
  solver_destroy(solver);
  return NULL;
}

void solver_destroy(Solver *solver) {
  if (!solver) return;
  parts_release(&solver->parts);
  pool_release(&solver->pool);
}

static void collect_diffusions(Solver *solver) {
  DiffusionWork *work = solver->parts.scheme->diffusion.work;
  solver->diffusions += work->variables;
  work->variables = 0;
}

static void count_step(Solver *solver) {
  const State *state = solver->state;
  Profile *profile = &solver->profile;
  const Tableau *tableau = stepper_last_tableau(solver->parts.stepper);
  const double unknowns = (double)mesh_cell_total(state->mesh) * state_cell_width(state);
  int stages = 0;
  for (int index = 0; index < tableau->stages; index++) stages += tableau->stage[index].keep > 0;
  collect_diffusions(solver);
  balance_note(&solver->balance, stages, solver->diffusions);
  profile->tally[TALLY_DIFFUSIONS] += solver->diffusions;
  solver->diffusions = 0;
  profile->tally[TALLY_STEPS]++;
  profile->steps_by[tableau->kind]++;
  profile->tally[TALLY_STAGES] += stages;
  profile->tally[TALLY_UNKNOWN_STAGES] += stages * unknowns;
  profile->tally[TALLY_MOST_UNKNOWNS] = fmax(profile->tally[TALLY_MOST_UNKNOWNS], unknowns);
}

/* Takes over the mesh, which may be NULL after a failure. */
static bool move_to(Solver *solver, Mesh *mesh, Error *error) {
  if (!mesh) return false;
  collect_diffusions(solver);
  parts_release(&solver->parts);
  solver->balance.waited = 0;
  return transfer(solver->state, mesh, balance_viscous_cost(&solver->balance, solver->state),
                  error) &&
         parts_create(&solver->parts, solver->state, error);
}

static bool rebalance(Solver *solver, Error *error) {
  const double since = wall_seconds();
  const bool done = move_to(solver, next_mesh(solver->state, AS_IT_IS, error), error);
  profile_book(&solver->profile, TIMER_BALANCE, since);
  return done;
}

bool solver_step(Solver *solver, double until, Error *error) {
  if (balance_is_due(&solver->balance, solver->state) && !rebalance(solver, error)) return false;
  const double since = wall_seconds(), time = solver->state->ledger.time;
  const bool done = stepper_step(solver->parts.stepper, until, error);
  if (done) averages_add_step(solver->state, time);
  profile_book(&solver->profile, TIMER_STEP, since);
  if (done) count_step(solver);
  return done && sample_settling(solver->state, error);
}

bool solver_reconstruct(Solver *solver, Error *error) {
  const double since = wall_seconds();
  const bool done = reconstruct(&solver->parts.reconstructor, error);
  profile_book(&solver->profile, TIMER_RECONSTRUCT, since);
  return done;
}

bool solver_estimate(Solver *solver, Error *error) {
  const double since = wall_seconds();
  const bool done =
      estimate(solver->parts.scheme, error) && advance_bounds(&solver->parts.bounder, error);
  profile_book(&solver->profile, TIMER_ESTIMATE, since);
  return done;
}

void solver_mark(Solver *solver) {
  const double since = wall_seconds();
  mark(&solver->parts.marker);
  profile_book(&solver->profile, TIMER_MARK, since);
}

Profile *solver_profile(Solver *solver) { return &solver->profile; }

Scheme *solver_scheme(Solver *solver) { return solver->parts.scheme; }

bool solver_refine(Solver *solver, Error *error) {
  if (!refinement_is_flagged(solver->state)) return true;
  const double since = wall_seconds();
  const bool done = move_to(solver, next_mesh(solver->state, AS_FLAGGED, error), error) &&
                    limit_moved_solution(solver->parts.scheme, error);
  profile_book(&solver->profile, TIMER_REFINE, since);
  return done;
}
