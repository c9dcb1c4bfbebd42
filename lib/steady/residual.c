#include "steady/residual.h"

#include <string.h>

#include "linear/gmres.h"
#include "scheme/operator.h"

/* About the decay of a smooth mode in one step, so that GMRES meets no outlier. */
static const double EXCESS_WEIGHT = 0.01;

static void find_shares(const Residual *residual) {
  const Space *space = residual->scheme->state->space;
  for (int b = 0; b < space->batches; b++) {
    Metrics metrics;
    space_metrics(space, b, &metrics);
    const Vec mean = ldexp(1, -space->dim) * space_cell_sizes(space, b);
    for (int node = 0; node < space->nodes; node++)
      residual->share[(size_t)b * space->nodes + node] =
          metrics_at(&metrics, node)->jacobian / mean;
  }
}

bool residual_create(Residual *residual, Scheme *scheme, Pool *pool, Error *error) {
  const State *state = scheme->state;
  const size_t size = state_nodal_size(state), batches = state->space->batches;
  *residual = (Residual){.scheme = scheme,
                         .local.step = POOL_RESERVE(pool, Vec, batches),
                         .share = POOL_RESERVE(pool, Vec, batches * state->space->nodes),
                         .trial = POOL_RESERVE(pool, Vec, size),
                         .rate = POOL_TAKE(pool, Vec, size),
                         .base = POOL_RESERVE(pool, Vec, size)};
  if (!pool_check(pool, error)) return false;
  find_shares(residual);
  return true;
}

static void set_degree(Residual *residual, int degree) {
  const State *state = residual->scheme->state;
  const Space *space = state->space;
  const Rule rule = gauss_rule(degree + 1);
  const Spec own = spec_of(NULL, space->dim, rule.count, state->physics.fields);
  residual->degree = degree;
  residual->nodes = own.nodes;
  residual->block = own.fields * own.nodes;
  for (int node = 0; node < space->nodes; node++)
    for (int k = 0; k < own.nodes; k++) {
      const Point at = rule_point(&space->basis.rule, space->dim, node);
      double value = 1;
      for (int d = 0; d < space->dim; d++)
        value *= rule_lagrange(&rule, node_along(own, k, d), at.x[d]).value;
      residual->interpolation[node][k] = value;
      residual->projection[k][node] =
          value * space->weight[node] / rule_weight(&rule, space->dim, k);
    }
}

/* Between the nodes of the unknowns and those of the scheme, which may be the same. */
POINTWISE Vec mapped(const double *row, const Vec *values, int count) {
  Vec sum = row[0] * values[0];
  for (int k = 1; k < count; k++) sum += row[k] * values[k];
  return sum;
}

void residual_of_batch(const Residual *residual, int batch, Vec *out) {
  const State *state = residual->scheme->state;
  const int nodes = state->space->nodes, own = residual->nodes;
  const Vec *share = &residual->share[(size_t)batch * nodes];
  for (int f = 0; f < state->physics.fields; f++) {
    Vec *rate = &residual->rate[((size_t)batch * state->physics.fields + f) * nodes];
    Vec room[MAX_NODES], *weighed = own == nodes ? &out[f * own] : room;
    const Vec step = residual->local.step[batch] * (1 / residual->local.unit[f]);
    for (int node = 0; node < nodes; node++) {
      weighed[node] = step * share[node] * rate[node];
      rate[node] = vec_of(0);
    }
    for (int k = 0; k < own && own < nodes; k++)
      out[f * own + k] = mapped(residual->projection[k], room, nodes);
  }
}

typedef struct {
  const Residual *residual;
  double factor;
  const float *in;
  float *out;
} VectorSweep;

static Task vector_task(Sweep *sweep, const VectorSweep *arguments) {
  return (Task){sweep, arguments, state_cell_width(arguments->residual->scheme->state)};
}

