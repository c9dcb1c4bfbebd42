/* The scheme in three dimensions, on curved cells that meet in every way and have hanging faces. */
#include <stdlib.h>

#include "check.h"
#include "forest/forest.h"
#include "mesh/connect.h"
#include "support/trial.h"

#define CUBE "mesh.x=0,1 mesh.y=0,1 mesh.z=0,1 "
#define STREAM                                                                                     \
  "initial.density=1.3 initial.velocity_x=0.4 initial.velocity_y=-0.3 initial.velocity_z=0.2 "
#define ROUGH_GAS                                                                                  \
  "model.equations=nsf model.viscosity=0.01 initial.density=2+sin(5*x+4*y-6*z)/2 "                 \
  "initial.velocity_x=cos(4*x-y+z)/2 initial.velocity_z=sin(3*y)/3 initial.pressure=2+cos(5*x*z) "

static Mesh *sure(Mesh *mesh, const Error *error) {
  if (!CHECK(mesh, "%s", error->message)) abort();
  return mesh;
}

/* Each coordinate is quadratic in all three, so the metric terms have their highest degree. */
static Point warped(int dim, Extent box, Point at) {
  (void)dim, (void)box;
  const double x = at.x[0], y = at.x[1], z = at.x[2];
  return point_along(
      at, 0.08, (Point){{sin(3 * y + 2 * z + x), cos(3 * x - 2 * z + y), sin(2 * x + 3 * y - z)}});
}

enum { ROTATIONS = 24, MEETINGS = MAX_SIDES * ROTATIONS };

/* The first six take each side to where side 1 was, and the others turn those about x. */
static void rotate_cell(Mesh *mesh, int cell, int rotation) {
  const int first = rotation % MAX_SIDES;
  for (int k = 0; k < rotation / MAX_SIDES; k++) turn_cell(mesh, cell, 0);
  for (int k = 0; k < (first < 4 ? first : 2 * first - 7); k++)
    turn_cell(mesh, cell, first < 4 ? 2 : 1);
}

/* Two curved roots, of which one is halved. */
static Mesh *two_roots(Mesh *roots, int meeting) {
  rotate_cell(roots, 0, meeting % MAX_SIDES);
  rotate_cell(roots, 1, meeting / MAX_SIDES);
  move_points(roots, warped, true);
  Error error;
  sure(mesh_connect(roots, &error) ? roots : NULL, &error);
  Mesh *mesh = sure(mesh_adapt(roots, (Flag[]){KEEP, REFINE}, &error), &error);
  mesh_destroy(roots);
  return mesh;
}

static double change_in_a_step(const Trial *trial) {
  trial_step(trial);
  return trial_largest_gap(trial, trial->state->u, trial->state->previous);
}

TEST(a_free_stream_stays_across_every_meeting_of_two_roots) {
  bool seen[MAX_SIDES][MAX_SIDES][ORIENTATIONS] = {0};
  int kinds = 0;
  for (int meeting = 0; meeting < MEETINGS; meeting++) {
    const int degree = 1 + (meeting + meeting / MAX_SIDES) % MAX_DEGREE;
    Trial trial =
        trial_reshaped(two_roots, meeting,
                       CUBE STREAM "mesh.cells=2,1,1 model.equations=nsf initial.pressure=1 "
                                   "boundary.type=farfield time.end=100 scheme.degree=%d",
                       degree);
    const Mesh *mesh = trial.state->mesh;
    const Face *face = mesh->face;
    while (face->part == WHOLE_SIDE) face++;
    bool *kind = &seen[face->side[MINUS]][face->side[PLUS]][face->orientation];
    kinds += !*kind;
    *kind = true;
    const double change = change_in_a_step(&trial);
    CHECK(change < 1e-13, "meeting %d, degree %d: %g", meeting, degree, change);
    trial_end(&trial);
  }
  CHECK(kinds == MEETINGS, "%d kinds of face", kinds);
}

/* With subcells, viscosity and the estimator. */
TEST(a_flow_does_not_depend_on_how_the_roots_are_turned) {
  double first[2] = {0};
  for (int meeting = 0; meeting < MEETINGS; meeting += meeting < 3 ? 1 : 5) {
    Trial trial =
        trial_reshaped(two_roots, meeting,
                       CUBE ROUGH_GAS "mesh.cells=2,1,1 boundary.type=wall time.step=0.002 "
                                      "scheme.stepper=ssp3 adapt.model=full scheme.degree=2");
    trial_step(&trial);
    trial_step(&trial);
    trial_estimate(&trial);
    const double found[] = {trial_error(&trial, 1, "x*y-z"), trial.simulation->indicators.disc};
    for (int k = 0; k < 2; k++) {
      if (meeting == 0) first[k] = found[k];
      CHECK(fabs(found[k] / first[k] - 1) < 1e-12, "meeting %d: %.15g, and not %.15g", meeting,
            found[k], first[k]);
    }
    trial_end(&trial);
  }
}

