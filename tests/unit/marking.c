/* The marking rules, on indicators that are set by hand. */
#include <stdlib.h>
#include <string.h>

#include "adapt/select.h"
#include "check.h"
#include "support/trial.h"

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

TEST(selection_agrees_with_a_sort) {
  enum { COUNT = 500 };
  uint64_t seed = 3;
  for (int draw = 0; draw < 300; draw++) {
    const int count = 1 + (int)uniform(&seed, 0, COUNT);
    double values[COUNT], sorted[COUNT], total = 0;
    for (int k = 0; k < count; k++)
      total += sorted[k] = values[k] = k % 7 == 6 ? 0 : exp(uniform(&seed, -draw, 1));
    qsort(sorted, count, sizeof(double), ascending);
    double allowance = total * (draw % 10 == 0   ? 1.5
                                : draw % 10 == 1 ? 0
                                                 : pow(uniform(&seed, 0, 1), 4));
    const double threshold = bulk_threshold(NULL, values, count, allowance);
    int fit = 0;
    while (fit < count && sorted[fit] <= allowance) allowance -= sorted[fit++];
    CHECK(fit == count ? isinf(threshold)
                       : fabs(threshold / sorted[fit] - 1) <= 2 * TIE && threshold <= sorted[fit],
          "draw %d: %g", draw, threshold);
  }
}

enum { CELLS = 10 };

typedef struct {
  double rate[RATE_COUNT][CELLS];
  double sum;      /* E_M */
  const char *was; /* the last step's model, a digit to a cell */
} Given;

/* The letters are quarters. */
static char mark_of(double model) {
  const int quarters = (int)(4 * model);
  return "0abc1?"[quarters == 4 * model ? quarters : 5];
}

static void check_marks(const char *words, const Given *given, const char *expected,
                        const char *expected_heat) {
  Trial trial = trial_start(
      STRAIGHT, "mesh.x=0,1 mesh.periodic=x mesh.cells=10 model.viscosity=0.1 adapt.model=bulk %s",
      words);
  State *state = trial.state;
  state->time = 0.5;
  Indicators *indicators = &trial.simulation->indicators;
  indicators->model = indicators->model_dropped = given->sum;
  for (int cell = 0; cell < CELLS; cell++) {
    for (int r = 0; r < RATE_COUNT; r++)
      set_cell_entry(state->space, indicators->rates, RATE_COUNT, cell, r, given->rate[r][cell]);
    for (int p = 0; p < MAX_PROCESSES; p++) {
      set_cell_entry(state->space, state->last_model[p], 1, cell, 0, given->was[cell] - '0');
      set_cell_entry(state->space, state->model[p], 1, cell, 0, given->was[cell] - '0');
    }
  }
  loop_mark(trial.loop);
  for (int p = 0; p < MAX_PROCESSES; p++) {
    char marks[CELLS + 1] = "";
    for (int cell = 0; cell < CELLS; cell++)
      marks[cell] = mark_of(cell_entry(state->space, state->model[p], 1, cell, 0));
    CHECK(strcmp(marks, p == 1 && expected_heat ? expected_heat : expected) == 0,
          "%s, process %d: %s", words, p, marks);
  }
  trial_end(&trial);
}

#define BURGERS "model.equations=burgers initial.u=0 "
#define AIR "model.equations=nsf initial.density=1 initial.pressure=1 adapt.reference_speed=1 "

TEST(bulk_marks_the_fewest_cells_once_the_tolerance_is_passed) {
  const Given given = {
      {[RATE_IF_SIMPLE] = {1, 50, 0, 2, 20, 0, 10, 10 + 1e-12, 0, 0}, [RATE_DISC] = {[9] = 7}},
      0.02,
      "1010000000"};
  check_marks(BURGERS "adapt.tol=0.03", &given, "0000000000", NULL);
  check_marks(BURGERS "adapt.fraction=0.45", &given, "0100000000", NULL);
  check_marks(BURGERS "adapt.fraction=0.75", &given, "0100101100", NULL); /* a tie */
  check_marks(BURGERS "adapt.fraction=0.95", &given, "0100101101", NULL);
  check_marks(BURGERS "adapt.fraction=1", &given, "1101101101", NULL);
}

/* The limit is |K| tol_coarsen tol / ε = 0.1 × 0.5 × 4 / 0.1 = 2. */
TEST(bulk_leaves_a_gas_viscous_while_its_own_indicator_is_large) {
  const Given given = {{[RATE_MODEL] = {2.1, 1.9, 9}}, 0, "1100000000"};
  check_marks(AIR "adapt.tol=4 adapt.tol_coarsen=0.5", &given, "1000000000", NULL);
}

TEST(maximum_has_two_thresholds) {
  const Given given = {
      {[RATE_IF_SIMPLE] = {100, 50, 49, 49, 10, 9, 0, 0, 0, 70}, [RATE_DISC] = {[7] = 999}},
      0,
      "0001111000"};
  check_marks(BURGERS "adapt.model=maximum adapt.tol=0.5 adapt.tol_coarsen=0.1", &given,
              "1101100001", NULL);
}

