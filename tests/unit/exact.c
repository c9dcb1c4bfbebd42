#include "exact/exact.h"

#include <stdarg.h>
#include <string.h>

#include "check.h"
#include "equations/systems.h"
#include "meshgen/generate.h"
#include "simulation/simulation.h"

typedef struct {
  Simulation *simulation;
  Exact exact;
  Pool pool;
  Error error;
} Solved;

__attribute__((format(printf, 4, 5))) static bool solve(Solved *solved, const char *name,
                                                        double time, const char *format, ...) {
  char text[1024];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  *solved = (Solved){0};
  Error *error = &solved->error;
  Case *settings = case_parse(text, strlen(text), "test", (Overrides){0}, system_keys, error);
  Mesh *mesh = settings ? mesh_generate(settings, error) : NULL;
  solved->simulation = mesh ? simulation_create(settings, mesh, error) : NULL;
  return CHECK(solved->simulation &&
                   exact_solution(&solved->exact, name, &solved->simulation->state, time,
                                  &solved->pool, error),
               "%s", error->message);
}

static void release(Solved *solved) {
  simulation_destroy(solved->simulation);
  pool_release(&solved->pool);
}

static Quantities at(Solved *solved, double x, double y) {
  Quantities values = {0};
  CHECK(exact_quantities(&solved->exact, &solved->simulation->state.physics, (Point){{x, y}},
                         &values, &solved->error),
        "%s", solved->error.message);
  return values;
}

static double value_of(Solved *solved, double x, double y, const char *quantity) {
  return at(solved, x, y).of[physics_find_quantity(&solved->simulation->state.physics, quantity)];
}

static void expect(Solved *solved, double x, const char *quantity, double known, double tolerance) {
  const double value = value_of(solved, x, 0, quantity);
  CHECK(fabs(value - known) <= tolerance, "%s(%g) = %.12g, not %.12g", quantity, x, value, known);
}

#define BURGERS(ends)                                                                              \
  "[model]\nequations = burgers\nviscosity = %g\n[initial]\nu = %s\n[time]\nend = 1\n"             \
  "[mesh]\nshape = interval\nx = -pi, pi\ncells = 100\n" ends
#define PERIODIC "periodic = x\n"
#define ZERO_ENDS "[boundary]\ntype = dirichlet\nu = 0\n"

TEST(cole_hopf_gives_the_values_of_test_1) {
  static const double x[] = {1, 2, 3, 3.13}, time[] = {0.5375, 1.3, 2.5};
  static const double known[3][4] = {{0.6180769, 0.9920631, 0.2930658, 0.0247513},
                                     {0.4279580, 0.8092368, 0.9797773, 0.7301554},
                                     {0.2842648, 0.5607632, 0.8155687, 0.6372502}};
  for (int row = 0; row < 3; row++) {
    Solved solved;
    if (solve(&solved, "cole-hopf", time[row], BURGERS(ZERO_ENDS), 0.005, "sin(x)"))
      for (int k = 0; k < 4; k++) expect(&solved, x[k], "u", known[row][k], 5e-8);
    release(&solved);
  }
}

/* u = m - 2ε ∂x ln φ for the heat solution φ = 2 + exp(-εt) cos(x - mt). */
TEST(cole_hopf_carries_a_mean_flow_from_the_first_instant) {
  static const double time[] = {0, 1e-5, 0.7, 30};
  for (int row = 0; row < 4; row++) {
    const double t = time[row], decay = exp(-0.1 * t);
    Solved solved;
    if (solve(&solved, "cole-hopf", t, BURGERS(PERIODIC), 0.1, "0.6 + 0.2*sin(x)/(2 + cos(x))"))
      for (int x = -3; x <= 3; x++)
        expect(&solved, x, "u",
               0.6 + 0.2 * decay * sin(x - 0.6 * t) / (2 + decay * cos(x - 0.6 * t)), 1e-10);
    release(&solved);
  }
}

/* The closed form for one jump from a to b, whether it steepens or spreads. */
static double viscous_step(double a, double b, double epsilon, double x, double t) {
  const double scale = sqrt(4 * epsilon * t);
  const double ratio = exp((a - b) * (x - (a + b) * t / 2) / (2 * epsilon)) *
                       erfc(-(x - b * t) / scale) / erfc((x - a * t) / scale);
  return b + (a - b) / (1 + ratio);
}

