/* The metric terms that batches work out, against the map of each cell. */
#include "check.h"
#include "support/trial.h"

static double gap_at(const Space *space, int batch, int node, const NodeGeometry *geometry) {
  double gap = 0;
  for (int lane = 0; lane < LANES; lane++) {
    const Mapped map = mesh_map(space->mesh, space_cell(space, batch, lane),
                                rule_point(&space->basis.rule, space->dim, node));
    for (int d = 0; d < space->dim; d++)
      for (int k = 0; k < space->dim; k++)
        gap += fabs(node_normal(space->dim, geometry, d)[k][lane] - map.normal[d].x[k]) /
               point_length(map.normal[d]);
    gap += fabs(geometry->jacobian[lane] / map.jacobian - 1) +
           fabs(geometry->inverse_jacobian[lane] * map.jacobian - 1);
  }
  return gap;
}

static void check_metrics(Bend bend, int dim, int degree) {
  Trial trial = trial_start(
      bend, "%s model.equations=burgers initial.u=0 time.end=1 mesh.cells=%d scheme.degree=%d",
      periodic_domain(dim), dim < MAX_DIM ? 7 : 3, degree);
  const Space *space = trial.state->space;
  int wrong = 0;
  for (int b = 0; b < space->batches; b++) {
    Metrics metrics;
    space_metrics(space, b, &metrics);
    for (int node = 0; node < space->nodes; node++)
      wrong += !(gap_at(space, b, node, metrics_at(&metrics, node)) < 1e-12);
    wrong += !(gap_at(space, b, 0, space->batch[b].geometry) < 1e-12);
  }
  CHECK(wrong == 0, "bend %d, %dD, degree %d: at %d nodes", bend, dim, degree, wrong);
  trial_end(&trial);
}

TEST(the_metrics_are_those_of_the_map) {
  for (int degree = 1; degree <= MAX_DEGREE; degree++)
    for (Bend bend = STRAIGHT; bend <= REFINED; bend++)
      for (int dim = 1; dim <= MAX_DIM; dim++)
        if (dim < MAX_DIM || degree > 1 || bend != REFINED) /* which are projected */
          check_metrics(bend, dim, degree);
}
