#include "solve/attempt.h"

#include <string.h>

#include "solve/legendre.h"
#include "space/nodal.h"

_Static_assert((int)MAX_SOLVES < (int)SCRATCH_ARRAYS,
               "each solve keeps its rate in one, and works in the last");
_Static_assert((int)LEGENDRE_ARRAYS < (int)SCRATCH_ARRAYS, "a split step keeps its start in one");
_Static_assert(1 + MAX_SOLVES <= MOST_TERMS, "a stage adds the rates of all solves to its start");

enum { BOUNDARY_DATA, SOURCE_DATA, DATA_KINDS };

/* An attempt under way. */
typedef struct {
  const Stepping *stepping;
  Scheme *scheme;
  State *state;
  Attempt *attempt;
  const Vec *u;               /* the last stage; NULL while that is the start */
  const Vec *viscous_start;   /* or NULL: on the viscous set, in place of the previous level */
  double largest[DATA_KINDS]; /* of a scalar law's data on this rank */
} Course;

static bool diffuses(const Course *course, Diffusing way) {
  return course->scheme->set.anywhere && course->stepping->tableau->diffusing == way;
}

static bool is_sound(const Course *course) { return course->attempt->verdict.trouble == SOUND; }

static double time_at(const Course *course, double share) {
  return course->state->ledger.time + share * course->attempt->size;
}

static bool set_boundary_time(Course *course, double share, Error *error) {
  Boundaries *boundaries = &course->scheme->boundaries;
  if (!boundaries_set_time(boundaries, time_at(course, share), error)) return false;
  if (!course->state->physics.equations->gas)
    course->largest[BOUNDARY_DATA] =
        fmax(course->largest[BOUNDARY_DATA], boundary_amplitude(boundaries));
  return true;
}

/* Looks at what the positivity limiter has found in u. */
static void judge_positivity(const Course *course, Vec *u, bool diffused) {
  const Scheme *scheme = course->scheme;
  int lost = first_lost_cell(&scheme->limiter);
  if (lost != NONE && diffused && course->state->physics.equations->energy) {
    borrow_heat(&scheme->limiter, &scheme->set, u, scheme->traces);
    lost = first_lost_cell(&scheme->limiter);
  }
  if (lost != NONE) course->attempt->verdict = (Verdict){NOT_POSITIVE, lost};
}

static bool convect(Course *course, const RungeKuttaStage *stage, Error *error) {
  Scheme *scheme = course->scheme;
  State *state = course->state;
  if (!set_boundary_time(course, stage->explicit_time, error) ||
      !source_set_time(&scheme->source, time_at(course, stage->explicit_time), error))
    return false;
  course->largest[SOURCE_DATA] = fmax(course->largest[SOURCE_DATA], scheme->source.largest);
  scheme_convective_faces(scheme, course->attempt->size, state->faces.flux, NULL);
  Vec *viscous_rate = diffuses(course, DIFFUSING_EXPLICITLY) ? scheme->scratch[0] : NULL;
  if (viscous_rate) {
    scheme_viscous_faces(scheme, course->u ? course->u : state->previous, &scheme->faces);
    scheme_viscous_rate(scheme, &scheme->faces, viscous_rate, NULL);
  }
  PARALLEL(state->space->batches,
           update_task(&(CellSweep){state, course->u, state->faces.flux, scheme->source.values,
                                    state->previous, stage->keep,
                                    course->stepping->tableau->stride * course->attempt->size,
                                    state->u, scheme->traces, &scheme->limiter, &scheme->set,
                                    viscous_rate, course->viscous_start}));
  course->u = state->u;
  judge_positivity(course, state->u, viscous_rate);
  return true;
}

/* After diffusion has changed u on the viscous set. */
static void finish_diffusion(const Course *course, Vec *u) {
  const Scheme *scheme = course->scheme;
  PARALLEL(scheme->set.cells.count,
           trace_task(&(TraceSweep){course->state, &scheme->set.cells, u, scheme->traces}),
           positivity_task(&(PositivitySweep){&scheme->limiter, &scheme->set, u, scheme->traces}));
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
                          course->scheme->scratch[k]};
  if (index > 0) nodal_combine(state, &course->scheme->set.cells, state->u, terms, 1 + index);
}

