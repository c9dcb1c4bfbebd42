/* The paired steps: the order and the stability of their members, alone and side by side. */
#include <complex.h>
#include <stdio.h>
#include <stdlib.h>

#include "check.h"
#include "support/trial.h"
#include "time/step_limits.h"
#include "time/trial_step.h"

static const Family *const FAMILIES[] = {&FOR_UPWIND_FLUX, &FOR_SLOW_FLUX};

/* What a step makes of u' = z u, by the formulas of members.h. The flaw is added to one stage. */
static double complex amplification(const Member *member, double complex z, int flawed,
                                    double flaw) {
  double complex departure = 0, rate[PAIRED_STAGES] = {z};
  for (int i = 1; i < PAIRED_STAGES; i++) {
    departure =
        member->b[i] * departure + member->a[i] * (rate[i - 1] - z) + (i == flawed ? flaw : 0);
    rate[i] = z * (1 + paired_stage_time(i) * z + departure);
  }
  return 1 + (z + rate[PAIRED_STAGES - 2] + 4 * rate[PAIRED_STAGES - 1]) / 6;
}

/* The weights and the times are Simpson's, which leaves one condition of third order. */
static void check_member(const Series *series, int count) {
  const Member *member = &series->member[count];
  const double error =
      cabs(amplification(member, 0.01 * (double complex)I, 0, 0) - cexp(0.01 * (double complex)I));
  CHECK(error < 1e-8 / 20, "%d evaluations: the error is %g", count, error);
  for (int i = 1; shortest_member_at(i - 1) > count; i++)
    CHECK(member->a[i] == 0 && member->b[i] == 0, "%d evaluations: it needs rate %d", count, i - 1);
  /* Forward Euler's circle lies within dG's spectrum, and diffusion draws it out. */
  const double radius = 1.2 * (1 - series->viscous_share) * member->reach,
               drawn = 2.5 * series->viscous_share * member->reach;
  for (int k = 0; k <= 200; k++) {
    const double complex z =
        radius * (cexp((double complex)I * M_PI * k / 200) - 1) - (k > 100 ? drawn : 0);
    const double complex plain = amplification(member, z, 0, 0);
    CHECK(cabs(plain) < 1 + 1e-12, "%d evaluations: it grows by %g", count, cabs(plain));
    for (int i = 1; i < PAIRED_STAGES; i++)
      CHECK(cabs(amplification(member, z, i, 1) - plain) < 10 * (1 + cabs(z * z)),
            "%d evaluations magnify a flaw in stage %d", count, i);
  }
}

TEST(each_member_has_third_order_is_stable_and_hardly_magnifies_a_flaw) {
  for (int f = 0; f < 2; f++)
    for (int s = 0; s < SERIES; s++)
      for (int count = LEAST_EVALUATIONS; count <= PAIRED_STAGES; count++)
        check_member(&FAMILIES[f]->series[s], count);
}

/* Steps with the members of the longest stable one, but `finer` times as short. */
typedef struct {
  Stepping stepping;
  TrialStep step;
  Pool pool;
} Walk;

static void walk_start(Walk *walk, const Trial *trial, double finer) {
  Error error;
  Scheme *scheme = loop_scheme(trial->loop);
  *walk =
      (Walk){.stepping = {scheme, &trial->simulation->controller,
                          arena_with_reconstruction(scheme, &trial->simulation->reconstruction)}};
  Stepping *stepping = &walk->stepping;
  if (!cfl_create(&stepping->cfl, scheme, &walk->pool, &error) ||
      !pairing_create(&stepping->pairing, scheme, &walk->pool, &error))
    abort();
  scheme_select_model(scheme, trial->state->model);
  check_solution(&stepping->cfl);
  find_limits(&stepping->cfl, stepping->pairing.stiffness);
  pairing_survey(&stepping->pairing, &stepping->cfl);
  walk->step =
      (TrialStep){tableau_of(STEPPER_PAIRED), BRISK_CFL * stepping->pairing.longest_step / finer,
                  .cfl = BRISK_CFL / finer};
}

static bool walk_on(Walk *walk, int steps) {
  State *state = walk->stepping.scheme->state;
  for (int k = 0; k < steps; k++) {
    TrialStep step = walk->step;
    step.end_time = state->time + step.size;
    if (!take_trial_step(&walk->stepping, &step, &(Error){0}) || step.failure.kind != NO_FAILURE)
      return false;
    state->time = step.end_time;
  }
  return true;
}

#define PLAIN "scheme.stepper=paired scheme.limiter=none adapt.model=full time.end=1e9 "
#define NOISE "sin(99999*x*x+77777*y*y+55555*%c^2)"

static double spread_of(const Trial *trial, bool is_gas) {
  return is_gas ? trial_error(trial, 0, "1") + trial_error(trial, 1, "0")
                : trial_error(trial, 0, "0");
}

