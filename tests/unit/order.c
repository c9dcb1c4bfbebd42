/* Orders of convergence against exact solutions. */
#include "check.h"
#include "support/trial.h"

/* An observed order may fall this far short of the asymptotic one. */
static const double SHORTFALL = 0.2;

typedef struct {
  const char *words, *exact;
} Problem;

static void check_space_order(Problem problem, Bend bend, int degree, int cells) {
  double error[2];
  for (int k = 0; k < 2; k++) {
    Trial trial = trial_start(bend, "adapt.model=full %s scheme.degree=%d mesh.cells=%d",
                              problem.words, degree, cells << k);
    trial_run(&trial);
    error[k] = trial_error(&trial, 0, problem.exact);
    trial_end(&trial);
  }
  const double order = log2(error[0] / error[1]);
  CHECK(order > degree + 1 - SHORTFALL, "degree %d: errors %g and %g, order %.2f, for %s", degree,
        error[0], error[1], order, problem.words);
}

static void check_degrees(Problem problem, Bend bend, int cells) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++)
    check_space_order(problem, bend, degree, cells);
}

#define WAVE_1D                                                                                    \
  "model.equations=advection mesh.x=0,2*pi initial.u=sin(x) time.end=0.5 time.step=5e-4 "
#define DECAYING_1D "exp(-0.2*t)*sin(x-t)"

TEST(advection_has_order_q_plus_1_in_1d) {
  check_degrees((Problem){WAVE_1D "mesh.periodic=x", "sin(x-t)"}, BENT, 16);
  check_degrees((Problem){WAVE_1D "boundary.u=sin(x-t)", "sin(x-t)"}, STRAIGHT, 12);
}

TEST(interior_penalty_has_order_q_plus_1_in_1d) {
  check_degrees((Problem){WAVE_1D "model.viscosity=0.2 mesh.periodic=x", DECAYING_1D}, BENT, 16);
}

TEST(local_dg_has_order_q_plus_1) {
  check_degrees(
      (Problem){WAVE_1D "model.viscosity=0.2 mesh.periodic=x scheme.diffusion=ldg", DECAYING_1D},
      BENT, 16);
}

TEST(dirichlet_data_keeps_the_order_of_both_diffusions) {
#define BOUNDED                                                                                    \
  WAVE_1D "model.viscosity=0.2 boundary.u=" DECAYING_1D                                            \
          " scheme.stepper=ssp3 time.end=0.2 time.cfl=0.5"
  check_degrees((Problem){BOUNDED, DECAYING_1D}, STRAIGHT, 10);
  check_degrees((Problem){BOUNDED " scheme.diffusion=ldg", DECAYING_1D}, STRAIGHT, 10);
}

/* Cole and Hopf's transform of 2 + exp(-εt) cos x, carried along at unit speed. */
#define COLE_HOPF(t) "1+0.6*exp(-0.3*" t ")*sin(x-" t ")/(2+exp(-0.3*" t ")*cos(x-" t "))"

TEST(burgers_has_order_q_plus_1_in_1d) {
  check_degrees(
      (Problem){
          WAVE_1D
          "model.equations=burgers model.viscosity=0.3 mesh.periodic=x initial.u=" COLE_HOPF("0"),
          COLE_HOPF("t")},
      STRAIGHT, 24);
}

#define BOX "mesh.x=0,2*pi mesh.y=0,2*pi time.end=0.3 time.step=2e-3 "

TEST(advection_and_diffusion_have_order_q_plus_1_in_2d) {
  FULL_SIZE();
  const Problem problem = {BOX "model.equations=advection model.velocity=1,-0.5 "
                               "model.viscosity=0.05 mesh.periodic=x,y initial.u=sin(x)*cos(y)",
                           "exp(-0.1*t)*sin(x-t)*cos(y+0.5*t)"};
  check_degrees(problem, STRAIGHT, 8);
  check_degrees(problem, REFINED, 12);
}

#define STEADY "(2+sin(x)*cos(y))"

TEST(burgers_with_a_source_and_dirichlet_data_has_order_q_plus_1_in_2d) {
  const Problem problem = {BOX "model.equations=burgers model.viscosity=0.05 initial.u=" STEADY
                               " boundary.type=dirichlet "
                               "source.u=" STEADY
                               "*cos(x+y)+0.1*sin(x)*cos(y) scheme.stepper=ssp3 time.cfl=0.8",
                           STEADY};
  for (int degree = 1; degree <= (check_skips_full_size() ? 2 : MAX_DEGREE); degree++)
    check_space_order(problem, STRAIGHT, degree, 10);
}

/* The steady flow of these cases has this density or height, and this momentum in x. */
#define FIRST_FIELD "(2+sin(x+y)/2)"

/* The run is long enough for the projection of the initial data to relax. A far higher order would
 * show that the limiter has spoilt the coarser mesh. */
static void check_manufactured_order(const char *path, int degree) {
  static const char *const exact[] = {FIRST_FIELD, FIRST_FIELD "*(1+sin(x)*cos(y)/2)"};
  double error[2][2];
  for (int k = 0; k < 2; k++) {
    Trial trial = trial_of_file(REFINED, path,
                                "scheme.degree=%d mesh.cells=%d time.end=1 scheme.stepper=ssp3 "
                                "constants.mu=0.005 constants.nu=0.005",
                                degree, (degree < 3 ? 16 : 10) << k);
    trial_run(&trial);
    for (int f = 0; f < 2; f++) error[f][k] = trial_error(&trial, f, exact[f]);
    trial_end(&trial);
  }
  for (int f = 0; f < 2; f++) {
    const double order = log2(error[f][0] / error[f][1]);
    CHECK(order > degree + 1 - SHORTFALL && order < degree + 1.6,
          "%s, degree %d, field %d: errors %g and %g, order %.2f", path, degree, f, error[f][0],
          error[f][1], order);
  }
}