TEST(cole_hopf_takes_jumps_inside_and_at_the_ends) {
  Solved solved;
  if (solve(&solved, "cole-hopf", 0.4, BURGERS(ZERO_ENDS), 0.01, "x < 0.3 ? 1 : 0.2"))
    for (int k = 0; k <= 10; k++) {
      const double d = 0.04 * k;
      expect(&solved, 0.3 + d, "u", viscous_step(1, 0.2, 0.01, d, 0.4), 1e-9);
      expect(&solved, d - M_PI, "u", viscous_step(-1, 1, 0.01, d, 0.4), 1e-9);
    }
  release(&solved);
}

#define TUBE                                                                                       \
  "[mesh]\nshape = interval\nx = -1, 1\ncells = 7\n[boundary]\ntype = outflow\n[time]\nend = 1\n"  \
  "[initial]\ndensity = x < 0 ? %.17g : %.17g\nvelocity_x = x < 0 ? %.17g : %.17g\n"
#define EULER "[model]\nequations = nsf\n" TUBE "pressure = x < 0 ? %.17g : %.17g\n"

/* Toro, Riemann Solvers and Numerical Methods for Fluid Dynamics, chapter 4. */
TEST(riemann_gives_toros_star_states) {
  static const struct {
    double left[3], right[3], pressure, velocity, density[2];
  } problems[] = {{{1, 0, 1}, {0.125, 0, 0.1}, 0.30313, 0.92745, {0.42632, 0.26557}},
                  {{1, -2, 0.4}, {1, 2, 0.4}, 0.00189, 0, {0.02185, 0.02185}},
                  {{1, 0, 1000}, {1, 0, 0.01}, 460.894, 19.5975, {0.57506, 5.99924}},
                  {{1, 0, 0.01}, {1, 0, 100}, 46.0950, -6.19633, {5.99242, 0.57511}},
                  {{5.99924, 19.5975, 460.894},
                   {5.99242, -6.19633, 46.0950},
                   1691.64,
                   8.68975,
                   {14.2823, 31.0426}}};
  for (int k = 0; k < 5; k++) {
    const double *l = problems[k].left, *r = problems[k].right;
    const double known[] = {problems[k].pressure, problems[k].velocity};
    Solved solved;
    if (solve(&solved, "riemann", 1, EULER, l[0], r[0], l[1], r[1], l[2], r[2]))
      for (int side = 0; side < 2; side++) {
        const double x = known[1] + (side ? 0.01 : -0.01), density = problems[k].density[side];
        expect(&solved, x, "pressure", known[0], 5e-6 * (1 + known[0]));
        expect(&solved, x, "velocity_x", known[1], 5e-6 * (1 + fabs(known[1])));
        expect(&solved, x, "density", density, 5e-6 * (1 + density));
      }
    release(&solved);
  }
}

/* Over [-10, 10] at t = 1, each total has changed by what flowed through the ends. This tests the
 * fans and the shocks' places. */
static void expect_totals(Solved *solved, const double total[3], int count) {
  enum { POINTS = 40000 };
  static const char *const conserved[] = {"density", "momentum_x", "energy"};
  double sum[3] = {0};
  for (int i = 0; i < POINTS; i++) {
    const Quantities values = at(solved, 20 * (i + 0.5) / POINTS - 10, 0);
    for (int k = 0; k < count; k++)
      sum[k] += values.of[solved->simulation->state.physics.field[k]] * 20 / POINTS;
  }
  for (int k = 0; k < count; k++)
    CHECK(fabs(sum[k] - total[k]) < 5e-4, "%s: %.8g, not %.8g", conserved[k], sum[k], total[k]);
}

TEST(riemann_conserves_with_shocks_fans_and_a_vacuum) {
  Solved solved;
  if (solve(&solved, "riemann", 1, EULER, 1.0, 0.125, 0.0, 0.0, 1.0, 0.1))
    expect_totals(&solved, (double[]){11.25, 0.9, 27.5}, 3);
  release(&solved);

  if (solve(&solved, "riemann", 1, EULER, 1.0, 1.0, -5.0, 5.0, 0.4, 0.4)) {
    expect(&solved, 1, "density", 0, 0);
    expect(&solved, -1, "pressure", 0, 0);
    expect_totals(&solved, (double[]){10, 0, 20 * 13.5 - 10 * 13.9}, 3);
  }
  release(&solved);

  if (solve(&solved, "riemann", 1, "[model]\nequations = isothermal\nsound_speed = 2\n" TUBE, 0.5,
            2.0, 1.0, 0.0))
    expect_totals(&solved, (double[]){25.5, 5 + 2.5 - 8, 0}, 2);
  release(&solved);
}

