#include "run/solver.h"

#include "adapt/mark.h"
#include "dg/initial.h"
#include "dg/transfer.h"
#include "estimate/bounds.h"
#include "estimate/estimate.h"
#include "estimate/reconstruct.h"
#include "time/stepper.h"

/* All that depends on the mesh. */
typedef struct {
  Scheme *scheme;
  Stepper *stepper;
  Reconstructor reconstructor;
  Estimator estimator;
  Bounder bounder;
  Marker marker;
  Pool pool;
} Stages;

struct Solver {
  State *state;
  Stages stages;
  Pool pool;
};

static bool stages_create(Stages *stages, State *state, Error *error) {
  stages->scheme = scheme_create(state, error);
  if (!stages->scheme) return false;
  stages->stepper = stepper_create(stages->scheme, error);
  return stages->stepper &&
         reconstructor_create(&stages->reconstructor, stages->scheme, &stages->pool, error) &&
         estimator_create(&stages->estimator, stages->scheme, &stages->pool, error) &&
         bounder_create(&stages->bounder, &stages->reconstructor, &stages->pool, error) &&
         marker_create(&stages->marker, stages->scheme, &stages->pool, error);
}

static void stages_release(Stages *stages) {
  stepper_destroy(stages->stepper);
  scheme_destroy(stages->scheme);
  pool_release(&stages->pool);
  *stages = (Stages){0};
}

Solver *solver_create(State *state, Error *error) {
  Solver *solver = POOL_NEW(Solver, error);
  if (!solver) return NULL;
  solver->state = state;
  if (stages_create(&solver->stages, state, error)) return solver;
  solver_destroy(solver);
  return NULL;
}

void solver_destroy(Solver *solver) {
  if (!solver) return;
  stages_release(&solver->stages);
  pool_release(&solver->pool);
}

bool solver_step(Solver *solver, double until, Error *error) {
  return stepper_step(solver->stages.stepper, until, error);
}

bool solver_reconstruct(Solver *solver, Error *error) {
  return reconstruct(&solver->stages.reconstructor, error);
}

bool solver_estimate(Solver *solver, Error *error) {
  return estimate(&solver->stages.estimator, error) &&
         advance_bounds(&solver->stages.bounder, error);
}

void solver_mark(Solver *solver) { mark(&solver->stages.marker); }

const State *solver_state(const Solver *solver) { return solver->state; }

bool solver_transfer(Solver *solver, Mesh *mesh, Error *error) {
  State *state = solver->state;
  stages_release(&solver->stages);
  return transfer(state, mesh, error) && stages_create(&solver->stages, state, error) &&
         limit_new_solution(solver->stages.scheme, false, error);
}
