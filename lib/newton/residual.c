#include "newton/residual.h"

#include <string.h>

#include "scheme/operator.h"

bool residual_create(Residual *residual, Scheme *scheme, const Weighting *weighting, Pool *pool,
                     Error *error) {
  const size_t size = state_nodal_size(scheme->state);
  residual->scheme = scheme;
  residual->trial = POOL_RESERVE(pool, Vec, size);
  residual->rate = POOL_TAKE(pool, Vec, size);
  residual->base = POOL_RESERVE(pool, Vec, size);
  return unknowns_create(&residual->unknowns, scheme->state, weighting, pool, error);
}

typedef struct {
  const Residual *residual;
  double factor;
  const float *in;
  float *out;
} VectorSweep;

static void sweep_batches(Sweep *sweep, VectorSweep arguments) {
  const State *state = arguments.residual->scheme->state;
  PARALLEL(state->space->batches, (Task){sweep, &arguments, state_cell_width(state)});
}

static void keep_base(const void *arguments, int begin, int end) {
  const VectorSweep *sweep = arguments;
  const Residual *residual = sweep->residual;
  for (int b = begin; b < end; b++) {
    Vec *base = &residual->base[(size_t)b * residual->unknowns.block];
    unknowns_test(&residual->unknowns, b, residual->rate, base);
    unknowns_store(&residual->unknowns, b, base, sweep->out);
  }
}

static void collect_batches(const void *arguments, int begin, int end) {
  const VectorSweep *sweep = arguments;
  for (int b = begin; b < end; b++) {
    Vec values[MAX_FIELDS * MAX_NODES];
    unknowns_test(&sweep->residual->unknowns, b, sweep->residual->rate, values);
    unknowns_store(&sweep->residual->unknowns, b, values, sweep->out);
  }
}

void residual_collect(const Residual *residual, float *out) {
  sweep_batches(collect_batches, (VectorSweep){residual, .out = out});
}

static void subtract_base(const void *arguments, int begin, int end) {
  const VectorSweep *sweep = arguments;
  const Residual *residual = sweep->residual;
  const Unknowns *unknowns = &residual->unknowns;
  for (int b = begin; b < end; b++) {
    Vec values[MAX_FIELDS * MAX_NODES];
    unknowns_test(unknowns, b, residual->rate, values);
    const Vec *base = &residual->base[(size_t)b * unknowns->block];
    for (int f = 0, k = 0; k < unknowns->block; f++) {
      const double drift = DRIFT_WEIGHT * residual->drift[f] / unknowns->weighting->unit[f];
      for (const int last = k + unknowns->nodes; k < last; k++)
        values[k] = sweep->factor * ((values[k] - base[k]) - drift);
    }
    unknowns_store(unknowns, b, values, sweep->out);
  }
}

void residual_difference(const Residual *residual, double factor, float *out) {
  sweep_batches(subtract_base, (VectorSweep){residual, factor, .out = out});
}

static void displace_batches(const void *arguments, int begin, int end) {
  const VectorSweep *sweep = arguments;
  const Residual *residual = sweep->residual;
  for (int b = begin; b < end; b++)
    unknowns_displace(&residual->unknowns, b, residual->at.u, sweep->factor, sweep->in,
                      residual->trial);
}

void residual_displace(Residual *residual, const float *change, double factor) {
  sweep_batches(displace_batches, (VectorSweep){residual, factor, .in = change});
  totals_restore(residual->at.totals, residual->scheme->state, residual->at.u, residual->trial,
                 residual->drift);
}

/* Adds it to `rate`. */
static bool find_rate(const Residual *residual, const Vec *u, Sensing sensing, Vec *rate,
                      Error *error) {
  Scheme *scheme = residual->scheme;
  const Evaluation evaluation = {.u = whole_array(u),
                                 .time = residual->at.time,
                                 .step_size = residual->at.flux_step,
                                 .has_traces = sensing == SENSOR_STAYS,
                                 .diffuses = scheme->set.anywhere,
                                 .use = USE_IN_SUMS,
                                 .sums = {1, {{rate, 1}}}};
  scheme->traces_are_current = false;
  if (evaluation.has_traces) take_admissible_traces(&scheme->limiter, NULL, u, scheme->traces);
  if (!operator_apply(scheme, scheme->arena, &evaluation, error)) return false;
  if (residual->at.term.add)
    residual->at.term.add(residual->at.term.context, scheme->arena, u, rate);
  return true;
}

bool residual_evaluate(const Residual *residual, Sensing sensing) {
  Error unused;
  return find_rate(residual, residual->trial, sensing, residual->rate, &unused);
}

bool residual_rebase(Residual *residual, Base at, float *out, Error *error) {
  residual->at = at;
  memcpy(residual->trial, at.u, state_nodal_size(residual->scheme->state) * sizeof(Vec));
  if (!find_rate(residual, at.u, SENSOR_FOLLOWS, residual->rate, error)) return false;
  sweep_batches(keep_base, (VectorSweep){residual, .out = out});
  return true;
}

bool residual_find_totals(Residual *residual, Base at, Totals *totals, Error *error) {
  const State *state = residual->scheme->state;
  const size_t bytes = state_nodal_size(state) * sizeof(Vec);
  residual->at = at;
  totals_perturb(state, residual->unknowns.weighting->unit, at.u, residual->trial);
  Vec *rate = memset(residual->base, 0, bytes);
  if (!find_rate(residual, at.u, SENSOR_FOLLOWS, rate, error) ||
      !find_rate(residual, residual->trial, SENSOR_FOLLOWS, residual->rate, error))
    return false;
  *totals = totals_find(state, at.u, rate, residual->rate);
  memset(residual->rate, 0, bytes);
  return true;
}
