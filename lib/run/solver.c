#include "run/solver.h"

#include "adapt/mark.h"
#include "estimate/estimate.h"
#include "estimate/reconstruct.h"
#include "time/stepper.h"

struct Solver {
  Scheme *scheme;
  Stepper *stepper;
  Reconstructor reconstructor;
  Estimator estimator;
  Marker *marker;
  Pool pool;
};

static bool build(Solver *solver, State *state, Error *error) {
  solver->scheme = scheme_create(state, error);
  if (!solver->scheme) return false;
  solver->stepper = stepper_create(solver->scheme, error);
  if (!solver->stepper) return false;
  solver->marker = marker_create(state, error);
  return solver->marker &&
         reconstructor_create(&solver->reconstructor, solver->scheme, &solver->pool, error) &&
         estimator_create(&solver->estimator, solver->scheme, &solver->pool, error);
}

Solver *solver_create(State *state, Error *error) {
  Solver *solver = POOL_NEW(Solver, error);
  if (solver && build(solver, state, error)) return solver;
  solver_destroy(solver);
  return NULL;
}

void solver_destroy(Solver *solver) {
  if (!solver) return;
  marker_destroy(solver->marker);
  stepper_destroy(solver->stepper);
  scheme_destroy(solver->scheme);
  pool_release(&solver->pool);
}

bool solver_step(Solver *solver, double until, Error *error) {
  return stepper_step(solver->stepper, until, error);
}

bool solver_reconstruct(Solver *solver, Error *error) {
  return reconstruct(&solver->reconstructor, error);
}

bool solver_estimate(Solver *solver, Error *error) { return estimate(&solver->estimator, error); }

void solver_mark(Solver *solver) { mark(solver->marker); }
