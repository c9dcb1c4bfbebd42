/* What keeps a run stable, and what notices when it is not. */
#include <string.h>

#include "check.h"
#include "support/trial.h"
#include "time/entropy.h"

#define GAS                                                                                        \
  "model.equations=nsf model.viscosity=0.3 mesh.x=0,1 mesh.y=0,1 mesh.cells=5 scheme.degree=3 "    \
  "adapt.model=full scheme.stepper=split2 time.end=0.15 "
#define SWIRL                                                                                      \
  "initial.density=1 initial.pressure=1 initial.velocity_x=0.2*sin(pi*x)^2*sin(2*pi*y) "           \
  "initial.velocity_y=-0.2*sin(2*pi*x)*sin(pi*y)^2 "

/* With this share of the stiffness. Gives the most entropy that was produced. */
static double run_with_stiffness(double share, const char *words, Error *error) {
  Trial trial = trial_start(BENT, GAS "%s", words);
  const State *state = trial.state;
  for (int p = 0; p < MAX_PROCESSES; p++)
    for (int b = 0; b < state->space->batches; b++)
      loop_scheme(trial.loop)->set.unit_stiffness[p][b] *= share;
  double most = 0;
  *error = (Error){0};
  for (bool good = true; good && state->time < state->settings->time.end;) {
    good = loop_step(trial.loop, HUGE_VAL, error);
    most = larger(most, trial.simulation->controller.produced_entropy);
  }
  trial_end(&trial);
  return most;
}

/* The positivity limiter keeps such a run finite. In the blast the total entropy falls all along.
 */
TEST(an_unstable_run_fails_for_its_entropy_and_a_stable_one_produces_none) {
  static const char *const flows[] = {
      SWIRL "boundary.type=wall",
      SWIRL "boundary.type=wall boundary.left.type=wall boundary.left.temperature=1.2",
      SWIRL "boundary.type=farfield initial.velocity_x=0.5+0.1*sin(pi*y)",
      "initial.density=1 initial.pressure=0.02+exp(-20*((x-0.5)^2+(y-0.4)^2)) boundary.type=slip"};
  for (size_t k = 0; k < (check_skips_full_size() ? 1 : sizeof flows / sizeof *flows); k++) {
    Error error;
    const double produced = run_with_stiffness(1, flows[k], &error);
    CHECK(produced == 0 && error.status == STATUS_DONE, "flow %zu: %g, %s", k, produced,
          error.message);
    run_with_stiffness(0.5, flows[k], &error);
    CHECK(error.status == STATUS_FAILED && strstr(error.message, "producing entropy"),
          "flow %zu: '%s'", k, error.message);
  }
}

TEST(the_entropy_variables_are_the_derivative_of_the_entropy) {
  static const char *const systems[] = {
      "burgers initial.u=1", "nsf initial.density=1 initial.pressure=1 model.gamma=1.3",
      "isothermal initial.density=1 model.sound_speed=3", "shallow_water initial.height=1"};
  const Fields u = {{vec_of(1.3), vec_of(0.7), vec_of(-0.4), vec_of(5)}};
  const double nudge = 1e-5;
  for (size_t k = 0; k < sizeof systems / sizeof *systems; k++) {
    Trial trial =
        trial_start(STRAIGHT, "%s mesh.cells=2 model.equations=%s", periodic_domain(2), systems[k]);
    const Physics *physics = &trial.state->physics;
    for (int f = 0; f < physics->fields; f++) {
      Fields above = u, below = u;
      above.f[f] += nudge;
      below.f[f] -= nudge;
      const Vec slope = (physics->equations->entropy(physics, 2, above).density -
                         physics->equations->entropy(physics, 2, below).density) /
                        (2 * nudge);
      const double gap = (slope - physics->equations->entropy(physics, 2, u).variables.f[f])[0];
      CHECK(fabs(gap) < 1e-8, "%s, field %d: off by %g", systems[k], f, gap);
    }
    trial_end(&trial);
  }
}

static const double FRICTION = 2000;

static Fields friction(PHYSICS, Fields u) { return (Fields){{vec_of(0), -FRICTION * u.f[1]}}; }

/* The waves and time.end would allow a step of 6 over its rate, at which the momentum explodes. */
TEST(a_stiff_source_of_the_equations_limits_the_step) {
  for (int is_linear = 0; is_linear < 2; is_linear++) {
    Trial trial = trial_start(STRAIGHT,
                              "%s mesh.cells=4 model.equations=isothermal model.acceleration=1 "
                              "initial.density=1 initial.velocity_x=0.5 time.end=0.3",
                              periodic_domain(1));
    Equations changed = *trial.state->physics.equations;
    changed.source = friction;
    changed.source_is_linear = is_linear;
    trial.state->physics.equations = &changed;
    while (trial.state->time < 2 / FRICTION) trial_step(&trial);
    const double error = trial_error(&trial, 1, "0.5*exp(-2000*t)");
    CHECK(error < 1e-4, "linear %d: the error is %g", is_linear, error);
    trial_end(&trial);
  }
}