static void store_batch(const Residual *residual, int batch, const Vec *values, float *vector) {
  const int cells = residual->scheme->state->mesh->cell_count, block = residual->block;
  for (int lane = 0; lane < LANES && batch * LANES + lane < cells; lane++) {
    float *own = &vector[(size_t)(batch * LANES + lane) * block];
    for (int k = 0; k < block; k++) own[k] = (float)values[k][lane];
  }
}

static void keep_base(const void *arguments, int begin, int end) {
  const VectorSweep *sweep = arguments;
  const Residual *residual = sweep->residual;
  for (int b = begin; b < end; b++) {
    Vec *base = &residual->base[(size_t)b * residual->block];
    residual_of_batch(residual, b, base);
    store_batch(residual, b, base, sweep->out);
  }
}

static void collect_batches(const void *arguments, int begin, int end) {
  const VectorSweep *sweep = arguments;
  for (int b = begin; b < end; b++) {
    Vec values[MAX_FIELDS * MAX_NODES];
    residual_of_batch(sweep->residual, b, values);
    store_batch(sweep->residual, b, values, sweep->out);
  }
}

void residual_collect(const Residual *residual, float *out) {
  PARALLEL(residual->scheme->state->space->batches,
           vector_task(collect_batches, &(VectorSweep){.residual = residual, .out = out}));
}

static void subtract_base(const void *arguments, int begin, int end) {
  const VectorSweep *sweep = arguments;
  const Residual *residual = sweep->residual;
  for (int b = begin; b < end; b++) {
    Vec values[MAX_FIELDS * MAX_NODES];
    residual_of_batch(residual, b, values);
    const Vec *base = &residual->base[(size_t)b * residual->block];
    for (int f = 0, k = 0; k < residual->block; f++) {
      const double excess = EXCESS_WEIGHT * residual->excess[f] / residual->local.unit[f];
      for (const int last = k + residual->nodes; k < last; k++)
        values[k] = sweep->factor * ((values[k] - base[k]) - excess);
    }
    store_batch(residual, b, values, sweep->out);
  }
}

void residual_difference(const Residual *residual, double factor, float *out) {
  PARALLEL(residual->scheme->state->space->batches,
           vector_task(subtract_base,
                       &(VectorSweep){.residual = residual, .factor = factor, .out = out}));
}

static void displace_batches(const void *arguments, int begin, int end) {
  const VectorSweep *sweep = arguments;
  const Residual *residual = sweep->residual;
  const State *state = residual->scheme->state;
  const int nodes = state->space->nodes, own = residual->nodes;
  for (int b = begin; b < end; b++) {
    const float *of_lane[LANES];
    for (int lane = 0; lane < LANES; lane++)
      of_lane[lane] = &sweep->in[(size_t)space_cell(state->space, b, lane) * residual->block];
    for (int f = 0; f < state->physics.fields; f++) {
      const size_t first = ((size_t)b * state->physics.fields + f) * nodes;
      const double factor = sweep->factor * residual->local.unit[f];
      Vec change[MAX_NODES];
      for (int k = 0; k < own; k++) {
        Vec value = {0};
#pragma GCC unroll 8
        for (int lane = 0; lane < LANES; lane++) value[lane] = (double)of_lane[lane][f * own + k];
        change[k] = factor * value;
      }
      for (int node = 0; node < nodes; node++)
        residual->trial[first + node] =
            state->u[first + node] +
            (own == nodes ? change[node] : mapped(residual->interpolation[node], change, own));
    }
  }
}

void residual_displace(Residual *residual, const float *change, double factor) {
  PARALLEL(residual->scheme->state->space->batches,
           vector_task(displace_batches,
                       &(VectorSweep){.residual = residual, .factor = factor, .in = change}));
  totals_restore(&residual->totals, residual->scheme->state, residual->trial, residual->excess);
}

void residual_accept(Residual *residual, const float *change) {
  State *state = residual->scheme->state;
  residual_displace(residual, change, 1);
  memcpy(state->u, residual->trial, state_nodal_size(state) * sizeof(Vec));
}

