#include "time/trial_step.h"

#include <string.h>

#include "scheme/operator.h"
#include "state/nodal.h"
#include "time/data_range.h"
#include "time/implicit.h"
#include "time/legendre.h"
#include "time/paired.h"

_Static_assert(1 + MAX_SOLVES <= MOST_TERMS, "a stage adds the rates of all solves to its start");

/* A trial step under way. */
typedef struct {
  const Stepping *stepping;
  Scheme *scheme;
  State *state;
  TrialStep *trial;
  StepMean *mean;
  Arena arena;
  Overlay u;          /* the last stage */
  Overlay start;      /* the old solution or, in a split step, what the first half has made of it */
  Vec *half_diffused; /* that, on the viscous set */
  Vec *rate[MAX_SOLVES]; /* of diffusion, as each solve found it */
  PairedStep paired;     /* zeroed, if all cells take the same stages */
  Scales source_scales;
  Range boundary_data, source_data; /* of a scalar law, on this rank */
} StepContext;

static bool diffuses(const StepContext *context, Diffusing way) {
  return context->scheme->set.anywhere && context->trial->tableau->diffusing == way;
}

static bool is_sound(const StepContext *context) {
  return context->trial->failure.kind == NO_FAILURE;
}

static double time_at(const StepContext *context, double share) {
  return context->state->time + share * context->trial->size;
}

static void note_boundary_data(StepContext *context) {
  const Scheme *scheme = context->scheme;
  if (!context->state->physics.equations->has_maximum_principle) return;
  context->boundary_data = range_union(context->boundary_data, boundary_range(&scheme->boundaries));
}

static void note_source_data(StepContext *context) {
  const Source *source = &context->scheme->source;
  if (context->state->physics.equations->has_maximum_principle && source_is_present(source))
    context->source_data =
        range_union(context->source_data, nodal_range(context->state, source->values));
}

/* Looks at what the positivity limiter has found in u. */
static void judge_positivity(const StepContext *context, Vec *u, bool diffused) {
  const Scheme *scheme = context->scheme;
  GlobalIndex lost = first_lost_cell(&scheme->limiter);
  if (lost != NONE && diffused && context->state->physics.equations->internal_energy) {
    borrow_internal_energy(&scheme->limiter, context->arena, &scheme->set, u, scheme->traces);
    lost = first_lost_cell(&scheme->limiter);
  }
  if (lost != NONE) context->trial->failure = (Failure){NOT_POSITIVE, lost};
}

/* The step was chosen for the source at its start, but that may switch on within it. */
static bool outruns_source(const StepContext *context, const RungeKuttaStage *stage) {
  const double margin = 4;
  return stage->explicit_time > 0 && isnan(context->state->settings->time.step) &&
         context->trial->size > margin * source_step_limit(&context->scheme->source, context->u,
                                                           time_at(context, stage->explicit_time),
                                                           context->source_scales);
}

static bool take_early_stages(StepContext *context, Error *error) {
  for (int stage = 1; shortest_member_at(stage) > LEAST_EVALUATIONS; stage++) {
    if (shortest_member_at(stage) > context->paired.pairing->longest) continue;
    Region region;
    const Evaluation evaluation = paired_early_stage(&context->paired, stage, &region);
    if (!operator_apply(context->scheme, context->arena, &evaluation, error)) return false;
    note_boundary_data(context);
  }
  paired_end_early_stages(&context->paired);
  context->trial->evaluations += context->paired.pairing->mean - LEAST_EVALUATIONS;
  return true;
}

static bool convect(StepContext *context, int index, Error *error) {
  Scheme *scheme = context->scheme;
  const RungeKuttaStage *stage = &context->trial->tableau->stage[index];
  const bool is_mixed = context->paired.euler && index > 0;
  if (is_mixed && index == 1 && !take_early_stages(context, error)) return false;
  if (outruns_source(context, stage)) {
    context->trial->failure = (Failure){OUTRUN, NONE};
    return true;
  }
  const Evaluation evaluation = {
      .u = context->u,
      .time = time_at(context, stage->explicit_time),
      .step_size = context->trial->size,
      .has_traces = true,
      .diffuses = diffuses(context, DIFFUSING_EXPLICITLY),
      .use = USE_IN_STAGE,
      .stage = {.base = context->start,
                .keep = stage->keep,
                .step = context->trial->tableau->stride * context->trial->size,
                .out = context->state->u,
                .mixed = is_mixed ? paired_weights(&context->paired,
                                                   PAIRED_STAGES - LEAST_EVALUATIONS + index)
                                  : NULL}};
  if (!operator_apply(scheme, context->arena, &evaluation, error)) return false;
  note_boundary_data(context);
  note_source_data(context);
  context->u = whole_array(context->state->u);
  context->trial->evaluations++;
  judge_positivity(context, context->state->u, evaluation.diffuses);
  return true;
}

