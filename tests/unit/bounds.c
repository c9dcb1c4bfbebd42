/* The bounds against errors that are known exactly. */
#include "estimate/bounds.h"
#include "check.h"
#include "support/trial.h"

static Trial bounded(Trial trial) {
  trial_estimate(&trial);
  trial_run_adaptively(&trial);
  return trial;
}

static Bounds bounds_after(const Trial *trial) {
  Bounds bounds = {0};
  CHECK(bounds_of(trial->state, &trial->simulation->bounds, &bounds), "%s",
        bounds_obstacle(trial->state, &trial->simulation->bounds));
  return bounds;
}

/* The simple model keeps sin x as it is, while the full one damps it. Then r = -ε cos x, and
 * ‖ε∇v̂‖²/(2ε) = επ/2. */
TEST(the_bounds_of_a_dropped_diffusion_have_their_closed_forms) {
  static const char *const domains[] = {"mesh.periodic=x", "boundary.u=0 scheme.stepper=imex1"};
  for (int k = 0; k < 2; k++) {
    Trial trial = bounded(trial_start(k ? STRAIGHT : BENT,
                                      "model.equations=advection model.velocity=0 "
                                      "model.viscosity=0.01 mesh.x=0,2*pi mesh.cells=24 %s "
                                      "scheme.degree=4 initial.u=sin(x) adapt.model=simple "
                                      "adapt.bounds=yes time.end=2 time.step=0.1",
                                      domains[k]));
    const Bounds bounds = bounds_after(&trial);
    CHECK(fabs(bounds.mass / (2 * 0.01 * 2) - 1) < 1e-4, "mass %.8g", bounds.mass);
    CHECK(fabs(bounds.l2 / sqrt(0.01 * M_PI / 2 * 2) - 1) < 1e-4, "l2 %.8g", bounds.l2);
    CHECK(fabs(bounds.paper / (sqrt(0.01 * M_PI * 2) * exp(1)) - 1) < 1e-4, "paper %.8g",
          bounds.paper);
    trial_end(&trial);
  }
}

/* In the full model the bounds are all discretisation. A fault in v̂, in σ̂ or in their join in time
 * would keep them from falling. They have the order q of σ̂ - ε∇v̂. */
static void check_convergence(int dim, const char *words, const char *exact, int cells,
                              double order) {
  Bounds bounds[2];
  for (int k = 0; k < 2; k++) {
    Trial trial = bounded(trial_start(BENT,
                                      "%s model.viscosity=0.05 adapt.model=full adapt.bounds=yes "
                                      "time.end=0.2 mesh.cells=%d time.step=%g %s",
                                      periodic_domain(dim), cells << k, 0.2 / (cells << k), words));
    bounds[k] = bounds_after(&trial);
    const double error = trial_error(&trial, 0, exact);
    CHECK(error < bounds[k].l2 && error < bounds[k].paper, "%s: error %g, bounds %g and %g", words,
          error, bounds[k].l2, bounds[k].paper);
    trial_end(&trial);
  }
  CHECK(log2(bounds[0].l2 / bounds[1].l2) > order - 0.2, "%s: %g, then %g", words, bounds[0].l2,
        bounds[1].l2);
  CHECK(dim == 2 || log2(bounds[0].mass / bounds[1].mass) > order - 0.2, "%s: mass %g, then %g",
        words, bounds[0].mass, bounds[1].mass);
}

#define FORCED                                                                                     \
  "model.equations=burgers initial.u=2+sin(x) source.u=(1+sin(x-t))*cos(x-t)+0.05*sin(x-t) "

TEST(the_bounds_of_the_full_model_fall_with_the_mesh) {
  check_convergence(1, FORCED "scheme.stepper=imex1 scheme.flux=richtmyer", "2+sin(x-t)", 32, 1);
  check_convergence(1, FORCED "scheme.degree=2", "2+sin(x-t)", 24, 2);
  check_convergence(1, FORCED "scheme.degree=2 scheme.diffusion=ldg", "2+sin(x-t)", 24, 2);
  if (check_skips_full_size()) return;
  check_convergence(2, "model.equations=advection initial.u=sin(x)*cos(y) scheme.degree=2",
                    "exp(-0.1*t)*sin(x-t)*cos(y-t)", 10, 2);
}

TEST(a_step_without_an_estimate_or_an_edit_ends_the_bounds) {
  for (int edits = 0; edits < 2; edits++) {
    Trial trial = bounded(trial_start(
        STRAIGHT, "model.equations=burgers model.viscosity=0.1 mesh.x=0,1 mesh.y=0,1 mesh.cells=3 "
                  "boundary.u=0 "
                  "initial.u=x*(1-x)*y*(1-y) adapt.bounds=yes time.end=0.02 time.step=0.01"));
    CHECK(!bounds_obstacle(trial.state, &trial.simulation->bounds), "%s",
          bounds_obstacle(trial.state, &trial.simulation->bounds));
    if (edits)
      trial.state->u[0][3] += 1e-9;
    else
      trial_step(&trial);
    trial_step(&trial);
    trial_estimate(&trial);
    Bounds bounds;
    CHECK(bounds_obstacle(trial.state, &trial.simulation->bounds) &&
              !bounds_of(trial.state, &trial.simulation->bounds, &bounds),
          "edits %d: there is still a bound", edits);
    trial_end(&trial);
  }
}
