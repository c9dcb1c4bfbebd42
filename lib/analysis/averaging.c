/* The trapezoidal rule over each step, for a quantity and for its square. The mean and the variance
 * are updated as such, so a fluctuation far below the mean is not lost to cancellation. */
#include "analysis/averaging.h"

#include "base/parallel.h"
#include "equations/quantities.h"

typedef struct {
  const State *state;
  Vec *values;
  double skipped; /* the share of the step that lies before output.average_from */
  double weight;  /* the share of the averaged time that the rest of it has */
  bool is_first;
  double slope[MAX_N][MAX_N]; /* at a node of a line, of each node's polynomial */
} Averaging;

/* `u` is the nodal values of a batch. */
static void quantities_at_node(const Averaging *averaging, const Metrics *metrics, const Vec *u,
                               int node, Vec quantity[MAX_QUANTITIES]) {
  const Physics *physics = &averaging->state->physics;
  const Space *space = averaging->state->space;
  const NodeGeometry *geometry = metrics_at(metrics, node);
  const int n = space->basis.n;
  Fields value = {0}, gradient[MAX_DIM] = {0};
  for (int f = 0; f < physics->fields; f++, u += space->nodes) {
    value.f[f] = u[node];
    for (int d = 0, stride = 1; d < space->dim; d++, stride *= n) {
      const int i = node / stride % n;
      Vec slope = vec_of(0);
      for (int k = 0; k < n; k++) slope += averaging->slope[i][k] * u[node + (k - i) * stride];
      for (int axis = 0; axis < space->dim; axis++)
        gradient[axis].f[f] +=
            slope * node_normal(space->dim, geometry, d)[axis] * geometry->inverse_jacobian;
    }
  }
  quantities_in_lanes(physics, value, gradient, quantity);
}

/* The step's own mean and variance join those so far, as two samples are pooled. */
static void join(const Averaging *averaging, Vec before, Vec after, Vec *mean, Vec *variance) {
  const Vec half_change = (1 - averaging->skipped) / 2 * (after - before);
  const Vec own_mean = after - half_change, own_variance = half_change * half_change;
  if (averaging->is_first) {
    *mean = own_mean;
    *variance = own_variance;
    return;
  }
  const double weight = averaging->weight;
  const Vec gap = own_mean - *mean;
  *mean += weight * gap;
  *variance += weight * (own_variance - *variance + (1 - weight) * gap * gap);
}

static void add_batches(const void *arguments, int begin, int end) {
  const Averaging *averaging = arguments;
  const State *state = averaging->state;
  const int nodes = state->space->nodes;
  for (int b = begin; b < end; b++) {
    Metrics metrics;
    space_metrics(state->space, b, &metrics);
    const size_t offset = (size_t)b * state_cell_width(state);
    Vec *kept = &averaging->values[(size_t)b * average_width(state)];
    for (int node = 0; node < nodes; node++) {
      Vec before[MAX_QUANTITIES], after[MAX_QUANTITIES];
      quantities_at_node(averaging, &metrics, &state->previous[offset], node, before);
      quantities_at_node(averaging, &metrics, &state->u[offset], node, after);
      Vec *next = &kept[node];
      for (int q = 0; q < state->physics.quantity_count; q++) {
        if (!quantity_is_listed(&state->physics, q)) continue;
        join(averaging, before[q], after[q], &next[STATISTIC_MEAN * nodes],
             &next[STATISTIC_VARIANCE * nodes]);
        next += STATISTIC_COUNT * nodes;
      }
    }
  }
}

void averages_add_step(Averages *averages, const State *state, double since) {
  const double from = state->settings->output.average_from;
  if (!case_asks_for_averages(state->settings) || state->time <= from) return;
  const double span = state->time - fmax(since, from);
  Averaging averaging = {.state = state,
                         .values = averages->values,
                         .skipped = 1 - span / (state->time - since),
                         .weight = span / (averages->span + span),
                         .is_first = averages->span == 0};
  const Basis *basis = &state->space->basis;
  for (int i = 0; i < basis->n; i++)
    for (int k = 0; k < basis->n; k++)
      averaging.slope[i][k] = basis_at(basis, k, basis->rule.node[i]).slope;
  PARALLEL(state->space->batches, (Task){add_batches, &averaging, average_width(state)});
  averages->span += span;
}
