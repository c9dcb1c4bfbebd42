/* What the scheme must keep: totals, constants, and the symmetry of diffusion. */
#include "check.h"
#include "scheme/scheme.h"
#include "state/nodal.h"
#include "support/trial.h"

#define BLAST "initial.density=sin(x)+cos(y)>0.5?1:0.01 initial.velocity_x=1+3*sin(x+y) "

static void check_conservation(Bend bend, int dim, const char *words) {
  Trial trial = trial_start(bend,
                            "%s mesh.cells=%d model.viscosity=0.02 adapt.tol=1e-4 "
                            "adapt.fraction=0.9 scheme.solver_tol=1e-3 %s",
                            periodic_domain(dim), dim == 1 ? 50 : 10, words);
  const int fields = trial.state->physics.fields;
  double before[MAX_FIELDS] = {0}, share = 0;
  for (int f = 0; f < fields; f++) before[f] = trial_total(&trial, f);
  int switches = 0;
  for (int step = 0; step < 30; step++) {
    trial_step(&trial);
    trial_estimate(&trial);
    loop_mark(trial.loop);
    switches += state_viscous_share(trial.state) != share;
    share = state_viscous_share(trial.state);
  }
  CHECK(switches > 1 && share < 1, "the model switched %d times for %s", switches, words);
  for (int f = 0; f < fields; f++) {
    const double drift =
        fabs(trial_total(&trial, f) - before[f]) / larger(fabs(before[f]), fabs(before[0]));
    CHECK(drift < 1e-13, "%dD, field %d drifts by %g for %s", dim, f, drift, words);
  }
  trial_end(&trial);
}

/* The loose loop must make no difference. */
TEST(totals_are_kept_while_the_model_switches_and_the_limiters_act) {
  static const char *const cases[] = {
      "model.equations=burgers initial.u=1+2*sin(x+y) scheme.stepper=imex1 scheme.flux=richtmyer "
      "time.step=0.004 time.end=9",
      "model.equations=burgers initial.u=sin(x+y)>0?2:-0.5 scheme.degree=3 scheme.limiter=shock "
      "scheme.penalty=everywhere",
      "model.equations=advection initial.u=1+sin(x)^9 scheme.stepper=ssp3 scheme.degree=2 "
      "time.end=9",
      "model.equations=isothermal " BLAST "scheme.degree=2 model.stress=gradient",
      "model.equations=isothermal " BLAST "scheme.stepper=imex1 scheme.flux=rusanov time.cfl=4",
      "model.equations=nsf " BLAST "initial.pressure=cos(x)*cos(y)>0.6?10:0.01",
      "model.equations=nsf " BLAST
      "initial.pressure=cos(x)*cos(y)>0.6?10:0.01 scheme.stepper=split2",
      "model.equations=isothermal " BLAST "scheme.stepper=ssp2 model.viscosity=1e-3",
      "model.equations=nsf " BLAST
      "initial.pressure=1 scheme.degree=3 scheme.limiter=positivity adapt.heat=separate",
      "model.equations=nsf " BLAST
      "initial.pressure=1 scheme.stepper=ssp3 scheme.flux=hll model.viscosity=1e-3"};
  for (size_t k = 0; k < sizeof cases / sizeof cases[0]; k++)
    for (int dim = 1; dim <= 2; dim++) check_conservation(REFINED, dim, cases[k]);
  check_conservation(STRAIGHT, 1,
                     "model.equations=nsf " BLAST "initial.pressure=1 scheme.diffusion=ldg");
}

TEST(a_closed_box_keeps_its_mass_and_energy) {
  Trial trial = trial_start(
      BENT,
      "model.equations=nsf model.viscosity=0.02 mesh.x=0,3 mesh.y=0,2 mesh.cells=9 " BLAST
      "initial.pressure=1 boundary.type=wall boundary.top.type=slip time.end=0.3 adapt.tol=0");
  const double mass = trial_total(&trial, 0), energy = trial_total(&trial, 3);
  trial_run_adaptively(&trial);
  CHECK(fabs(trial_total(&trial, 0) / mass - 1) < 1e-13, "mass %.17g", trial_total(&trial, 0));
  CHECK(fabs(trial_total(&trial, 3) / energy - 1) < 1e-13, "energy %.17g", trial_total(&trial, 3));
  trial_end(&trial);
}

TEST(a_free_stream_stays_and_marks_nothing) {
  static const char *const boundaries[] = {"farfield", "dirichlet", "inflow", "outflow"};
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    Trial trial =
        trial_start(REFINED,
                    "model.equations=nsf model.viscosity=0.01 mesh.x=0,3 mesh.y=0,2 mesh.cells=5 "
                    "initial.density=1.3 "
                    "initial.velocity_x=0.5 initial.velocity_y=-0.2 initial.pressure=0.7 "
                    "time.end=0.2 scheme.degree=%d boundary.type=%s "
                    "initial.model=1 adapt.tol=%s",
                    degree, boundaries[degree - 1], degree % 2 ? "0" : "0.5 adapt.model=maximum");
    trial_run_adaptively(&trial);
    CHECK(trial_error(&trial, 0, "1.3") < 1e-13 && trial_error(&trial, 2, "-0.26") < 1e-13,
          "degree %d: %g", degree, trial_error(&trial, 2, "-0.26"));
    CHECK(state_viscous_share(trial.state) == 0, "degree %d: share %g", degree,
          state_viscous_share(trial.state));
    trial_end(&trial);
  }
}

