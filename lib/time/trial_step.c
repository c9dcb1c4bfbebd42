#include "time/trial_step.h"

#include <string.h>

#include "scheme/operator.h"
#include "state/nodal.h"
#include "time/data_range.h"
#include "time/implicit.h"
#include "time/legendre.h"

_Static_assert(1 + MAX_SOLVES <= MOST_TERMS, "a stage adds the rates of all solves to its start");

/* An attempt under way. */
typedef struct {
  const Stepping *stepping;
  Scheme *scheme;
  State *state;
  Attempt *attempt;
  Arena arena;
  Overlay u;          /* the last stage */
  Overlay start;      /* the old solution or, in a split step, what the first half has made of it */
  Vec *half_diffused; /* that, on the viscous set */
  Vec *rate[MAX_SOLVES]; /* of diffusion, as each solve found it */
  Scales source_scales;
  Range boundary_data, source_data; /* of a scalar law, on this rank */
} Course;

static bool diffuses(const Course *course, Diffusing way) {
  return course->scheme->set.anywhere && course->stepping->tableau->diffusing == way;
}

static bool is_sound(const Course *course) { return course->attempt->failure.kind == NO_FAILURE; }

static double time_at(const Course *course, double share) {
  return course->state->ledger.time + share * course->attempt->size;
}

static void note_boundary_data(Course *course) {
  const Scheme *scheme = course->scheme;
  if (!is_scalar_law(course->state->physics.equations)) return;
  course->boundary_data = range_union(course->boundary_data, boundary_range(&scheme->boundaries));
}

static void note_source_data(Course *course) {
  const Source *source = &course->scheme->source;
  if (is_scalar_law(course->state->physics.equations) && source_is_present(source))
    course->source_data =
        range_union(course->source_data, nodal_range(course->state, source->values));
}

/* Looks at what the positivity limiter has found in u. */
static void judge_positivity(const Course *course, Vec *u, bool diffused) {
  const Scheme *scheme = course->scheme;
  GlobalIndex lost = first_lost_cell(&scheme->limiter);
  if (lost != NONE && diffused && course->state->physics.equations->reserve) {
    borrow_reserve(&scheme->limiter, course->arena, &scheme->set, u, scheme->traces);
    lost = first_lost_cell(&scheme->limiter);
  }
  if (lost != NONE) course->attempt->failure = (Failure){NOT_POSITIVE, lost};
}

/* The step was chosen for the source at its start, but that may switch on within it. */
static bool outruns_source(const Course *course, const RungeKuttaStage *stage) {
  const double margin = 4;
  return stage->explicit_time > 0 && isnan(course->state->settings->time.step) &&
         course->attempt->size > margin * source_step_limit(&course->scheme->source, course->u,
                                                            time_at(course, stage->explicit_time),
                                                            course->source_scales);
}

static bool convect(Course *course, const RungeKuttaStage *stage, Error *error) {
  Scheme *scheme = course->scheme;
  if (outruns_source(course, stage)) {
    course->attempt->failure = (Failure){OUTRUN, NONE};
    return true;
  }
  const Evaluation evaluation = {
      .u = course->u,
      .time = time_at(course, stage->explicit_time),
      .step_size = course->attempt->size,
      .has_traces = true,
      .diffuses = diffuses(course, DIFFUSING_EXPLICITLY),
      .use = USE_IN_STAGE,
      .stage = {.base = course->start,
                .keep = stage->keep,
                .step = course->stepping->tableau->stride * course->attempt->size,
                .out = course->state->u}};
  if (!operator_apply(scheme, course->arena, &evaluation, error)) return false;
  note_boundary_data(course);
  note_source_data(course);
  course->u = whole_array(course->state->u);
  judge_positivity(course, course->state->u, evaluation.diffuses);
  return true;
}

/* After diffusion has changed u on the viscous set. */
static void finish_diffusion(const Course *course, Vec *u) {
  const Scheme *scheme = course->scheme;
  const PositivitySweep positivity =
      positivity_of_set(&scheme->limiter, &scheme->set, u, scheme->traces);
  PARALLEL(scheme->set.cells.count,
           trace_task(&(TraceSweep){course->state, &scheme->set.cells, u, scheme->traces}),
           positivity_task(&positivity));
  judge_positivity(course, u, true);
}

/* Adds the diffusion that is known before a stage's solve. A stage that keeps nothing of the last
 * one starts again from the old solution, which it has left only on the viscous set. */
static void add_known_diffusion(const Course *course, int index) {
  const State *state = course->state;
  const RungeKuttaStage *stage = &course->stepping->tableau->stage[index];
  Term terms[1 + MAX_SOLVES] = {{1, stage->keep > 0 ? state->u : state->previous}};
  for (int k = 0; k < index; k++)
    terms[1 + k] = (Term){course->attempt->size * (stage->a[k] - stage->keep * stage[-1].a[k]),
                          course->rate[k]};
  if (index > 0) nodal_combine(state, &course->scheme->set.cells, state->u, terms, 1 + index);
}

static Failure why_unsolved(const Course *course, FailureKind kind) {
  if (course->u.rest == course->state->u) {
    const Failure failure = check_solution(&course->stepping->cfl);
    if (failure.kind != NO_FAILURE) return failure;
  }
  const BatchList *cells = &course->scheme->set.cells;
  return (Failure){
      kind, mesh_first_named(course->state->mesh, cells->count ? LANES * cells->batch[0] : NONE)};
}

