/* The implicit stepper: its coefficients, its order and its totals. */
#include "time/esdirk.h"

#include <complex.h>

#include "check.h"
#include "support/trial.h"

enum { S = ESDIRK_STAGES };

static double dot_with(const double *weight, const double *x) {
  double sum = 0;
  for (int i = 0; i < S; i++) sum += weight[i] * x[i];
  return sum;
}

/* The largest miss in Butcher's conditions up to an order. */
static double order_defect(const double *b, int order) {
  const double *c = ESDIRK.time;
  double one[S], c2[S], c3[S], ac[S], cac[S], ac2[S], aac[S];
  for (int i = 0; i < S; i++) {
    one[i] = 1;
    c2[i] = c[i] * c[i];
    c3[i] = c2[i] * c[i];
    ac[i] = dot_with(ESDIRK.a[i], c);
    cac[i] = c[i] * ac[i];
  }
  for (int i = 0; i < S; i++) {
    ac2[i] = dot_with(ESDIRK.a[i], c2);
    aac[i] = dot_with(ESDIRK.a[i], ac);
  }
  const double *tree[] = {one, c, c2, ac, c3, cac, ac2, aac},
               density[] = {1, 2, 3, 6, 4, 8, 12, 24};
  double defect = 0;
  for (int k = 0; k < 1 << (order - 1); k++)
    defect = larger(defect, fabs(dot_with(b, tree[k]) - 1 / density[k]));
  for (int i = 0; i < S; i++) defect = larger(defect, fabs(dot_with(ESDIRK.a[i], one) - c[i]));
  return defect;
}

static double amplification(double complex z) {
  double complex stage[S];
  for (int i = 0; i < S; i++) {
    stage[i] = 1;
    for (int j = 0; j < i; j++) stage[i] += z * ESDIRK.a[i][j] * stage[j];
    stage[i] /= 1 - z * ESDIRK.a[i][i];
  }
  return cabs(stage[S - 1]);
}

TEST(the_tableau_has_fourth_order_and_is_l_stable) {
  CHECK(order_defect(ESDIRK.a[S - 1], 4) < 1e-15, "the scheme");
  CHECK(order_defect(ESDIRK.embedded, 3) < 1e-15 && order_defect(ESDIRK.embedded, 4) > 1e-5,
        "the embedded one");
  for (int k = -20; k < 40; k++)
    CHECK(amplification((double complex)I * exp2(k / 2.0)) < 1 + 1e-14, "at 2^%g", k / 2.0);
  CHECK(amplification(-1e7) < 1e-5, "a stiff mode stays");
}

/* Against steps that are shorter still, on the same mesh. */
static void check_order(Bend bend, int dim, const char *words) {
  enum { RUNS = 3 };
  static const int steps[RUNS] = {4, 8, 32};
  Trial trial[RUNS];
  for (int k = 0; k < RUNS; k++) {
    trial[k] = trial_start(bend,
                           "%s mesh.cells=%d mesh.grading=3 scheme.degree=2 "
                           "scheme.stepper=implicit scheme.limiter=none adapt.model=full "
                           "time.tolerance=1e-10 time.end=0.4 time.step=%g %s",
                           periodic_domain(dim), dim == 1 ? 30 : 5, 0.4 / steps[k], words);
    trial_run(&trial[k]);
  }
  const double order =
      log2(trial_distance(&trial[0], &trial[2]) / trial_distance(&trial[1], &trial[2]));
  CHECK(order > 3.5, "%dD, %s: the order is %g", dim, words, order);
  for (int k = 0; k < RUNS; k++) trial_end(&trial[k]);
}

TEST(it_has_fourth_order_on_graded_and_refined_meshes) {
  check_order(
      STRAIGHT, 1,
      "model.equations=burgers model.viscosity=0.1 initial.u=1+sin(x)/4 source.u=cos(x-3*t)");
  FULL_SIZE();
  for (Bend bend = STRAIGHT; bend <= REFINED; bend += REFINED)
    check_order(bend, 2,
                "model.equations=nsf model.viscosity=0.1 initial.density=1 initial.pressure=1 "
                "initial.velocity_y=0.3 "
                "source.momentum_x=density*sin(y)*sin(3*t)^2");
}

/* However loose the solves are. The energy gains t³ in each unit of the area. */
TEST(the_totals_are_kept_to_rounding_and_follow_a_source) {
  Trial trial = trial_start(REFINED,
                            "%s mesh.cells=6 model.equations=nsf model.viscosity=0.01 "
                            "initial.density=1+sin(x+y)/4 initial.pressure=100 "
                            "initial.velocity_x=1+sin(y) source.energy=3*t^2 "
                            "scheme.stepper=implicit time.tolerance=0.1 time.end=1 time.step=0.2",
                            periodic_domain(2));
  double before[4];
  for (int f = 0; f < 4; f++) before[f] = trial_total(&trial, f);
  trial_run(&trial);
  before[3] += 4 * M_PI * M_PI;
  for (int f = 0; f < 4; f++)
    CHECK(fabs(trial_total(&trial, f) - before[f]) < 1e-13 * (fabs(before[f]) + 100),
          "field %d changes by %g", f, trial_total(&trial, f) - before[f]);
  trial_end(&trial);
}