TEST(fluids_have_order_q_plus_1_on_curved_meshes_with_hanging_faces) {
  FULL_SIZE();
  for (int degree = 1; degree <= 3; degree++) {
    check_manufactured_order("data/verify/sutherland.ini", degree);
    check_manufactured_order("data/verify/shallow-water.ini", degree);
  }
}

/* Three runs on one mesh differ by their errors in time alone. */
static double time_order(const char *words, const char *stepper, double step) {
  Trial trial[3];
  for (int k = 0; k < 3; k++) {
    trial[k] = trial_start(
        STRAIGHT,
        "%s %s mesh.cells=8 scheme.solver_tol=1e-12 scheme.limiter=none adapt.model=fixed "
        "initial.model=x<4 time.end=0.4 scheme.stepper=%s time.step=%g",
        periodic_domain(1), words, stepper, ldexp(step, -k));
    trial_run(&trial[k]);
  }
  const double order =
      log2(trial_distance(&trial[0], &trial[1]) / trial_distance(&trial[1], &trial[2]));
  for (int k = 0; k < 3; k++) trial_end(&trial[k]);
  return order;
}

TEST(each_stepper_has_its_order_in_time) {
  static const char *const problems[] = {
      "model.equations=burgers model.viscosity=0.05 initial.u=2+sin(x) source.u=cos(x+3*t)",
      "model.equations=nsf model.viscosity=0.05 scheme.flux=hll initial.density=2+sin(x) "
      "initial.velocity_x=2+cos(x)/4 initial.pressure=1",
      "model.equations=nsf model.viscosity=0.05 scheme.flux=hll initial.density=2+sin(x) "
      "initial.velocity_x=2+cos(x)/4 initial.pressure=1 model.viscosity_law=sutherland "
      "model.reference_temperature=0.5 model.sutherland_temperature=0.3 model.acceleration=-0.3",
      "model.equations=nsf model.viscosity=0.05 scheme.flux=hll initial.density=2+sin(x) "
      "initial.velocity_x=2+cos(x)/4 initial.pressure=1 model.viscosity_law=power "
      "model.reference_temperature=0.5 model.viscosity_exponent=1.5",
      "model.equations=shallow_water model.gravity=0.2 model.viscosity=0.05 scheme.flux=hll "
      "initial.height=2+sin(x) initial.velocity_x=2+cos(x)/4 "
      "source.discharge_x=-height*velocity_x^2/5"};
  static const struct {
    const char *name;
    int order;
  } steppers[] = {{"imex1", 1}, {"imex3", 3}, {"ssp2", 2}, {"ssp3", 3}, {"split2", 2}};
  for (size_t p = 0; p < sizeof problems / sizeof *problems; p++)
    for (size_t s = 0; s < sizeof steppers / sizeof *steppers; s++) {
      const double order = time_order(problems[p], steppers[s].name, 0.005);
      CHECK(fabs(order - steppers[s].order) < SHORTFALL, "%s has order %.2f for %s",
            steppers[s].name, order, problems[p]);
    }
}

/* The L² projection of the initial data is not the one that upwind dG settles to. While it relaxes,
 * for a time O(h), R_H is an order larger; so it is measured over the second half of the run. */
static double residual_order(int dim, const char *words, int degree, int cells) {
  double residual[2];
  for (int k = 0; k < 2; k++) {
    Trial trial = trial_start(
        STRAIGHT,
        "%s %s time.end=0.8 time.snapshots=0.4 time.step=%g scheme.degree=%d mesh.cells=%d",
        periodic_domain(dim), words,
        ldexp(0.2 / (degree * degree * cells), degree > 2 ? -2 * k : -k), degree, cells << k);
    while (trial.state->time < 0.4) trial_step(&trial);
    trial_estimate(&trial);
    const double before = trial.simulation->indicators.hyperbolic;
    trial_run_adaptively(&trial);
    residual[k] = sqrt(trial.simulation->indicators.hyperbolic - before);
    trial_end(&trial);
  }
  return log2(residual[0] / residual[1]);
}

TEST(the_hyperbolic_residual_falls_as_the_error_does_in_1d) {
  FULL_SIZE();
  static const char *const problems[] = {
      "model.equations=advection model.velocity=-2 initial.u=sin(x)",
      "model.equations=burgers initial.u=2+sin(x)/2",
      "model.equations=nsf initial.density=2+sin(x)/4 initial.pressure=2+cos(x)/4 "
      "initial.velocity_x=0.5",
      "model.equations=shallow_water model.gravity=1 initial.height=2+sin(x)/4 "
      "initial.velocity_x=0.5",
      "model.equations=scalar model.flux_x=u^3/6 initial.u=2+sin(x)/4 source.u=-u/4"};
  for (size_t p = 0; p < sizeof problems / sizeof *problems; p++)
    for (int degree = 1; degree <= MAX_DEGREE; degree++) {
      const double order = residual_order(1, problems[p], degree, degree < 4 ? 64 : 32);
      CHECK(order > degree + 1 - SHORTFALL, "degree %d: order %.2f for %s", degree, order,
            problems[p]);
    }
}

/* The paper proves no order in 2D. This is R_H at the nodes, as the indicators take it. */
TEST(the_hyperbolic_residual_falls_as_the_error_does_in_2d) {
  FULL_SIZE();
  for (int degree = 1; degree <= 3; degree++) {
    const double order =
        residual_order(2, "model.equations=burgers initial.u=2+sin(x)*cos(y)/4", degree, 16);
    CHECK(order > degree + 1 - SHORTFALL, "degree %d: order %.2f", degree, order);
  }
}