/* A wave of entropy in a stream troubles the cells, and leaves the velocity and the pressure alone.
 */
TEST(subcells_keep_a_free_stream) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    Trial trial =
        trial_reshaped(two_roots, 17 * degree,
                       CUBE "mesh.cells=2,1,1 model.equations=nsf initial.density=1+(x>0.45) "
                            "initial.pressure=1 boundary.type=slip scheme.degree=%d",
                       degree);
    const double change = change_in_a_step(&trial);
    CHECK(largest_jump(&trial, OF_SOLUTION) > 0.1 && change < 1e-13, "degree %d: %g", degree,
          change);
    trial_end(&trial);
  }
}

static Mesh *halved(Mesh *mesh, int times) {
  Error error;
  Mesh *roots = two_roots(mesh, 77);
  for (; times > 0; times--) {
    Flag *flags = POOL_TAKE(&roots->pool, Flag, roots->cell_count);
    for (int c = 0; c < roots->cell_count; c++) flags[c] = REFINE;
    mesh = sure(mesh_adapt(roots, flags, &error), &error);
    mesh_destroy(roots);
    roots = mesh;
  }
  return roots;
}

/* A wave that is carried and diffused, with its values on the boundary. Degree 2 reaches its order
 * on finer meshes than the others. */
TEST(the_order_is_one_more_than_the_degree) {
  FULL_SIZE();
#define WAVE "exp(-0.003*t)*sin(x+y+z-0.9*t)"
  for (int degree = 1; degree <= MAX_DEGREE; degree++) {
    double error[2];
    for (int k = 0; k < 2; k++) {
      Trial trial = trial_reshaped(
          halved, k + 1 + (degree == 2),
          CUBE
          "mesh.cells=2,1,1 model.equations=advection model.velocity=1,-0.5,0.4 "
          "model.viscosity=0.001 adapt.model=full initial.u=sin(x+y+z) boundary.type=dirichlet "
          "boundary.u=" WAVE " time.end=0.25 scheme.stepper=ssp3 scheme.degree=%d",
          degree);
      trial_run(&trial);
      error[k] = trial_error(&trial, 0, WAVE);
      trial_end(&trial);
    }
    const double order = log2(error[0] / error[1]);
    CHECK(order > degree + 0.8, "degree %d: %g and %g, of order %g", degree, error[0], error[1],
          order);
  }
}

static void shake(Trial *trial, uint64_t *seed, double refined) {
  State *state = trial->state;
  Flag *flags = calloc(state->mesh->cell_count, sizeof *flags);
  if (!flags) abort();
  for (int c = 0; c < state->mesh->cell_count; c++) {
    const double draw = uniform(seed, 0, 1);
    flags[c] = draw < refined ? REFINE : draw < 0.95 ? COARSEN : KEEP;
  }
  Error error;
  Mesh *mesh = sure(mesh_adapt(state->mesh, flags, &error), &error);
  free(flags);
  CHECK(mesh_check_leaves(mesh, &error) && mesh_connect(mesh, &error), "%s", error.message);
  loop_destroy(trial->loop);
  trial->loop = simulation_move(trial->simulation, mesh, 1, &error)
                    ? loop_create(trial->simulation, &error)
                    : NULL;
  if (!CHECK(trial->loop, "%s", error.message)) abort();
}

TEST(random_adaptation_keeps_the_totals_and_v_hat_continuous) {
  for (int degree = 1; degree <= 3; degree++) {
    uint64_t seed = degree;
    Trial trial = trial_start(
        REFINED, CUBE ROUGH_GAS "mesh.cells=3 mesh.periodic=x,y,z time.step=1e-4 scheme.degree=%d",
        degree);
    double total[MAX_FIELDS];
    for (int f = 0; f < MAX_FIELDS; f++) total[f] = trial_total(&trial, f);
    int deepest = 0;
    for (int round = 0; round < 3; round++) {
      shake(&trial, &seed, 0.03);
      trial_step(&trial);
    }
    for (int c = 0; c < trial.state->mesh->cell_count; c++)
      if (trial.state->mesh->leaf[c].level > deepest) deepest = trial.state->mesh->leaf[c].level;
    for (int f = 0; f < MAX_FIELDS; f++)
      CHECK(fabs(trial_total(&trial, f) - total[f]) < 1e-13, "degree %d, field %d: off by %g",
            degree, f, trial_total(&trial, f) - total[f]);
    trial_estimate(&trial);
    const double before = largest_jump(&trial, OF_SOLUTION),
                 after = largest_jump(&trial, OF_RECONSTRUCTION);
    CHECK(deepest > 1 && before > 1e-3 && after < 1e-12, "degree %d, level %d: jumps %g and %g",
          degree, deepest, before, after);
    trial_end(&trial);
  }
}