/* After diffusion has changed u on the viscous set. */
static void finish_diffusion(const StepContext *context, Vec *u) {
  const Scheme *scheme = context->scheme;
  const PositivitySweep positivity =
      positivity_of_set(&scheme->limiter, &scheme->set, u, scheme->traces);
  PARALLEL(scheme->set.cells.count,
           trace_task(&(TraceSweep){context->state, &scheme->set.cells, u, scheme->traces}),
           positivity_task(&positivity));
  judge_positivity(context, u, true);
}

/* Adds the diffusion that is known before a stage's solve. A stage that keeps nothing of the last
 * one starts again from the old solution, which it has left only on the viscous set. */
static void add_known_diffusion(const StepContext *context, int index) {
  const State *state = context->state;
  const RungeKuttaStage *stage = &context->trial->tableau->stage[index];
  Term terms[1 + MAX_SOLVES] = {{1, stage->keep > 0 ? state->u : state->previous}};
  for (int k = 0; k < index; k++)
    terms[1 + k] = (Term){context->trial->size * (stage->a[k] - stage->keep * stage[-1].a[k]),
                          context->rate[k]};
  if (index > 0) nodal_combine(state, &context->scheme->set.cells, state->u, terms, 1 + index);
}

static Failure why_unsolved(const StepContext *context, FailureKind kind) {
  if (context->u.rest == context->state->u) {
    const Failure failure = check_solution(&context->stepping->cfl);
    if (failure.kind != NO_FAILURE) return failure;
  }
  const BatchList *cells = &context->scheme->set.cells;
  return (Failure){
      kind, mesh_first_named(context->state->mesh,
                             cells->count ? space_cell(context->state->space, cells->batch[0], 0)
                                          : NONE)};
}

static bool solve(StepContext *context, int index, Error *error) {
  Scheme *scheme = context->scheme;
  const State *state = context->state;
  const Tableau *tableau = context->trial->tableau;
  const double *a = tableau->stage[index].a;
  double share = 0;
  for (int k = 0; k <= index; k++) share += a[k];
  if (!boundaries_set_time(&scheme->boundaries, time_at(context, share), error)) return false;
  note_boundary_data(context);
  context->rate[index] = arena_take(&context->arena, state_nodal_size(state));
  Arena arena = context->arena;
  const ImplicitStage stage = {.gamma = a[index] * context->trial->size,
                               .guess = index > 0 ? context->rate[index - 1] : NULL,
                               .rate = context->rate[index],
                               .diffused = arena_take(&arena, state_nodal_size(state))};
  if (!implicit_solve(scheme, arena, &stage))
    context->trial->failure = why_unsolved(context, NOT_CONVERGED);
  else if (context->mean->is_kept)
    COMBINE(state, &scheme->set.cells, context->mean->diffused, {1, context->mean->diffused},
            {tableau->stage[tableau->stages - 1].a[index], stage.diffused});
  return true;
}

/* Only a finished stage may be limited. A stiff solve would undo the limiter's change and book that
 * as diffusion, which the later stages add again, magnified. */
static bool take_stage(StepContext *context, int index, Error *error) {
  const Tableau *tableau = context->trial->tableau;
  const RungeKuttaStage *stage = &tableau->stage[index];
  if (stage->keep > 0 && !convect(context, index, error)) return false;
  if (is_sound(context) && diffuses(context, DIFFUSING_IMPLICITLY)) {
    add_known_diffusion(context, index);
    if (stage->a[index] != 0 && !solve(context, index, error)) return false;
    const bool dropped = index + 1 < tableau->stages && stage[1].keep == 0;
    if (is_sound(context) && !dropped) finish_diffusion(context, context->state->u);
  }
  return true;
}

/* One of the two halves of Strang's splitting, between which convection takes a whole step. */
static bool diffuse_apart(const StepContext *context, double share, const Vec *from, Vec *into,
                          Error *error) {
  if (!is_sound(context) || !diffuses(context, DIFFUSING_APART)) return true;
  const double stiffness =
      ranks_largest(mesh_ranks(context->state->mesh),
                    diffusion_rate(context->scheme, context->arena, from, NULL));
  const LegendreStep step = {.from = from,
                             .into = into,
                             .time = time_at(context, share),
                             .size = context->trial->size / 2,
                             .stiffness = stiffness,
                             .mean = context->mean->diffused,
                             .in_mean = 0.5};
  if (!(isfinite(stiffness) && legendre_stages(step.size, stiffness) <= MOST_LEGENDRE_STAGES)) {
    context->trial->failure = why_unsolved(context, TOO_STIFF);
    return true;
  }
  if (!legendre_step(context->scheme, context->arena, &step, error)) return false;
  finish_diffusion(context, into);
  return true;
}