static bool solve(Course *course, int index, Error *error) {
  Scheme *scheme = course->scheme;
  const State *state = course->state;
  const Tableau *tableau = course->stepping->tableau;
  const double *a = tableau->stage[index].a;
  double share = 0;
  for (int k = 0; k <= index; k++) share += a[k];
  if (!boundaries_set_time(&scheme->boundaries, time_at(course, share), error)) return false;
  note_boundary_data(course);
  course->rate[index] = arena_take(&course->arena, state_nodal_size(state));
  Arena arena = course->arena;
  const ImplicitStage stage = {.gamma = a[index] * course->attempt->size,
                               .guess = index > 0 ? course->rate[index - 1] : NULL,
                               .rate = course->rate[index],
                               .diffused = arena_take(&arena, state_nodal_size(state))};
  if (!implicit_solve(scheme, arena, &stage))
    course->attempt->failure = why_unsolved(course, NOT_CONVERGED);
  else if (state->has_mean)
    COMBINE(state, &scheme->set.cells, state->mean_diffused, {1, state->mean_diffused},
            {tableau->stage[tableau->stages - 1].a[index], stage.diffused});
  return true;
}

/* Only a finished stage may be limited. A stiff solve would undo the limiter's change and book that
 * as diffusion, which the later stages add again, magnified. */
static bool take_stage(Course *course, int index, Error *error) {
  const Tableau *tableau = course->stepping->tableau;
  const RungeKuttaStage *stage = &tableau->stage[index];
  if (stage->keep > 0 && !convect(course, stage, error)) return false;
  if (is_sound(course) && diffuses(course, DIFFUSING_IMPLICITLY)) {
    add_known_diffusion(course, index);
    if (stage->a[index] != 0 && !solve(course, index, error)) return false;
    const bool dropped = index + 1 < tableau->stages && stage[1].keep == 0;
    if (is_sound(course) && !dropped) finish_diffusion(course, course->state->u);
  }
  return true;
}

/* One of the two halves of Strang's splitting, between which convection takes a whole step. */
static bool diffuse_apart(const Course *course, double share, const Vec *from, Vec *into,
                          Error *error) {
  if (!is_sound(course) || !diffuses(course, DIFFUSING_APART)) return true;
  const double stiffness = ranks_largest(mesh_ranks(course->state->mesh),
                                         diffusion_rate(course->scheme, course->arena, from));
  const LegendreStep step = {.from = from,
                             .into = into,
                             .time = time_at(course, share),
                             .size = course->attempt->size / 2,
                             .stiffness = stiffness,
                             .in_mean = 0.5};
  if (!(isfinite(stiffness) && legendre_stages(step.size, stiffness) <= MOST_LEGENDRE_STAGES)) {
    course->attempt->failure = why_unsolved(course, TOO_STIFF);
    return true;
  }
  if (!legendre_step(course->scheme, course->arena, &step, error)) return false;
  finish_diffusion(course, into);
  return true;
}

static void start(Course *course) {
  State *state = course->state;
  const ViscousSet *set = &course->scheme->set;
  scheme_trace_solution(course->scheme);
  memset(course->scheme->limiter.lost, 0, state->space->batches * sizeof(LaneSet));
  /* A solve changes the viscous set alone, and so needs the rest in its place. */
  const bool in_place = diffuses(course, DIFFUSING_IMPLICITLY);
  if (in_place)
    state_keep_as_previous(state);
  else
    state_retire_solution(state);
  course->start = whole_array(state->previous);
  if (diffuses(course, DIFFUSING_APART))
    course->start = (Overlay){
        .rest = state->previous, .chosen = course->half_diffused, .is_chosen = set->touched};
  course->u = in_place ? whole_array(state->u) : course->start;
  state->has_mean = set->anywhere && tableau_keeps_mean(course->stepping->tableau);
  if (!state->has_mean) return;
  nodal_combine(state, &set->cells, state->mean_diffused, NULL, 0);
  memcpy(state->mean_lanes, set->touched, state->space->batches * sizeof(LaneSet));
}

bool attempt_step(const Stepping *stepping, Attempt *attempt, Error *error) {
  State *state = stepping->scheme->state;
  Course course = {.stepping = stepping,
                   .scheme = stepping->scheme,
                   .state = state,
                   .attempt = attempt,
                   .arena = stepping->scheme->arena,
                   .boundary_data = EMPTY_RANGE,
                   .source_data = EMPTY_RANGE};
  course.source_scales = source_scales(&course.scheme->source);
  state_void_reconstruction(state, &course.arena);
  if (diffuses(&course, DIFFUSING_APART))
    course.half_diffused = arena_take(&course.arena, state_nodal_size(state));
  start(&course);
  if (!diffuse_apart(&course, 0, state->previous, course.half_diffused, error)) return false;
  for (int index = 0; index < stepping->tableau->stages && is_sound(&course); index++)
    if (!take_stage(&course, index, error)) return false;
  if (!diffuse_apart(&course, 0.5, state->u, state->u, error)) return false;
  if (!is_sound(&course)) return true;
  if (is_scalar_law(state->physics.equations))
    advance_data_range(course.scheme, (StepData){.size = attempt->size,
                                                 .end_time = attempt->end_time,
                                                 .boundary = course.boundary_data,
                                                 .source = course.source_data});
  attempt->failure = check_solution(&stepping->cfl);
  return true;
}
