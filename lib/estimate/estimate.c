#include "estimate/estimate.h"

#include "estimate/indicators.h"
#include "estimate/reconstruct.h"
#include "limit/positivity.h"
#include "solve/tableau.h"
#include "space/nodal.h"

/* The scheme's scratch arrays, as dg/scheme.h lists them. FLUX is σ̂, by reference direction. */
enum { MIDDLE, IMBALANCE, FLUX, RATE = SCRATCH_FACE_STATE };
_Static_assert(FLUX + MAX_DIM <= RATE, "σ̂ is kept while a rate is found");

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
  gather_sides(spec, space, batch, sweep->level->faces->state, spec.fields, &w);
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
TASK_BY_EQUATIONS(correction_batch)

static bool is_corrected(const State *state, const Level *level) {
  return level->in_correction != 0 && state->mesh->dim == 1;
}

/* The correction comes first, because the rate may take the place of the face states. */
static bool add_convection(Scheme *scheme, const Level *level, Error *error) {
  const State *state = scheme->state;
  Vec *const *array = scheme->scratch;
  if (is_corrected(state, level))
    PARALLEL(state->space->batches,
             correction_batch_task(state, &(CorrectionSweep){state, level, array[IMBALANCE]}));
  if (level->in_slope == 0) return true;
  if (!source_set_time(&scheme->source, level->time, error)) return false;
  PARALLEL(
      state->space->batches,
      update_task(&(CellSweep){state, level->u, level->faces->flux, scheme->source.values,
                               .keep = 1, .step = 1, .out = array[RATE]}),
      COMBINING(state, NULL, array[MIDDLE], {1, array[MIDDLE]}, {level->in_value, array[RATE]}),
      COMBINING(state, NULL, array[IMBALANCE], {1, array[IMBALANCE]},
                {level->in_slope, array[RATE]}));
  return true;
}

static bool add_old_convection(Scheme *scheme, const Level *old, Error *error) {
  const State *state = scheme->state;
  if (old->in_slope == 0 && !is_corrected(state, old)) return true;
  if (!boundaries_set_time(&scheme->boundaries, old->time, error)) return false;
  take_traces(state, NULL, old->u, scheme->traces);
  scheme_convective_faces(scheme, state->ledger.step_size, old->faces->flux,
                          is_corrected(state, old) ? old->faces->state : NULL);
  return add_convection(scheme, old, error);
}

static void add_viscous_level(const Scheme *scheme, const Level *level) {
  const State *state = scheme->state;
  const BatchList *viscous = &scheme->set.cells;
  Vec *const *array = scheme->scratch;
  PARALLEL(
      viscous->count,
      diffused_task(&(DiffusedSweep){state, viscous, level->u, scheme->diffused, NULL}),
      CLEARING(state, viscous, array[RATE]),
      viscous_task(
          &(ViscousSweep){scheme, scheme->diffused, level->faces, 1, array[RATE], &array[FLUX]}),
      COMBINING(state, viscous, array[MIDDLE], {1, array[MIDDLE]}, {level->in_value, array[RATE]}),
      COMBINING(state, viscous, array[IMBALANCE], {1, array[IMBALANCE]},
                {level->in_slope - level->in_flux, array[RATE]}));
}

/* How the two levels are joined: what multiplies their difference in ∂t v_h, and their parts. */
typedef struct {
  double in_difference;
  double in_mean; /* what multiplies the step's mean div σ̂ in ∂t v_h - div σ̂, if that is used */
  Level old, new;
} Join;