static void start(StepContext *context) {
  State *state = context->state;
  const ViscousSet *set = &context->scheme->set;
  scheme_trace_solution(context->scheme);
  memset(context->scheme->limiter.lost, 0, state->space->batches * sizeof(LaneSet));
  /* A solve changes the viscous set alone, and so needs the rest in its place. */
  const bool in_place = diffuses(context, DIFFUSING_IMPLICITLY);
  if (in_place)
    state_keep_as_previous(state);
  else
    state_retire_solution(state);
  context->start = whole_array(state->previous);
  if (diffuses(context, DIFFUSING_APART))
    context->start = (Overlay){
        .rest = state->previous, .chosen = context->half_diffused, .is_chosen = set->touched};
  context->u = in_place ? whole_array(state->u) : context->start;
  context->mean->is_kept = set->anywhere && tableau_keeps_mean(context->trial->tableau);
  if (!context->mean->is_kept) return;
  nodal_combine(state, &set->cells, context->mean->diffused, NULL, 0);
  memcpy(context->mean->lanes, set->touched, state->space->batches * sizeof(LaneSet));
}

static bool take_stages(StepContext *context, Pairing *pairing, Error *error) {
  State *state = context->state;
  const TrialStep *trial = context->trial;
  context->stepping->controller->middle.is_kept = false;
  context->source_scales = source_scales(&context->scheme->source);
  if (diffuses(context, DIFFUSING_APART))
    context->half_diffused = arena_take(&context->arena, state_nodal_size(state));
  if (trial->tableau->kind == STEPPER_PAIRED) {
    pairing_plan(pairing, trial->size / trial->cfl);
    if (pairing->longest > LEAST_EVALUATIONS)
      context->paired = (PairedStep){context->scheme, pairing, trial->size,
                                     .euler = arena_take(&context->arena, state_nodal_size(state))};
  }
  start(context);
  if (!diffuse_apart(context, 0, state->previous, context->half_diffused, error)) return false;
  for (int index = 0; index < trial->tableau->stages && is_sound(context); index++)
    if (!take_stage(context, index, error)) return false;
  return diffuse_apart(context, 0.5, state->u, state->u, error);
}

static bool solve_for_all_terms(StepContext *context, Error *error) {
  Scheme *scheme = context->scheme;
  TrialStep *trial = context->trial;
  EsdirkStep step = {trial->size, implicit_norm(context->stepping), trial->allowed,
                     .middle = &context->stepping->controller->middle};
  context->mean->is_kept = false;
  note_boundary_data(context);
  note_source_data(context);
  if (!esdirk_step(context->stepping->esdirk, &step, error)) return false;
  note_boundary_data(context);
  note_source_data(context);
  trial->error = step.error;
  trial->work = step.work;
  trial->evaluations = step.evaluations;
  if (!step.is_solved) {
    const LargestCell fastest =
        space_largest_cell(context->state->space, context->stepping->cfl.crossing_rate);
    trial->failure = (Failure){NOT_CONVERGED, fastest.cell};
    return true;
  }
  Vec *u = context->state->u;
  const PositivitySweep positivity = positivity_of_all(&scheme->limiter, u, scheme->traces);
  PARALLEL(context->state->space->batches,
           trace_task(&(TraceSweep){context->state, NULL, u, scheme->traces}),
           positivity_task(&positivity));
  scheme->traces_are_current = true;
  return true;
}

bool take_trial_step(Stepping *stepping, TrialStep *trial, Error *error) {
  State *state = stepping->scheme->state;
  StepContext context = {.stepping = stepping,
                         .scheme = stepping->scheme,
                         .state = state,
                         .trial = trial,
                         .mean = &stepping->controller->mean,
                         .arena = stepping->arena,
                         .boundary_data = EMPTY_RANGE,
                         .source_data = EMPTY_RANGE};
  if (!(trial->tableau->kind == STEPPER_IMPLICIT
            ? solve_for_all_terms(&context, error)
            : take_stages(&context, &stepping->pairing, error)))
    return false;
  if (!is_sound(&context)) return true;
  if (state->physics.equations->has_maximum_principle)
    advance_data_range(context.scheme, (StepData){.size = trial->size,
                                                  .end_time = trial->end_time,
                                                  .boundary = context.boundary_data,
                                                  .source = context.source_data});
  trial->failure = check_solution(&stepping->cfl);
  return true;
}
