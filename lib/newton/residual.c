#include "newton/residual.h"

#include <string.h>

#include "scheme/operator.h"

bool residual_create(Residual *residual, Scheme *scheme, const Weighting *weighting, Pool *pool,
                     Error *error) {
  const size_t size = state_nodal_size(scheme->state);
  residual->scheme = scheme;
  residual->trial = POOL_RESERVE(pool, Vec, size);
  residual->base = POOL_RESERVE(pool, Vec, size);
  return unknowns_create(&residual->unknowns, scheme->state, weighting, pool, error);
}

typedef struct {
  const Residual *residual;
  double factor;
  const float *in;
  float *out;
} VectorWork;

static void displace_batches(const void *arguments, int begin, int end) {
  const VectorWork *work = arguments;
  const Residual *residual = work->residual;
  for (int b = begin; b < end; b++)
    unknowns_displace(&residual->unknowns, b, residual->at.u, work->factor, work->in,
                      residual->trial);
}

void residual_displace(Residual *residual, const float *change, double factor) {
  const State *state = residual->scheme->state;
  PARALLEL(state->space->batches,
           (Task){displace_batches,
                  &(VectorWork){.residual = residual, .factor = factor, .in = change},
                  state_cell_width(state)});
  totals_restore(residual->at.totals, state, residual->at.u, residual->trial, residual->drift);
}

static bool find_rates(const Residual *residual, const Vec *u, Sensing sensing, Taker taker,
                       Error *error) {
  Scheme *scheme = residual->scheme;
  const Evaluation evaluation = {.u = whole_array(u),
                                 .time = residual->at.time,
                                 .step_size = residual->at.flux_step,
                                 .has_traces = sensing == SENSOR_STAYS,
                                 .diffuses = scheme->set.anywhere,
                                 .use = USE_BY_TAKER,
                                 .taker = taker};
  scheme->traces_are_current = false;
  if (evaluation.has_traces) take_admissible_traces(&scheme->limiter, NULL, u, scheme->traces);
  return operator_apply(scheme, scheme->arena, &evaluation, error);
}

typedef struct {
  const Residual *residual;
  const Vec *u;
  Taker taker;
} Testing;

static void test_rates(const void *context, int batch, Vec *rates) {
  const Testing *testing = context;
  const ExtraTerm *term = &testing->residual->at.term;
  Vec values[MAX_FIELDS * MAX_NODES];
  if (term->add) term->add(term->context, testing->u, batch, rates);
  unknowns_test(&testing->residual->unknowns, batch, rates, values);
  testing->taker.take(testing->taker.context, batch, values);
}

static bool find_residuals(const Residual *residual, const Vec *u, Sensing sensing, Taker taker,
                           Error *error) {
  const ExtraTerm *term = &residual->at.term;
  if (term->prepare) term->prepare(term->context, u);
  return find_rates(residual, u, sensing, (Taker){test_rates, &(Testing){residual, u, taker}},
                    error);
}

bool residual_evaluate(const Residual *residual, Sensing sensing, Taker taker) {
  Error unused;
  return find_residuals(residual, residual->trial, sensing, taker, &unused);
}

static Taker vector_taker(void (*take)(const void *, int, Vec *), const VectorWork *work) {
  return (Taker){take, work};
}

static void store(const void *context, int batch, Vec *values) {
  const VectorWork *work = context;
  unknowns_store(&work->residual->unknowns, batch, values, work->out);
}

bool residual_collect(const Residual *residual, float *out) {
  return residual_evaluate(residual, SENSOR_FOLLOWS,
                           vector_taker(store, &(VectorWork){.residual = residual, .out = out}));
}

static void store_difference(const void *context, int batch, Vec *values) {
  const VectorWork *work = context;
  const Residual *residual = work->residual;
  const Unknowns *unknowns = &residual->unknowns;
  const Vec *base = &residual->base[(size_t)batch * unknowns->block];
  for (int f = 0, k = 0; k < unknowns->block; f++) {
    const double drift = DRIFT_WEIGHT * residual->drift[f] / unknowns->weighting->unit[f];
    for (const int last = k + unknowns->nodes; k < last; k++)
      values[k] = work->factor * ((values[k] - base[k]) - drift);
  }
  store(context, batch, values);
}

bool residual_difference(const Residual *residual, Sensing sensing, double factor, float *out) {
  return residual_evaluate(
      residual, sensing,
      vector_taker(store_difference,
                   &(VectorWork){.residual = residual, .factor = factor, .out = out}));
}

static void store_base(const void *context, int batch, Vec *values) {
  const Residual *residual = ((const VectorWork *)context)->residual;
  const size_t block = residual->unknowns.block;
  memcpy(&residual->base[batch * block], values, block * sizeof(Vec));
  store(context, batch, values);
}

bool residual_rebase(Residual *residual, Base at, float *out, Error *error) {
  residual->at = at;
  return find_residuals(residual, at.u, SENSOR_FOLLOWS,
                        vector_taker(store_base, &(VectorWork){.residual = residual, .out = out}),
                        error);
}

typedef struct {
  size_t width;
  Vec *into;
} Copying;

static void copy_rates(const void *context, int batch, Vec *rates) {
  const Copying *copying = context;
  memcpy(&copying->into[batch * copying->width], rates, copying->width * sizeof(Vec));
}

bool residual_rates(const Residual *residual, const Vec *u, Vec *rates, Error *error) {
  const Copying copying = {state_cell_width(residual->scheme->state), rates};
  return find_rates(residual, u, SENSOR_FOLLOWS, (Taker){copy_rates, &copying}, error);
}

/* The trial's rates take the place of the base's residual, and then the base's that of the trial.
 */
bool residual_find_totals(Residual *residual, Base at, Totals *totals, Error *error) {
  const State *state = residual->scheme->state;
  residual->at = at;
  totals_perturb(state, residual->unknowns.weighting->unit, at.u, residual->trial);
  if (!residual_rates(residual, residual->trial, residual->base, error) ||
      !residual_rates(residual, at.u, residual->trial, error))
    return false;
  *totals = totals_find(state, at.u, residual->trial, residual->base);
  return true;
}