TEST(riemann_finds_a_jump_along_y) {
  Solved solved;
  if (solve(&solved, "riemann", 0.1,
            "[model]\nequations = nsf\n[mesh]\nshape = box\nx = 0, 1\ny = 0, 2\ncells = 3, 5\n"
            "periodic = x\n[boundary]\ntype = slip\n[time]\nend = 1\n[initial]\n"
            "density = y < 0.7 ? 1 : 0.125\npressure = y < 0.7 ? 1 : 0.1\n"
            "velocity_x = y < 0.7 ? 3 : -1\nvelocity_y = 0\n"))
    for (int side = 0; side < 2; side++) {
      const Quantities star = at(&solved, 0.2, side ? 0.793 : 0.792);
      CHECK(fabs(star.of[physics_find_quantity(&solved.simulation->state.physics, "velocity_y")] -
                 0.92745) < 5e-6,
            "%g", star.of[physics_find_quantity(&solved.simulation->state.physics, "velocity_y")]);
      CHECK(fabs(star.of[physics_find_quantity(&solved.simulation->state.physics, "velocity_x")] -
                 (side ? -1 : 3)) < 1e-14,
            "%g", star.of[physics_find_quantity(&solved.simulation->state.physics, "velocity_x")]);
    }
  release(&solved);
}

TEST(becker_gives_the_mach_3_profile_in_both_directions) {
  static const double x[] = {-9, -0.05, -0.02, 0.02, 9};
  static const double v[] = {1, 0.941128, 0.771862, 0.286166, 7.0 / 27};
  for (int sign = -1; sign <= 1; sign += 2) {
    const char ahead = sign > 0 ? '<' : '>';
    Solved solved;
    if (solve(&solved, "becker", 0,
              "[model]\nequations = nsf\nviscosity = 0.01\nstress = newtonian\nprandtl = 3/4\n"
              "[mesh]\nshape = interval\nx = -9, 10\ncells = 8\n[boundary]\ntype = dirichlet\n"
              "[time]\nend = 1\n[initial]\ndensity = x %c 0.3 ? 1 : 27/7\n"
              "velocity_x = %d*(x %c 0.3 ? 1 : 7/27)\npressure = x %c 0.3 ? 5/63 : 155/189\n",
              ahead, sign, ahead, ahead)) {
      for (int k = 0; k < 5; k++) {
        expect(&solved, 0.3 + sign * x[k], "velocity_x", sign * v[k], 5e-7);
        expect(&solved, 0.3 + sign * x[k], "momentum_x", sign, 1e-14);
      }
      expect(&solved, 0.3 + sign * 9, "pressure", 155.0 / 189, 1e-14);
    }
    release(&solved);
  }
}

#define ONE_JUMP "[mesh]\nx = -2, 2\ncells = 4\n[time]\nend = 1\n"

/* Stoker's middle state, and Ritter's depth 4/9 at a dam with next to nothing before it. */
TEST(the_dam_break_has_its_published_states) {
  static const char dam[] =
      ONE_JUMP "[model]\nequations = shallow_water\n[initial]\nheight = x < 0 ? 2 : %g";
  Solved solved;
  if (solve(&solved, "dam-break", 0.1, dam, 1.0)) {
    expect(&solved, 0, "height", 1.45384, 5e-6);
    expect(&solved, 0, "velocity_x", 1.30583, 5e-6);
    const double bore = 1.45384 * 1.30583 / 0.45384;
    expect(&solved, 0.1 * bore - 1e-4, "height", 1.45384, 5e-6);
    expect(&solved, 0.1 * bore + 1e-4, "height", 1, 0);
  }
  release(&solved);
  if (solve(&solved, "riemann", 0.1, dam, 1e-9)) expect(&solved, 0, "height", 2 * 4.0 / 9, 1e-12);
  release(&solved);
}

TEST(oshers_solution_has_the_front_of_buckley_and_leverett) {
  static const char law[] = ONE_JUMP "[model]\nequations = scalar\nflux_x = %s\n[initial]\nu = %s";
  const double front = (1 + sqrt(3)) / 2;
  Solved solved;
  if (solve(&solved, "riemann", 1, law, "u^2/(u^2 + (1 - u)^2/2)", "x < 0")) {
    expect(&solved, -0.1, "u", 1, 0);
    expect(&solved, front - 1e-5, "u", 1 / sqrt(3), 1e-5);
    expect(&solved, front + 1e-5, "u", 0, 0);
  }
  release(&solved);
  if (solve(&solved, "riemann", 1, law, "u^2/2", "x < 0 ? -1 : 1"))
    expect(&solved, 0.3, "u", 0.3, 1e-14);
  release(&solved);
}
