#include "estimate/estimate.h"

#include "dg/limiter.h"
#include "dg/lowest.h"
#include "dg/nodal.h"
#include "estimate/indicators.h"
#include "estimate/reconstruct.h"
#include "time/tableau.h"

/* The scheme's scratch arrays, as they are used here. */
enum { MIDDLE, IMBALANCE, RATE, VISCOUS_RATE };

bool estimator_create(Estimator *estimator, Scheme *scheme, Pool *pool, Error *error) {
  *estimator = (Estimator){.scheme = scheme};
  for (int d = 0; d < scheme->state->mesh->dim; d++)
    estimator->flux[d] = POOL_TAKE(pool, Vec, state_nodal_size(scheme->state));
  return pool_check(pool, error);
}

/* One end of the step, and its part in the middle of it. With d = ∂t v_h of the semi-discrete
 * scheme, it adds in_value × d to v_h, and in_slope × d to ∂t v_h. */
typedef struct {
  const Vec *u;
  const FaceValues *faces;
  double time;
  double in_value, in_slope;
  double in_flux;       /* its share of σ̂ */
  double in_correction; /* times its v̂ - v_h, added to ∂t v̂ */
} Level;

typedef struct {
  const State *state;
  const Level *level;
  Vec *imbalance;
} CorrectionSweep;

/* In 1D alone does v̂ differ from v_h at the nodes. */
KERNEL void correction_batch(Spec spec, const CorrectionSweep *sweep, int batch) {
  if (spec.dim != 1) return;
  const Space *space = sweep->state->space;
  const Correction *correction = &space->basis.correction[solution_correction(spec.dim)];
  SideValues w;
  pull_sides(spec, space, batch, sweep->level->faces->state, spec.fields, &w);
  for (int f = 0; f < spec.fields; f++) {
    const size_t first = nodal_offset(spec, batch) + f * spec.nodes;
    UNROLLED (end, 2) {
      const Vec gap =
          w.on[end][f] - line_sum(spec, space->basis.end[end], &sweep->level->u[first], 0, 0);
      UNROLLED (i, spec.n)
        sweep->imbalance[first + i] +=
            sweep->level->in_correction * correction->value[end][i] * gap;
    }
  }
}
SWEEP_BY_EQUATIONS(correction_batch)

static bool add_level(const Estimator *estimator, const Level *level, Error *error) {
  Scheme *scheme = estimator->scheme;
  const State *state = scheme->state;
  const BatchList *viscous = &scheme->set.cells;
  Vec *const *array = scheme->scratch;
  if (level->in_slope != 0) {
    if (!source_set_time(&scheme->source, level->time, error)) return false;
    convective_update(&(CellSweep){state, level->u, level->faces->flux, scheme->source.values,
                                   .out = array[RATE]});
    COMBINE(state, NULL, array[MIDDLE], {1, array[MIDDLE]}, {level->in_value, array[RATE]});
    COMBINE(state, NULL, array[IMBALANCE], {1, array[IMBALANCE]}, {level->in_slope, array[RATE]});
  }
  if (level->in_flux != 0) {
    scheme_viscous_rate(scheme, level->u, level->faces, array[VISCOUS_RATE], estimator->flux);
    COMBINE(state, viscous, array[MIDDLE], {1, array[MIDDLE]},
            {level->in_value, array[VISCOUS_RATE]});
    COMBINE(state, viscous, array[IMBALANCE], {1, array[IMBALANCE]},
            {level->in_slope - level->in_flux, array[VISCOUS_RATE]});
  }
  if (level->in_correction != 0 && state->mesh->dim == 1)
    correction_batch_sweep(state, &(CorrectionSweep){state, level, array[IMBALANCE]},
                           state->space->batches);
  return true;
}

/* Puts the convective face values of u into the scheme's own. */
static bool find_faces(Scheme *scheme, const Vec *u, double time, Error *error) {
  if (!boundaries_set_time(&scheme->boundaries, time, error)) return false;
  scheme->traces_are_current = false;
  take_traces(scheme->state, NULL, u, scheme->traces);
  scheme_convective_faces(scheme, scheme->state->ledger.step_size, &scheme->faces, true);
  return true;
}

/* How the two levels are joined: what multiplies their difference in ∂t v_h, and their parts. */
typedef struct {
  double in_difference;
  Level old, new;
} Join;

static Join join_of(const Scheme *scheme) {
  const State *state = scheme->state;
  const double tau = state->ledger.step_size, time = state->ledger.time;
  Join join = {.old = {state->previous, &scheme->faces, time - tau},
               .new = {state->u, &state->faces, time}};
  if (tau == 0) { /* no step yet: the semi-discrete scheme at this instant */
    join.new.in_slope = join.new.in_flux = 1;
    return join;
  }
  join.new.in_correction = 1 / tau;
  join.old.in_correction = -1 / tau;
  if (tableau_of(state->settings->scheme.stepper)->order == 1) {
    join.in_difference = 1 / tau; /* a line, with the flux of backward Euler */
    join.new.in_flux = 1;
    return join;
  }
  /* Hermite's cubic. σ̂ is linear in time: the flux of the cubic would apply a stiff operator twice.
   */
  join.in_difference = 1.5 / tau;
  join.old.in_value = tau / 8;
  join.new.in_value = -tau / 8;
  join.old.in_slope = join.new.in_slope = -0.25;
  join.old.in_flux = join.new.in_flux = 0.5;
  return join;
}

