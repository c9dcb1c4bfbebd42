/* Shock capturing, and the projection of data with a jump. */
#include "check.h"
#include "equations/quantities.h"
#include "support/trial.h"

/* The largest distance of a quantity from a value, over the nodes. */
static double largest_departure(const State *state, const char *name, double value) {
  const int quantity = physics_find_quantity(&state->physics, name), nodes = state->space->nodes;
  double largest = 0;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int node = 0; node < nodes; node++) {
      PointState point = {0};
      for (int f = 0; f < state->physics.fields; f++)
        point.value[f] =
            cell_entry(state->space, state->u, state_cell_width(state), cell, f * nodes + node);
      largest = larger(largest, fabs(quantities_of(&state->physics, &point).of[quantity] - value));
    }
  return largest;
}

/* Gives the overshoot of the density. The subcells' normals must close for the stream to stay, on
 * curved cells and at hanging faces too. */
static double carry_contact(int degree, const char *limiter) {
  Trial trial =
      trial_start(REFINED,
                  "%s model.equations=euler mesh.cells=8 initial.pressure=1 "
                  "initial.density=hypot(x-3,y-3)<1.7?3:1 initial.velocity_x=1 "
                  "initial.velocity_y=-0.5 time.end=0.5 scheme.degree=%d scheme.limiter=%s",
                  periodic_domain(2), degree, limiter);
  trial_run(&trial);
  const double noise = larger(largest_departure(trial.state, "pressure", 1),
                              largest_departure(trial.state, "velocity_y", -0.5));
  CHECK(noise < 1e-11, "degree %d, %s: %g", degree, limiter, noise);
  const double overshoot = largest_departure(trial.state, "density", 2) - 1;
  trial_end(&trial);
  return overshoot;
}

TEST(a_contact_leaves_a_free_stream_alone_and_overshoots_less) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    const double captured = carry_contact(degree, "shock"),
                 plain = carry_contact(degree, "positivity");
    CHECK(captured < plain / 2, "degree %d: %g against %g", degree, captured, plain);
  }
}

TEST(a_wall_is_a_mirror) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    double energy[2];
    for (int whole = 0; whole < 2; whole++) {
      Trial trial =
          trial_start(STRAIGHT,
                      "model.equations=euler mesh.x=%d,1 mesh.cells=%d initial.density=1 "
                      "initial.pressure=1 initial.velocity_x=-2*sign(x) boundary.type=inflow "
                      "boundary.left.type=%s time.end=0.4 scheme.degree=%d",
                      -whole, 40 << whole, whole ? "inflow" : "slip", degree);
      trial_run(&trial);
      energy[whole] = pow(trial_error(&trial, 2, "0"), 2) / (1 + whole);
      trial_end(&trial);
    }
    CHECK(fabs(energy[0] / energy[1] - 1) < 2e-3, "degree %d: %.9g, %.9g", degree, energy[0],
          energy[1]);
  }
}

static void check_total(Bend bend, const char *words, double exact, double tolerance) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++)
    for (int captured = 0; captured < 2; captured++) {
      Trial trial =
          trial_start(bend, "model.equations=burgers %s scheme.degree=%d scheme.limiter=%s", words,
                      degree, captured ? "shock" : "none");
      const double total = trial_total(&trial, 0);
      CHECK(fabs(total / exact - 1) < tolerance, "%s, degree %d: %.9g", words, degree, total);
      /* In a bent cell the weight of a node is not quite the size of its subcell. */
      const double overshoot = largest_departure(trial.state, "u", 0.5) - 0.5;
      CHECK(!captured || overshoot < (bend == STRAIGHT ? 1e-3 : 0.03), "%s, degree %d: %g", words,
            degree, overshoot);
      trial_end(&trial);
    }
}

TEST(data_with_a_jump_has_its_total) {
  check_total(STRAIGHT, "mesh.x=0,1 mesh.cells=7 mesh.periodic=x initial.u=x<1/pi", 1 / M_PI, 1e-7);
  /* A disc that is much smaller than the four cells round it. */
  check_total(STRAIGHT,
              "mesh.x=-1,1 mesh.y=-1,1 mesh.cells=4 mesh.periodic=both initial.u=hypot(x,y)<0.03",
              M_PI * 0.03 * 0.03, 3e-3);
  check_total(REFINED,
              "mesh.x=-1,1 mesh.y=-1,1 mesh.cells=6 mesh.periodic=both initial.u=hypot(x,y)<0.6",
              M_PI * 0.6 * 0.6, 3e-4);
}