static Join join_of(const Scheme *scheme) {
  const State *state = scheme->state;
  const double tau = state->ledger.step_size, time = state->ledger.time;
  Join join = {.old = {.u = state->previous, .faces = &scheme->faces, .time = time - tau},
               .new = {.u = state->u, .faces = &state->faces, .time = time}};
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
  /* Hermite's cubic. Its own flux would apply a stiff operator twice, so σ̂ is simpler. */
  join.in_difference = 1.5 / tau;
  join.old.in_value = tau / 8;
  join.new.in_value = -tau / 8;
  join.old.in_slope = join.new.in_slope = -0.25;
  /* σ̂ is linear in time or, after a stiff step, that step's mean flux: the fluxes of the ends would
   * magnify its least error. */
  if (state->has_mean)
    join.in_mean = join.old.in_slope + join.new.in_slope - 1;
  else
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
  if (clearly_positive(spec, state, middle)) return;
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
TASK_BY_EQUATIONS(admissible_batch)

static bool advance_sums(State *state, Error *error) {
  enum { DROPPED = RATE_HYPERBOLIC + 1, SUMS };
  const Space *space = state->space;
  Sum sum[SUMS] = {0};
  for (int b = 0; b < space->batches; b++) {
    const Mask counts = space_real_lanes(space, b);
    const Vec *rates = &state->rates[(size_t)b * RATE_COUNT];
    for (Rate r = 0; r <= RATE_HYPERBOLIC; r++) sum_add(&sum[r], b, vec_where(counts, rates[r]));
    for (int p = 0; p < state->physics.process_count; p++)
      sum_add(&sum[DROPPED], b,
              vec_where(counts, (1 - state->last_model[p][b]) * rates[RATE_IF_SIMPLE + p]));
  }
  double total[SUMS];
  sums_total(space_ranks(space), sum, SUMS, total);
  Ledger *ledger = &state->ledger;
  if (!isfinite(total[RATE_MODEL] + total[RATE_DISC]))
    return fail(
        error,
        "at t = %.6g the indicators are not finite; try scheme.limiter = shock, or a smaller step",
        ledger->time);
  const double span = ledger->time - ledger->estimated_until;
  ledger->e_model += span * total[RATE_MODEL];
  ledger->e_model_dropped += span * total[DROPPED];
  ledger->e_disc += span * total[RATE_DISC];
  ledger->e_hyperbolic += span * total[RATE_HYPERBOLIC];
  ledger->estimated_until = ledger->time;
  return true;
}

/* Boundary data that changes is averaged over the step too, by Simpson's rule, as imex3 does. */
static bool add_mean_flux(Scheme *scheme, double weight, Error *error) {
  static const double simpson[] = {1.0 / 6, 2.0 / 3, 1.0 / 6};
  const State *state = scheme->state;
  const int times = scheme->boundaries.use_time ? 3 : 1;
  for (int k = 0; k < times; k++) {
    if (!boundaries_set_time(&scheme->boundaries,
                             state->ledger.time - k * state->ledger.step_size / 2, error))
      return false;
    scheme_add_diffusion(scheme, state->mean_diffused, times > 1 ? weight * simpson[k] : weight,
                         scheme->scratch[IMBALANCE], &scheme->scratch[FLUX]);
  }
  return true;
}

/* After all convection, whose face fluxes σ̂ may overwrite. */
static bool add_diffusion(Scheme *scheme, const Join *join, Error *error) {
  const State *state = scheme->state;
  for (int d = 0; d < state->mesh->dim; d++)
    nodal_combine(state, &scheme->set.cells, scheme->scratch[FLUX + d], NULL, 0);
  if (join->in_mean != 0) return add_mean_flux(scheme, join->in_mean, error);
  add_viscous_level(scheme, &join->new);
  if (join->old.in_flux == 0) return true;
  if (!boundaries_set_time(&scheme->boundaries, join->old.time, error)) return false;
  scheme_viscous_faces(scheme, join->old.u, join->old.faces);
  add_viscous_level(scheme, &join->old);
  return true;
}

bool estimate(Scheme *scheme, Error *error) {
  State *state = scheme->state;
  Vec *middle = scheme->scratch[MIDDLE], *imbalance = scheme->scratch[IMBALANCE];
  const Join join = join_of(scheme);
  const double time = state->ledger.time - state->ledger.step_size / 2;
  scheme_select_model(scheme, state->last_model);
  scheme->traces_are_current = false;
  PARALLEL(state->space->batches,
           COMBINING(state, NULL, middle, {0.5, state->previous}, {0.5, state->u}),
           COMBINING(state, NULL, imbalance, {-join.in_difference, state->previous},
                     {join.in_difference, state->u}));
  if (!add_convection(scheme, &join.new, error) || !add_old_convection(scheme, &join.old, error) ||
      !add_diffusion(scheme, &join, error) ||
      !boundaries_set_time(&scheme->boundaries, time, error) ||
      !source_set_time(&scheme->source, time, error))
    return false;

  const double flux_weight = join.in_mean != 0 ? 1 / join.in_mean : join.new.in_flux;
  PARALLEL(state->space->batches, trace_task(&(TraceSweep){state, NULL, middle, scheme->traces}),
           admissible_batch_task(state, scheme));
  scheme_convective_faces(scheme, state->ledger.step_size, NULL, scheme->faces.state);
  compute_indicators(&(Midpoint){state, &scheme->set, middle, scheme->faces.state, imbalance,
                                 scheme->source.values, flux_weight, &scheme->scratch[FLUX]});
  if (!advance_sums(state, error)) return false;
  state->stage = STAGE_ESTIMATED;
  return true;
}