/* Noise in a scalar, or on a gas at rest. */
static void check_noise(uint64_t seed, int dim, int degree) {
  static const char *const domain[] = {"", "mesh.y=0,1", "mesh.y=0,1 mesh.z=0,1"};
  static const char *const velocity[] = {"1", "1,-0.4", "1,-0.4,0.2"};
  const uint64_t name = seed;
  for (int k = 0; k < 3; k++) uniform(&seed, 0, 1);
  const bool is_gas = uniform(&seed, 0, 1) < 0.5, is_held = uniform(&seed, 0, 1) < 0.7;
  const int cells = (int)(uniform(&seed, 1, 2) * (dim == 1 ? 20 : dim == 2 ? 6 : 3));
  const double viscosity = uniform(&seed, 0, 1) < 0.3 ? 0 : exp(uniform(&seed, -7, 0)) / cells;
  char model[256];
  if (is_gas)
    snprintf(model, sizeof model,
             "model.equations=isothermal initial.density=1+1e-6*" NOISE " boundary.type=%s",
             "xyz"[dim - 1], is_held ? "wall" : "farfield boundary.density=1");
  else
    snprintf(model, sizeof model,
             "model.equations=advection model.velocity=%s initial.u=" NOISE " boundary.u=0 %s",
             velocity[dim - 1], "xyz"[dim - 1],
             is_held || dim > 1 ? "" : "boundary.u= mesh.periodic=x");
  const Bend bend = uniform(&seed, 0, 1) < 0.5 ? STRAIGHT : REFINED;
  Trial trial = trial_start(
      bend,
      PLAIN "%s model.viscosity=%g mesh.x=0,1 %s mesh.cells=%d mesh.grading=%g scheme.degree=%d",
      model, viscosity, domain[dim - 1], cells,
      exp(uniform(&seed, -1, 1) * (bend == STRAIGHT ? 4.0 : 2.0)), degree);
  if (is_gas && dim > 1 && uniform(&seed, 0, 1) < 0.5) trial.state->physics.upwinding.floor = 0.003;
  Walk walk;
  walk_start(&walk, &trial, 1);
  const double before = spread_of(&trial, is_gas);
  const bool is_sound = walk_on(&walk, 300);
  CHECK(is_sound && spread_of(&trial, is_gas) < 2 * before,
        "%dD, degree %d, seed %d (%s, viscosity %g, bend %d, slow %g): from %g to %g", dim, degree,
        (int)name, is_gas ? "gas" : "scalar", viscosity, bend, trial.state->physics.upwinding.floor,
        before, spread_of(&trial, is_gas));
  CHECK(walk.stepping.pairing.longest > 8, "the longest member has %d evaluations",
        walk.stepping.pairing.longest);
  pool_release(&walk.pool);
  trial_end(&trial);
}

/* PAIRED_MESHES is the number for each dimension and degree. */
TEST(noise_does_not_grow_in_the_longest_steps_on_graded_and_refined_meshes) {
  const char *wanted = getenv("PAIRED_MESHES");
  const long meshes = wanted ? strtol(wanted, NULL, 10) : check_skips_full_size() ? 1 : 12;
  for (int dim = 1; dim <= MAX_DIM; dim++)
    for (int degree = 1; degree <= (check_skips_full_size() ? 1 : MAX_DEGREE); degree++)
      for (int k = 0; k < (dim == 1   ? meshes
                           : dim == 2 ? (meshes + 3) / 4
                                      : (meshes + 24 - 12 * degree) / 12);
           k++)
        check_noise(1000003U * (uint64_t)k + 101 * dim + degree, dim, degree);
}

/* Against steps that are shorter still, on the same mesh and with the same members. */
static void check_order(Bend bend, int dim, const char *words) {
  enum { RUNS = 3, STEPS = 6 };
  static const int finer[RUNS] = {4, 8, 32};
  Trial trial[RUNS];
  for (int k = 0; k < RUNS; k++) {
    trial[k] =
        trial_start(bend, PLAIN "%s mesh.cells=%d mesh.grading=%d scheme.degree=2 %s",
                    periodic_domain(dim), dim == 1 ? 40 : 10, bend == STRAIGHT ? 12 : 3, words);
    const double total = trial_total(&trial[k], 0);
    Walk walk;
    walk_start(&walk, &trial[k], finer[k]);
    CHECK(walk_on(&walk, STEPS * finer[k]), "%s fails", words);
    const Pairing *pairing = &walk.stepping.pairing;
    CHECK(pairing->mean < pairing->longest - 1, "%s: the mean member is %g", words, pairing->mean);
    CHECK(fabs(trial_total(&trial[k], 0) / total - 1) < 1e-13, "%s: the total changes", words);
    pool_release(&walk.pool);
  }
  const double order =
      log2(trial_distance(&trial[0], &trial[2]) / trial_distance(&trial[1], &trial[2]));
  CHECK(order > 2.8, "%dD, %s: the order is %g", dim, words, order);
  for (int k = 0; k < RUNS; k++) trial_end(&trial[k]);
}

TEST(mixed_members_have_third_order_and_conserve) {
  check_order(STRAIGHT, 1, "model.equations=burgers model.viscosity=0.01 initial.u=1+sin(x)/4");
  FULL_SIZE();
  for (Bend bend = STRAIGHT; bend <= REFINED; bend += REFINED) {
    check_order(
        bend, 2,
        "model.equations=shallow_water initial.height=1+sin(x)*cos(y)/8 initial.velocity_x=0.5");
    check_order(bend, 2,
                "model.equations=nsf model.viscosity=0.01 model.viscosity_law=sutherland "
                "model.reference_temperature=1 model.sutherland_temperature=0.4 "
                "initial.density=1+sin(x+y)/4 initial.pressure=1+cos(x)/8 initial.velocity_y=0.3 "
                "source.momentum_x=density*sin(3*t)/4");
  }
}
