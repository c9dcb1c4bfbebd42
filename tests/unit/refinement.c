/* The scheme on curved meshes with hanging faces, and the transfer between meshes. */
#include "check.h"
#include "forest/forest.h"
#include "state/evaluate.h"
#include "support/trial.h"

/* Whole runs of cells take one flag, so that families are joined too. */
static void adapt_randomly(const Trial *trial, uint64_t *seed) {
  State *state = trial->state;
  Flag flag = KEEP;
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    if (uniform(seed, 0, 1) < 0.15) flag = uniform(seed, 0, 1) < 0.7 ? COARSEN : KEEP;
    const bool refines = mesh_leaf(state->mesh, cell).level < 3 && uniform(seed, 0, 1) < 0.08;
    set_cell_entry(state->space, trial->simulation->marks.flags, 1, cell, 0,
                   refines ? REFINE : flag);
  }
  trial->simulation->phase = PHASE_MARKED;
  Error error;
  CHECK(loop_refine(trial->loop, &error), "%s", error.message);
}

static double lowest_at_nodes(const State *state) {
  double lowest = HUGE_VAL;
  for (int cell = 0; cell < state->mesh->cell_count; cell++)
    for (int node = 0; node < state->space->nodes; node++) {
      const PointState point =
          solution_at(state, cell, rule_point(&state->space->basis.rule, state->mesh->dim, node));
      const Quantities gas = quantities_of(&state->physics, &point);
      lowest = smaller(
          lowest, smaller(gas.of[0], gas.of[physics_find_quantity(&state->physics, "pressure")]));
    }
  return lowest;
}

static void check_random_adaptation(int dim, int degree) {
  Trial trial =
      trial_start(REFINED,
                  "%s mesh.cells=%d scheme.degree=%d model.equations=nsf model.viscosity=1e-3 "
                  "adapt.model=fixed initial.model=x<3 "
                  "scheme.limiter=positivity initial.density=sin(x)+cos(y)>0.5?1:1e-3 "
                  "initial.velocity_x=1+3*sin(x+y) initial.pressure=cos(x)*cos(y)>0.6?10:1e-3",
                  periodic_domain(dim), dim == 1 ? 20 : 4, degree);
  const State *state = trial.state;
  double before[MAX_FIELDS] = {0};
  for (int f = 0; f < state->physics.fields; f++) before[f] = trial_total(&trial, f);
  uint64_t seed = degree;
  int shrank = 0, grew = 0;
  for (int round = 0; round < 16; round++) {
    const int cells = state->mesh->cell_count;
    adapt_randomly(&trial, &seed);
    shrank += state->mesh->cell_count < cells;
    grew += state->mesh->cell_count > cells;
    CHECK(lowest_at_nodes(state) > 0, "%dD, degree %d: not positive in round %d", dim, degree,
          round);
    if (round % 4 == 3) trial_step(&trial);
  }
  CHECK(shrank > 0 && grew > 0, "the mesh shrank %d times and grew %d times", shrank, grew);
  for (int f = 0; f < state->physics.fields; f++)
    CHECK(fabs(trial_total(&trial, f) - before[f]) < 1e-13 * larger(fabs(before[f]), before[0]),
          "%dD, degree %d: field %d went from %.17g to %.17g", dim, degree, f, before[f],
          trial_total(&trial, f));
  trial_end(&trial);
}

TEST(totals_and_positivity_survive_random_refining_and_coarsening) {
  for (int dim = 1; dim <= 2; dim++)
    for (int degree = 1; degree <= MAX_DEGREE; degree++) check_random_adaptation(dim, degree);
}

TEST(a_polynomial_of_the_degree_is_transferred_exactly) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    char exact[64];
    snprintf(exact, sizeof exact, "(x-0.3)^%d*(1+2*y)^%d", degree, degree);
    Trial trial = trial_start(STRAIGHT,
                              "model.equations=burgers mesh.x=0,1 mesh.y=-1,0 mesh.cells=5,4 "
                              "boundary.u=0 scheme.degree=%d initial.u=%s",
                              degree, exact);
    uint64_t seed = 5;
    for (int round = 0; round < 12; round++) adapt_randomly(&trial, &seed);
    CHECK(trial.state->mesh->cell_count > 20 && trial_error(&trial, 0, exact) < 1e-14,
          "degree %d: %g", degree, trial_error(&trial, 0, exact));
    trial_end(&trial);
  }
}

/* A front at unit speed, from x = 2 to x = 4. */
static void check_follows_a_front(int dim, const char *rule) {
  Trial trial = trial_start(
      STRAIGHT,
      "model.equations=burgers mesh.x=0,6 %s initial.u=x<2?2:0 boundary.left.u=2 "
      "boundary.u=x<2+t?2:0 scheme.limiter=shock "
      "time.end=2 adapt.levels=3 adapt.mesh_every=5 adapt.mesh=%s",
      dim == 1 ? "mesh.cells=24" : "mesh.y=0,0.5 mesh.periodic=y mesh.cells=24,2", rule);
  const State *state = trial.state;
  trial_run_adaptively(&trial);
  int at_front = 0, far_away = 0;
  for (int cell = 0; cell < state->mesh->cell_count; cell++) {
    const double distance = fabs(mesh_cell_centre(state->mesh, cell).x[0] - 4);
    const int level = mesh_leaf(state->mesh, cell).level;
    at_front += distance < 1.0 / 32 && level == 3;
    far_away += distance > 1 && level > 0;
  }
  CHECK(at_front == (dim == 1 ? 2 : 32) && far_away == 0,
        "%dD, %s: %d finest cells at the front, %d refined far from it", dim, rule, at_front,
        far_away);
  trial_end(&trial);
}

TEST(both_rules_keep_the_finest_cells_on_a_moving_front) {
  for (int dim = 1; dim <= (check_skips_full_size() ? 1 : 2); dim++) {
    check_follows_a_front(dim, "bulk");
    check_follows_a_front(dim, "maximum adapt.mesh_tol=0.1");
  }
}
