/* The steppers for stiff viscosity, and what the estimator makes of their steps. */
#include "check.h"
#include "scheme/viscous_terms.h"
#include "support/trial.h"
#include "time/implicit.h"

#define HEAT "model.equations=advection model.velocity=0 adapt.model=full scheme.stepper=split2 "

/* Each half step has some 50 stages. The error in time is about (τε)² t ε / 6 of the wave. */
TEST(split2_follows_the_heat_equation_far_past_the_explicit_limit) {
  Trial trial = trial_start(STRAIGHT,
                            HEAT "%s mesh.cells=64 scheme.degree=3 model.viscosity=1 "
                                 "initial.u=sin(x) time.end=0.5 time.step=0.01",
                            periodic_domain(1));
  trial_run(&trial);
  const double error = trial_error(&trial, 0, "exp(-t)*sin(x)");
  CHECK(error < 1e-5, "the error is %g", error);
  trial_end(&trial);
}

/* Its stages are counted from an estimate of the stiffness. If that fell short, the roughest mode
 * would grow by many powers of ten in one step. */
static void check_decay(Bend bend, int dim, int degree, const char *words) {
  Trial trial = trial_start(bend,
                            HEAT "%s mesh.cells=6 scheme.degree=%d model.viscosity=1 "
                                 "initial.u=sin(999*x*x+777*y*y) time.step=0.2 time.end=0.6 %s",
                            periodic_domain(dim), degree, words);
  const double before = trial_error(&trial, 0, "0");
  trial_run(&trial);
  const double after = trial_error(&trial, 0, "0");
  CHECK(after < before, "%dD, degree %d, %s: from %g to %g", dim, degree, words, before, after);
  trial_end(&trial);
}

TEST(split2_damps_noise_on_every_kind_of_mesh) {
  for (int degree = 1; degree <= (check_skips_full_size() ? 1 : MAX_DEGREE); degree++) {
    for (Bend bend = STRAIGHT; bend <= REFINED; bend++) {
      check_decay(bend, 1, degree, "");
      check_decay(bend, 1, degree, "scheme.diffusion=ldg");
      check_decay(bend, 2, degree, "model.velocity=0,0");
    }
    check_decay(STRAIGHT, 1, degree, "mesh.periodic= boundary.u=0");
    check_decay(STRAIGHT, 1, degree, "mesh.periodic= boundary.u=0 scheme.diffusion=ldg");
    check_decay(STRAIGHT, 2, degree, "model.velocity=0,0 mesh.periodic= boundary.u=0");
  }
}

TEST(split2_takes_no_step_of_a_gas_again) {
  FULL_SIZE();
  for (int degree = 1; degree <= 3; degree++) {
    Trial trial = trial_start(
        REFINED,
        "model.equations=nsf model.viscosity=1 mesh.x=0,3 mesh.y=0,2 mesh.cells=5 adapt.model=full "
        "initial.density=2+sin(3*x) initial.pressure=1 initial.velocity_x=sin(9*y)/4 "
        "boundary.type=wall boundary.top.type=slip boundary.left.temperature=0.5 time.end=3 "
        "scheme.stepper=split2 scheme.degree=%d",
        degree);
    for (int step = 0; step < 10; step++) trial_step(&trial);
    CHECK(trial.simulation->controller.retries == 0, "degree %d: %g", degree,
          trial.simulation->controller.retries);
    trial_end(&trial);
  }
}

/* With nothing else going on, the step is τ div σ̂ of the mean that it keeps. */
TEST(the_mean_of_a_stiff_step_has_the_flux_that_it_applied) {
  static const char *const steppers[] = {"imex3", "split2"};
  for (int k = 0; k < 2; k++) {
    Trial trial = trial_start(REFINED,
                              HEAT "%s model.velocity=0,0 mesh.cells=6 model.viscosity=1 "
                                   "adapt.model=fixed initial.model=x<3 initial.u=sin(x)*cos(3*y) "
                                   "time.step=0.05 time.end=1 scheme.stepper=%s",
                              periodic_domain(2), steppers[k]);
    trial_step(&trial);
    State *state = trial.state;
    Error error;
    Scheme *scheme = scheme_create(state, &error);
    REQUIRE(scheme, "%s", error.message);
    scheme_select_model(scheme, state->last_model);
    add_viscous_terms(scheme, trial.simulation->controller.mean.diffused, 0.05, state->previous,
                      NULL);
    const double gap = trial_largest_gap(&trial, state->u, state->previous);
    CHECK(gap < 1e-12, "%s: off by %g", steppers[k], gap);
    scheme_destroy(scheme);
    trial_end(&trial);
  }
}

/* The solution p of the iteration and the u that its flux makes differ by the residual, which the
 * iteration itself only predicts. */
static void check_residual(double viscosity, double tolerance) {
  Trial trial =
      trial_start(REFINED,
                  HEAT "%s model.velocity=0,0 mesh.cells=6 model.viscosity=%g scheme.solver_tol=%g "
                       "initial.u=sin(x)*cos(3*y) time.end=1",
                  periodic_domain(2), viscosity, tolerance);
  State *state = trial.state;
  Error error;
  Scheme *scheme = scheme_create(state, &error);
  REQUIRE(scheme, "%s", error.message);
  scheme_select_model(scheme, state->model);
  ImplicitStage stage = {.gamma = 1, .rate = arena_take(&scheme->arena, state_nodal_size(state))};
  stage.diffused = arena_take(&scheme->arena, state_nodal_size(state));
  CHECK(implicit_solve(scheme, scheme->arena, &stage), "viscosity %g", viscosity);
  const double residual = trial_largest_gap(&trial, state->u, stage.diffused);
  /* The first residual is 10 ε u where u is resolved. The margin is for the rest, and for the norm.
   */
  CHECK(residual < 1000 * viscosity * tolerance + 1e-14, "viscosity %g, tolerance %g: %g",
        viscosity, tolerance, residual);
  scheme_destroy(scheme);
  trial_end(&trial);
}

/* At the least viscosity one iteration gains more digits than the prediction can show. */
TEST(a_solve_meets_its_tolerance_however_fast_it_converges) {
  static const double viscosities[] = {1e-11, 1e-6, 1e-3, 1};
  for (size_t k = 0; k < sizeof viscosities / sizeof *viscosities; k++) {
    check_residual(viscosities[k], 1e-6);
    check_residual(viscosities[k], 1e-12);
  }
}

static double e_disc_of(const char *stepper, int cells) {
  Trial trial = trial_start(STRAIGHT,
                            "%s model.equations=burgers model.viscosity=0.05 adapt.model=full "
                            "initial.u=0.5+sin(x) time.end=2 mesh.cells=%d scheme.stepper=%s",
                            periodic_domain(1), cells, stepper);
  trial_run_adaptively(&trial);
  const double e_disc = trial.simulation->indicators.disc;
  trial_end(&trial);
  return e_disc;
}

/* In the limit it falls fourfold at degree 1. Here imex3's error in time still counts, which is of
 * a lower order in stiff steps. With the fluxes of the ends it would grow. */
TEST(e_disc_falls_with_the_mesh_however_stiff_the_step) {
  FULL_SIZE();
  static const char *const steppers[] = {"imex3", "split2"};
  for (int k = 0; k < 2; k++) {
    const double coarse = e_disc_of(steppers[k], 200), fine = e_disc_of(steppers[k], 400);
    CHECK(log2(coarse / fine) > (k == 0 ? 1 : 1.8), "%s: from %g to %g", steppers[k], coarse, fine);
  }
}
