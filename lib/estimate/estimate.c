#include "estimate/estimate.h"

#include "dg/range.h"
#include "scheme/operator.h"
#include "state/nodal.h"

/* What is put together for the middle of the step, as nodal values. */
typedef struct {
  Vec *u;             /* v_h */
  Vec *net_rate;      /* ∂t v̂ - div σ̂ */
  Vec *flux[MAX_DIM]; /* σ̂, by reference direction */
} Middle;

/* One end of the step, and its part in the middle of it. With d = ∂t v_h of the semi-discrete
 * scheme, it adds in_value × d to v_h, and in_slope × d to ∂t v_h. */
typedef struct {
  const Vec *u;
  double time;
  double in_value, in_slope;
  double in_flux;       /* its share of σ̂ */
  double in_correction; /* times its v̂ - v_h, added to ∂t v̂ */
} Level;

typedef struct {
  const State *state;
  const Level *level;
  const Vec *face_state;
  Vec *net_rate;
} CorrectionSweep;

/* In 1D alone does v̂ differ from v_h at the nodes. */
KERNEL void correction_batch(Spec spec, const CorrectionSweep *sweep, int batch) {
  if (spec.dim != 1) return;
  const Space *space = sweep->state->space;
  const Correction *correction = &space->basis.correction[solution_correction(spec.dim)];
  const int fields = sweep->state->physics.fields;
  for (int f = 0; f < fields; f++) {
    SideValues w;
    gather_sides(spec, space, batch, &sweep->face_state[f], fields, &w);
    const size_t first = nodal_offset(spec, batch * fields + f);
    UNROLLED (end, 2) {
      const Vec gap =
          w.on[end][0] - line_sum(spec, space->basis.end[end], &sweep->level->u[first], 0, 0);
      UNROLLED (i, spec.n)
        sweep->net_rate[first + i] += sweep->level->in_correction * correction->value[end][i] * gap;
    }
  }
}
SPECIALISE_BY_SHAPE(correction_batch, add_correction);

static bool is_corrected(const State *state, const Level *level) {
  return level->in_correction != 0 && state->mesh->dim == 1;
}

static void correct(const State *state, const Level *level, const Vec *face_state,
                    const Middle *middle) {
  const CorrectionSweep sweep = {
      .state = state, .level = level, .face_state = face_state, .net_rate = middle->net_rate};
  if (is_corrected(state, level))
    PARALLEL(state->space->batches, shape_task(&add_correction, state, &sweep));
}

static RateSums sums_of(const Level *level, const Middle *middle) {
  return (RateSums){2, {{middle->u, level->in_value}, {middle->net_rate, level->in_slope}}};
}

static bool add_new_convection(Scheme *scheme, Arena arena, const Level *new,
                               const FaceValues *faces, const Middle *middle, Error *error) {
  const State *state = scheme->state;
  const Evaluation evaluation = {.u = whole_array(new->u),
                                 .time = new->time,
                                 .use = USE_IN_SUMS,
                                 .sums = sums_of(new, middle)};
  correct(state, new, faces->state, middle);
  return new->in_slope == 0 ||
         operator_apply_to_fluxes(scheme, arena, &evaluation, faces->flux, error);
}

static bool add_old_convection(Scheme *scheme, Arena arena, const Level *old, const Middle *middle,
                               Error *error) {
  const State *state = scheme->state;
  Vec *face_state = is_corrected(state, old) ? arena_take(&arena, state_face_size(state)) : NULL;
  const Evaluation evaluation = {.u = whole_array(old->u),
                                 .time = old->time,
                                 .step_size = state->step_size,
                                 .face_state = face_state,
                                 .use = USE_IN_SUMS,
                                 .sums = sums_of(old, middle)};
  if (old->in_slope != 0) {
    if (!operator_apply(scheme, arena, &evaluation, error)) return false;
  } else if (face_state) {
    if (!boundaries_set_time(&scheme->boundaries, old->time, error)) return false;
    take_admissible_traces(&scheme->limiter, NULL, old->u, scheme->traces);
    scheme_face_states(scheme, evaluation.step_size, face_state);
  }
  correct(state, old, face_state, middle);
  return true;
}

/* From a level's diffused variables, which `make` may first write, and their face values. */
static void add_viscous_level(const Scheme *scheme, Arena arena, const Level *level,
                              ViscousSweep sweep, Task make, const Middle *middle) {
  const State *state = scheme->state;
  const BatchList *viscous = &scheme->set.cells;
  sweep.rate = arena_take(&arena, state_nodal_size(state));
  PARALLEL(viscous->count, make, CLEARING(state, viscous, sweep.rate), viscous_task(&sweep),
           COMBINING(state, viscous, middle->u, {1, middle->u}, {level->in_value, sweep.rate}),
           COMBINING(state, viscous, middle->net_rate, {1, middle->net_rate},
                     {level->in_slope - level->in_flux, sweep.rate}));
}