/* A cubic through two positive states may leave the physical ones beside a shock. Such a cell takes
 * their average, which cannot. */
KERNEL void admissible_batch(Spec spec, const Scheme *scheme, int batch) {
  if (!spec.equations->gas) return;
  const State *state = scheme->state;
  const size_t offset = nodal_offset(spec, batch);
  Vec *middle = &scheme->scratch[MIDDLE][offset];
  const Fields mean = cell_means(spec, state->space, batch, middle);
  const Lowest lowest =
      lowest_values(spec, state, batch, &mean, scheme->scratch[MIDDLE], scheme->traces);
  const Mask lost = ~(vec_positive(lowest.density) & vec_positive(lowest.pressure));
  if (!mask_any(lost)) return;
  for (int k = 0; k < spec.fields * spec.nodes; k++)
    middle[k] =
        vec_select(lost, 0.5 * (state->previous[offset + k] + state->u[offset + k]), middle[k]);
  retrace_batch(state, batch, scheme->scratch[MIDDLE], scheme->traces);
}
SWEEP_BY_EQUATIONS(admissible_batch)

static bool advance_sums(State *state, Error *error) {
  const Space *space = state->space;
  Vec sum[RATE_COUNT] = {0}, dropped = vec_of(0);
  for (int b = 0; b < space->batches; b++) {
    const Mask counts = vec_positive(space->batch[b].geometry->measure);
    const Vec *rates = &state->rates[(size_t)b * RATE_COUNT];
    for (Rate r = 0; r < RATE_COUNT; r++) sum[r] += vec_where(counts, rates[r]);
    for (int p = 0; p < state->physics.process_count; p++)
      dropped += vec_where(counts, (1 - state->last_model[p][b]) * rates[RATE_IF_SIMPLE + p]);
  }
  Ledger *ledger = &state->ledger;
  if (!isfinite(lanes_sum(sum[RATE_MODEL] + sum[RATE_DISC])))
    return fail(
        error,
        "at t = %.6g the indicators are not finite; try scheme.limiter = shock, or a smaller step",
        ledger->time);
  const double span = ledger->time - ledger->estimated_until;
  ledger->e_model += span * lanes_sum(sum[RATE_MODEL]);
  ledger->e_model_dropped += span * lanes_sum(dropped);
  ledger->e_disc += span * lanes_sum(sum[RATE_DISC]);
  ledger->e_hyperbolic += span * lanes_sum(sum[RATE_HYPERBOLIC]);
  ledger->estimated_until = ledger->time;
  return true;
}

static bool add_old_level(const Estimator *estimator, const Level *old, Error *error) {
  Scheme *scheme = estimator->scheme;
  const bool has_part =
      old->in_slope != 0 || (old->in_correction != 0 && scheme->state->mesh->dim == 1);
  if (!has_part) return true;
  if (!find_faces(scheme, old->u, old->time, error)) return false;
  if (old->in_flux != 0) scheme_viscous_faces(scheme, old->u, old->faces);
  return add_level(estimator, old, error);
}

bool estimate(const Estimator *estimator, Error *error) {
  Scheme *scheme = estimator->scheme;
  State *state = scheme->state;
  Vec *middle = scheme->scratch[MIDDLE], *imbalance = scheme->scratch[IMBALANCE];
  const Join join = join_of(scheme);
  const double time = state->ledger.time - state->ledger.step_size / 2;
  scheme_select_model(scheme, state->last_model);
  COMBINE(state, NULL, middle, {0.5, state->previous}, {0.5, state->u});
  COMBINE(state, NULL, imbalance, {-join.in_difference, state->previous},
          {join.in_difference, state->u});
  for (int d = 0; d < state->mesh->dim; d++)
    nodal_combine(state, &scheme->set.cells, estimator->flux[d], NULL, 0);
  if (!add_level(estimator, &join.new, error) || !add_old_level(estimator, &join.old, error) ||
      !boundaries_set_time(&scheme->boundaries, time, error) ||
      !source_set_time(&scheme->source, time, error))
    return false;

  scheme->traces_are_current = false;
  take_traces(state, NULL, middle, scheme->traces);
  if (state->physics.equations->gas) admissible_batch_sweep(state, scheme, state->space->batches);
  scheme_convective_faces(scheme, state->ledger.step_size, &scheme->faces, true);
  compute_indicators(&(Instant){state, &scheme->set, middle, scheme->faces.state, imbalance,
                                scheme->source.values, join.new.in_flux, estimator->flux});
  if (!advance_sums(state, error)) return false;
  state->stage = STAGE_ESTIMATED;
  return true;
}