static Verdict why_unsolved(const Course *course, Trouble trouble) {
  if (course->u) {
    const Verdict verdict =
        survey_solution(&course->stepping->survey, course->state->ledger.amplitude);
    if (verdict.trouble != SOUND) return verdict;
  }
  const BatchList *cells = &course->scheme->set.cells;
  return (Verdict){trouble, mesh_first_named(course->state->mesh,
                                             cells->count ? LANES * cells->batch[0] : NONE)};
}

static bool solve(Course *course, int index, Error *error) {
  const Scheme *scheme = course->scheme;
  const State *state = course->state;
  const Tableau *tableau = course->stepping->tableau;
  const double *a = tableau->stage[index].a;
  double share = 0;
  for (int k = 0; k <= index; k++) share += a[k];
  if (!set_boundary_time(course, share, error)) return false;
  if (!implicit_solve(&course->stepping->implicit, a[index] * course->attempt->size,
                      index > 0 ? scheme->scratch[index - 1] : NULL, scheme->scratch[index]))
    course->attempt->verdict = why_unsolved(course, NOT_CONVERGED);
  else if (state->has_mean)
    COMBINE(state, &scheme->set.cells, state->mean_diffused, {1, state->mean_diffused},
            {tableau->stage[tableau->stages - 1].a[index], scheme->diffused});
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
  if (is_sound(course) && stage->keep > 0)
    limit_shocks(&course->scheme->limiter, course->state->u, course->scheme->traces);
  return true;
}

/* One of the two halves of Strang's splitting, between which convection takes a whole step. */
static bool diffuse_apart(const Course *course, double share, const Vec *from, Vec *into,
                          Error *error) {
  if (!is_sound(course) || !diffuses(course, DIFFUSING_APART)) return true;
  const double margin = 1.1; /* past its limit the scheme fails at once */
  const double stiffness =
      margin * ranks_largest(mesh_ranks(course->state->mesh), diffusion_rate(course->scheme, from));
  const LegendreStep step = {from,      into, time_at(course, share), course->attempt->size / 2,
                             stiffness, 0.5};
  if (!legendre_can_take(&step)) {
    course->attempt->verdict = why_unsolved(course, TOO_STIFF);
    return true;
  }
  if (!legendre_step(course->scheme, &step, error)) return false;
  finish_diffusion(course, into);
  return true;
}

static void start(Course *course) {
  State *state = course->state;
  const ViscousSet *set = &course->scheme->set;
  scheme_trace_solution(course->scheme);
  memset(course->scheme->limiter.lost, 0, state->space->batches * sizeof(LaneSet));
  /* A solve changes the viscous set alone, and so needs the rest in its place. */
  if (diffuses(course, DIFFUSING_IMPLICITLY)) {
    state_keep_as_previous(state);
    course->u = state->u;
  } else {
    state_retire_solution(state);
  }
  state->stage = STAGE_SOLUTION;
  state->has_mean = set->anywhere && tableau_keeps_mean(course->stepping->tableau);
  if (!state->has_mean) return;
  nodal_combine(state, &set->cells, state->mean_diffused, NULL, 0);
  memcpy(state->mean_lanes, set->touched, state->space->batches * sizeof(LaneSet));
}

bool attempt_step(const Stepping *stepping, Attempt *attempt, Error *error) {
  State *state = stepping->scheme->state;
  Course course = {stepping, stepping->scheme, state, .attempt = attempt};
  start(&course);
  Vec *diffused_start = course.scheme->scratch[LEGENDRE_ARRAYS];
  if (diffuses(&course, DIFFUSING_APART)) course.viscous_start = diffused_start;
  if (!diffuse_apart(&course, 0, state->previous, diffused_start, error)) return false;
  for (int index = 0; index < stepping->tableau->stages && is_sound(&course); index++)
    if (!take_stage(&course, index, error)) return false;
  if (!diffuse_apart(&course, 0.5, state->u, state->u, error)) return false;
  if (!is_sound(&course)) return true;
  if (!state->physics.equations->gas) {
    ranks_max(mesh_ranks(state->mesh), course.largest, DATA_KINDS);
    attempt->amplitude = fmax(state->ledger.amplitude, course.largest[BOUNDARY_DATA]) +
                         attempt->size * course.largest[SOURCE_DATA];
  }
  attempt->verdict = survey_solution(&stepping->survey, attempt->amplitude);
  return true;
}