static void fill_randomly(const State *state, Vec *array, uint64_t *seed) {
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int k = 0; k < state_cell_width(state); k++)
      set_cell_entry(state->space, array, state_cell_width(state), cell, k, uniform(seed, -1, 1));
}

/* ∫ a · div σ̂(b), with zero boundary data. */
static double form(const Scheme *scheme, int process, const Vec *a, Vec *b) {
  const State *state = scheme->state;
  const int nodes = state->space->nodes;
  Arena arena = scheme->arena;
  Vec *image = arena_take(&arena, state_nodal_size(state));
  nodal_combine(state, NULL, image, NULL, 0);
  const DiffusionTerm term = {&scheme->diffusion, process, process_components(state, process, b),
                              true, &scheme->viscous_faces};
  diffusion_face_values(&term, NO_TASK);
  PARALLEL(
      scheme->set.cells.count,
      divergence_task(&(Divergence){&term, 1, .rate = process_components(state, process, image)}));
  double sum = 0;
  for (size_t k = 0; k < state_nodal_size(state); k++) image[k] *= a[k];
  for (int block = 0; block < state->space->batches * state->physics.fields; block++)
    sum += lanes_sum(
        space_integral(state->space, block / state->physics.fields, &image[block * nodes]));
  return sum;
}

static void check_diffusion(const char *words, int degree) {
  Trial trial =
      trial_start(REFINED,
                  "model.equations=nsf model.viscosity=0.1 initial.density=1 initial.pressure=1 "
                  "adapt.model=fixed "
                  "initial.model=x<1?1:x<2?0.3:0 boundary.left.type=slip boundary.type=wall "
                  "boundary.temperature=1 mesh.x=0,3 %s scheme.degree=%d",
                  words, degree);
  Error error;
  Scheme *scheme = scheme_create(trial.state, &error);
  REQUIRE(scheme, "%s", error.message);
  scheme_select_model(scheme, trial.state->model);
  uint64_t seed = 7;
  Vec *a = arena_take(&scheme->arena, state_nodal_size(trial.state));
  Vec *b = arena_take(&scheme->arena, state_nodal_size(trial.state));
  for (int process = 0; process < MAX_PROCESSES; process++) {
    fill_randomly(trial.state, a, &seed);
    fill_randomly(trial.state, b, &seed);
    const double ab = form(scheme, process, a, b), ba = form(scheme, process, b, a),
                 aa = form(scheme, process, a, a);
    CHECK(aa < 0 && fabs(ab - ba) < 1e-13 * -aa, "%s, degree %d: %.17g, %.17g, %g", words, degree,
          ab, ba, aa);
  }
  scheme_destroy(scheme);
  trial_end(&trial);
}

TEST(diffusion_is_symmetric_and_dissipative) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    check_diffusion("mesh.cells=13", degree);
    check_diffusion("mesh.cells=13 scheme.diffusion=ldg", degree);
    check_diffusion("mesh.y=0,1 mesh.cells=6,5 model.stress=newtonian", degree);
    check_diffusion("mesh.y=0,1 mesh.cells=6,5 model.stress=gradient boundary.top.type=outflow",
                    degree);
  }
}

/* At a Courant number of 1 a rough solution must decay, whichever term limits the step. */
TEST(the_explicit_step_is_stable) {
  static const char *const cases[] = {"model.viscosity=0", "model.viscosity=0.01",
                                      "model.viscosity=5", "model.viscosity=5 initial.model=x<0.2"};
  for (int dim = 1; dim <= 2; dim++)
    for (int degree = 1; degree <= MAX_DEGREE; degree++)
      for (int k = 0; k < 4; k++) {
        Trial trial = trial_start(
            BENT,
            "model.equations=advection mesh.x=0,1 %s mesh.cells=6 boundary.u=0 "
            "initial.u=sin(999*x+777*y*y) adapt.model=fixed "
            "initial.model=1 scheme.stepper=ssp3 time.cfl=1 time.end=1e3 scheme.degree=%d %s",
            dim == 2 ? "mesh.y=0,0.5" : "mesh.periodic=x", degree, cases[k]);
        const double before = trial_error(&trial, 0, "0");
        for (int step = 0; step < 100; step++) trial_step(&trial);
        CHECK(trial_error(&trial, 0, "0") < before, "%dD, degree %d, %s", dim, degree, cases[k]);
        trial_end(&trial);
      }
}