/* The pace is 0.95 tol / T = 9.5. At t = 1/2 with 7 spent, it is (9.5 - 7) / (1/2) = 5. */
TEST(budget_leaves_simple_what_fits_the_pace) {
  Given given = {{[RATE_IF_SIMPLE] = {1, 50, 0, 2, 20, 0, 6, 7, 0, 0}, [RATE_DISC] = {[9] = 99}},
                 0,
                 "1010000000"};
  check_marks(BURGERS "adapt.model=budget adapt.tol=10", &given, "0100100100", NULL);
  given.sum = 7;
  check_marks(BURGERS "adapt.model=budget adapt.tol=10 adapt.halo=0", &given, "0100101100", NULL);
  /* That is more than half of tol, so the default halo is one layer. */
  check_marks(BURGERS "adapt.model=budget adapt.tol=10", &given, "1111111110", NULL);
  const Given shock = {{[RATE_IF_SIMPLE] = {[4] = 50}}, 0, "0000000000"};
  check_marks(AIR "adapt.model=budget adapt.tol=10", &shock, "0111111100", NULL);
}

#define BALANCED BURGERS "adapt.model=balanced adapt.every=1 adapt.halo=0 adapt.balance=0.1 "

TEST(balanced_leaves_out_a_share_of_the_lesser_dissipation) {
  /* The lesser rates add up to 40, so those that add up to 4 may go. */
  Given given = {
      {[RATE_IF_SIMPLE] = {1, 2, 3, 4, 30, 0, 900}, [RATE_NUMERICAL] = {5, 5, 5, 5, 10, 500, 20}},
      0,
      "0000000000"};
  check_marks(BALANCED, &given, "0011101000", NULL);
  /* A viscous cell stays so down to a quarter of the threshold, which is 3. */
  given.rate[RATE_IF_SIMPLE][0] = 0.5;
  given.was = "1100000000";
  check_marks(BALANCED, &given, "0111101000", NULL);
  /* In a shock that the mesh does not resolve, viscosity does nothing. */
  const Given shock = {
      {[RATE_IF_SIMPLE] = {[3] = 8, 9}, [RATE_NUMERICAL] = {[3] = 900, 800}}, 0, "0000000000"};
  check_marks(BALANCED, &shock, "0000100000", NULL);
  check_marks(BALANCED
              "mesh.periodic=none boundary.left.type=dirichlet boundary.right.type=outflow",
              &shock, "1000100000", NULL);
}

TEST(the_halo_and_the_ramp_widen_the_set) {
  const Given given = {{[RATE_IF_SIMPLE] = {[1] = 1}}, 1, "0000000000"};
  check_marks(BURGERS "adapt.halo=2", &given, "1111000001", NULL);
  /* Three steps without an estimate, each of which crosses 0.9 cells. */
  check_marks(BURGERS "initial.u=1 time.step=0.09 adapt.every=4", &given, "1111100011", NULL);
  check_marks(BURGERS "adapt.ramp=3", &given, "c1cba000ab", NULL);
}

TEST(the_references_ignore_the_indicators) {
  const Given given = {{[RATE_IF_SIMPLE] = {1, 2, 3}}, 9, "0001111000"};
  check_marks(BURGERS "adapt.model=full", &given, "1111111111", NULL);
  check_marks(BURGERS "adapt.model=simple", &given, "0000000000", NULL);
  check_marks(BURGERS "adapt.model=fixed", &given, "0001111000", NULL);
}

TEST(heat_switches_with_viscosity_or_apart) {
  const Given given = {
      {[RATE_IF_SIMPLE] = {5, 5, 0, 1e-9}, [RATE_IF_SIMPLE_HEAT] = {1e-9, 4, 4, 0}},
      1,
      "0000000000"};
  check_marks(AIR, &given, "1110000000", NULL);
  check_marks(AIR "adapt.heat=separate", &given, "1100000000", "0110000000");
}

/* The paper's Test 1. An estimate between two markings is struck from the sums again, so the run
 * is the one that samples. */
TEST(a_sampled_budget_reports_what_estimates_at_every_step_add_up_to) {
  enum { EVERY = 20, STEPS = 25000 };
  FULL_SIZE();
  Trial trial = trial_start(
      STRAIGHT,
      BURGERS "model.viscosity=0.005 mesh.x=-pi,pi mesh.cells=1000 initial.u=sin(x) boundary.u=0 "
              "scheme.flux=richtmyer scheme.stepper=imex1 time.end=2.5 time.step=1e-4 "
              "adapt.model=budget adapt.tol=1e-2 adapt.every=%d",
      EVERY);
  Indicators *sums = &trial.simulation->indicators;
  double recomputed = 0;
  for (int step = 1; step <= STEPS; step++) {
    trial_step(&trial);
    const Indicators before = *sums;
    trial_estimate(&trial);
    recomputed += (sums->model_dropped - before.model_dropped) * trial.state->step_size /
                  (trial.state->time - before.until);
    if (step % EVERY == 0)
      loop_mark(trial.loop);
    else
      *sums = before;
  }
  CHECK(fabs(recomputed / sums->model_dropped - 1) <= 0.1 && sums->model_dropped <= 1e-2,
        "recomputed %g, reported %g", recomputed, sums->model_dropped);
  trial_end(&trial);
}