/* Adds it to `rate`. */
static bool find_rate(const Residual *residual, const Vec *u, Sensing sensing, Vec *rate,
                      Error *error) {
  Scheme *scheme = residual->scheme;
  const Evaluation evaluation = {.u = whole_array(u),
                                 .time = scheme->state->time,
                                 .step_size = residual->flux_step,
                                 .has_traces = sensing == SENSOR_STAYS,
                                 .diffuses = scheme->set.anywhere,
                                 .use = USE_IN_SUMS,
                                 .sums = {1, {{rate, 1}}}};
  scheme->traces_are_current = false;
  if (evaluation.has_traces) take_admissible_traces(&scheme->limiter, NULL, u, scheme->traces);
  return operator_apply(scheme, scheme->arena, &evaluation, error);
}

bool residual_evaluate(const Residual *residual, Sensing sensing) {
  Error unused;
  return find_rate(residual, residual->trial, sensing, residual->rate, &unused);
}

/* Richtmyer's flux depends on the step in time: the case's, or else the usual one. */
static double step_of_flux(const Residual *residual) {
  const State *state = residual->scheme->state;
  if (!isnan(state->settings->time.step)) return state->settings->time.step;
  Vec rate = vec_of(0);
  for (int b = 0; b < state->space->batches; b++) rate = vec_max(rate, 1 / residual->local.step[b]);
  return state->settings->time.cfl / reduce_max(mesh_ranks(state->mesh), &rate, 1, 1);
}

/* By an amount that differs from cell to cell, and has one sign. */
static void perturb_everywhere(const Residual *residual) {
  const double size = 1e-6;
  const State *state = residual->scheme->state;
  const int width = state_cell_width(state), nodes = state->space->nodes;
  for (int b = 0; b < state->space->batches; b++)
    for (int lane = 0; lane < LANES; lane++) {
      const GlobalIndex cell = mesh_first_cell(state->mesh) + space_cell(state->space, b, lane);
      for (int k = 0; k < width; k++)
        residual->trial[(size_t)b * width + k][lane] =
            state->u[(size_t)b * width + k][lane] +
            size * residual->local.unit[k / nodes] *
                (1 + fmod(M_SQRT2 * (double)cell + M_PI * k, 1));
    }
}

bool residual_restart(Residual *residual, int degree, Error *error) {
  const State *state = residual->scheme->state;
  const size_t bytes = state_nodal_size(state) * sizeof(Vec);
  scheme_select_model(residual->scheme, state->model);
  set_degree(residual, degree);
  local_steps_find(&residual->local, residual->scheme, state->settings->scheme.degree);
  residual->flux_step = step_of_flux(residual);
  perturb_everywhere(residual);
  Vec *rate = memset(residual->base, 0, bytes);
  if (!find_rate(residual, state->u, SENSOR_FOLLOWS, rate, error) ||
      !find_rate(residual, residual->trial, SENSOR_FOLLOWS, residual->rate, error))
    return false;
  residual->totals = totals_find(state, rate, residual->rate);
  memset(residual->rate, 0, bytes);
  return true;
}

bool residual_rebase(Residual *residual, float *out, Error *error) {
  const State *state = residual->scheme->state;
  local_steps_find(&residual->local, residual->scheme, residual->degree);
  memcpy(residual->trial, state->u, state_nodal_size(state) * sizeof(Vec));
  if (!find_rate(residual, state->u, SENSOR_FOLLOWS, residual->rate, error)) return false;
  PARALLEL(state->space->batches,
           vector_task(keep_base, &(VectorSweep){.residual = residual, .out = out}));
  return true;
}

double residual_norm(const Residual *residual, const float *vector) {
  const Mesh *mesh = residual->scheme->state->mesh;
  return vector_norm(mesh_ranks(mesh), vector, residual_length(residual)) /
         sqrt((double)mesh_cell_total(mesh) * residual->block);
}