/* How the two levels are joined: what multiplies their difference in ∂t v_h, and their parts. */
typedef struct {
  double in_difference;
  double in_mean; /* what multiplies the step's mean div σ̂ in ∂t v_h - div σ̂, if that is used */
  Level old, new;
  const FaceValues *faces; /* of the new level */
  const StepMean *mean;
  const Vec *middle; /* v_h, if the step has kept it */
} Join;

static Join join_of(const State *state, const FaceValues *faces, const Controller *controller) {
  const StepMean *mean = &controller->mean;
  const double tau = state->step_size, time = state->time;
  Join join = {.old = {.u = state->previous, .time = time - tau},
               .new = {.u = state->u, .time = time},
               .faces = faces,
               .mean = mean};
  if (tau == 0) { /* no step yet: the semi-discrete scheme at this instant */
    join.new.in_slope = join.new.in_flux = 1;
    return join;
  }
  join.new.in_correction = 1 / tau;
  join.old.in_correction = -1 / tau;
  if (state->settings->scheme.stepper == STEPPER_IMEX1) {
    join.in_difference = 1 / tau; /* a line, with the flux of backward Euler */
    join.new.in_flux = 1;
    return join;
  }
  /* A parabola through a stage, which unlike the rates of the ends has no stiff error. */
  if (controller->middle.is_kept) {
    join.middle = controller->middle.u;
    join.in_difference = 1 / tau;
    join.in_mean = -1;
    return join;
  }
  /* Hermite's cubic. Its own flux would apply a stiff operator twice, so σ̂ is simpler. */
  join.in_difference = 1.5 / tau;
  join.old.in_value = tau / 8;
  join.new.in_value = -tau / 8;
  join.old.in_slope = join.new.in_slope = -0.25;
  /* σ̂ is linear in time or, after a stiff step, that step's mean flux: the fluxes of the ends would
   * magnify its least error. */
  if (mean->is_kept)
    join.in_mean = join.old.in_slope + join.new.in_slope - 1;
  else
    join.old.in_flux = join.new.in_flux = 0.5;
  return join;
}

/* Boundary data that changes is averaged over the step too, by Simpson's rule, as imex3 does. */
static bool add_mean_flux(Scheme *scheme, const Join *join, const Middle *middle, Error *error) {
  static const double simpson[] = {1.0 / 6, 2.0 / 3, 1.0 / 6};
  const State *state = scheme->state;
  const int times = scheme->boundaries.use_time ? 3 : 1;
  for (int k = 0; k < times; k++) {
    if (!boundaries_set_time(&scheme->boundaries, state->time - k * state->step_size / 2, error))
      return false;
    add_viscous_terms(scheme, join->mean->diffused,
                      times > 1 ? join->in_mean * simpson[k] : join->in_mean, middle->net_rate,
                      middle->flux);
  }
  return true;
}

static bool add_middle_flux(Scheme *scheme, Vec *diffused, const Middle *middle, Error *error) {
  const State *state = scheme->state;
  if (!boundaries_set_time(&scheme->boundaries, state->time - state->step_size / 2, error))
    return false;
  PARALLEL(scheme->set.cells.count,
           diffused_task(&(DiffusedSweep){
               .state = state, .list = &scheme->set.cells, .u = middle->u, .diffused = diffused}));
  add_viscous_terms(scheme, diffused, -1, middle->net_rate, middle->flux);
  return true;
}

static bool add_diffusion(Scheme *scheme, Arena arena, const Join *join, const Middle *middle,
                          Error *error) {
  const State *state = scheme->state;
  const BatchList *viscous = &scheme->set.cells;
  for (int d = 0; d < state->mesh->dim; d++)
    nodal_combine(state, viscous, middle->flux[d], NULL, 0);
  Vec *diffused = arena_take(&arena, state_nodal_size(state));
  if (join->middle) return add_middle_flux(scheme, diffused, middle, error);
  if (join->in_mean != 0) return add_mean_flux(scheme, join, middle, error);
  ViscousSweep sweep = {.scheme = scheme,
                        .diffused = diffused,
                        .faces = join->faces,
                        .weight = 1,
                        .flux = middle->flux};
  const DiffusedSweep of_new = {
      .state = state, .list = viscous, .u = join->new.u, .diffused = diffused};
  add_viscous_level(scheme, arena, &join->new, sweep,
                    viscous_prepare(scheme, diffused, diffused_task(&of_new)), middle);
  if (join->old.in_flux == 0) return true;
  if (!boundaries_set_time(&scheme->boundaries, join->old.time, error)) return false;
  sweep.faces = &scheme->viscous_faces;
  viscous_faces_of_solution(scheme, join->old.u, diffused, sweep.faces);
  add_viscous_level(scheme, arena, &join->old, sweep, NO_TASK, middle);
  return true;
}

static bool find_rates(Scheme *scheme, Arena arena, const Join *join, const Middle *middle,
                       Vec *rates, Error *error) {
  const State *state = scheme->state;
  const double time = state->time - state->step_size / 2;
  PARALLEL(
      state->space->batches, trace_task(&(TraceSweep){state, NULL, middle->u, scheme->traces}),
      system_task(KERNEL_ADMISSIBLE, state, &(AdmissibleSweep){state, middle->u, scheme->traces}),
      positivity_task(&(PositivitySweep){
          .limiter = &scheme->limiter, .u = middle->u, .traces = scheme->traces}));
  if (!boundaries_set_time(&scheme->boundaries, time, error) ||
      !source_evaluate(&scheme->source, whole_array(middle->u), time, error))
    return false;
  Vec *face_state = arena_take(&arena, state_face_size(state));
  scheme_face_states(scheme, state->step_size, face_state);
  compute_indicators(
      &(Midpoint){.state = state,
                  .set = &scheme->set,
                  .u = middle->u,
                  .face_state = face_state,
                  .net_rate = middle->net_rate,
                  .source = scheme->source.values,
                  .flux_weight = join->in_mean != 0 ? 1 / join->in_mean : join->new.in_flux,
                  .flux = middle->flux},
      rates);
  return true;
}

bool estimate_rates(Scheme *scheme, const Reconstruction *reconstruction,
                    const Controller *controller, Vec *rates, Error *error) {
  const State *state = scheme->state;
  const Join join = join_of(state, &reconstruction->faces, controller);
  scheme_select_model(scheme, state->last_model);
  scheme->traces_are_current = false;
  Arena arena = scheme->arena;
  Middle middle = {.u = arena_take(&arena, state_nodal_size(state))};
  middle.net_rate = arena_take(&arena, state_nodal_size(state));
  PARALLEL(state->space->batches,
           join.middle ? COMBINING(state, NULL, middle.u, {1, join.middle})
                       : COMBINING(state, NULL, middle.u, {0.5, state->previous}, {0.5, state->u}),
           COMBINING(state, NULL, middle.net_rate, {-join.in_difference, state->previous},
                     {join.in_difference, state->u}));
  if (!add_new_convection(scheme, arena, &join.new, join.faces, &middle, error) ||
      !add_old_convection(scheme, arena, &join.old, &middle, error))
    return false;
  for (int d = 0; d < state->mesh->dim; d++)
    middle.flux[d] = arena_take(&arena, state_nodal_size(state));
  return add_diffusion(scheme, arena, &join, &middle, error) &&
         find_rates(scheme, arena, &join, &middle, rates, error);
}

bool advance_indicators(const Scheme *scheme, Indicators *indicators, bool counts, Error *error) {
  const State *state = scheme->state;
  enum { DROPPED = RATE_HYPERBOLIC + 1, SUMS };
  const Space *space = state->space;
  Sum sum[SUMS] = {0};
  for (int b = 0; b < space->batches; b++) {
    const Mask real = space_real_lanes(space, b);
    const Vec *rates = &indicators->rates[(size_t)b * RATE_COUNT];
    for (Rate r = 0; r <= RATE_HYPERBOLIC; r++) sum_add(&sum[r], b, vec_where(real, rates[r]));
    for (int p = 0; p < state->physics.process_count; p++)
      sum_add(&sum[DROPPED], b,
              vec_where(real, (1 - state->last_model[p][b]) * rates[RATE_IF_SIMPLE + p]));
  }
  double total[SUMS];
  sums_total(space_ranks(space), sum, SUMS, total);
  if (!isfinite(total[RATE_MODEL] + total[RATE_DISC]))
    return check_overshoots_of_law(&scheme->boundaries, error) &&
           fail(error,
                "at t = %.6g the indicators are not finite; try scheme.limiter = shock, or a "
                "smaller step",
                state->time);
  if (!counts) return true;
  const double span = state->time - indicators->until;
  indicators->model += span * total[RATE_MODEL];
  indicators->model_dropped += span * total[DROPPED];
  indicators->disc += span * total[RATE_DISC];
  indicators->hyperbolic += span * total[RATE_HYPERBOLIC];
  indicators->until = state->time;
  return true;
}
