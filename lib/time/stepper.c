#include "time/stepper.h"

#include <string.h>

#include "dg/limiter.h"
#include "dg/nodal.h"
#include "mesh/map.h"
#include "time/implicit.h"
#include "time/schedule.h"
#include "time/survey.h"
#include "time/tableau.h"

enum {
  MOST_HALVINGS = 12,
  LEAST_STEPS = 100 /* of a CFL-controlled run, in case little moves at the start */
};
_Static_assert((int)MAX_SOLVES <= (int)SCRATCH_ARRAYS,
               "each solve keeps its rate in a scratch array");

struct Stepper {
  Scheme *scheme;
  const Tableau *tableau;
  Limiter limiter;
  Implicit implicit;
  Survey survey;
  bool surveyed; /* the survey is that of state->u */
  Pool pool;
};

Stepper *stepper_create(Scheme *scheme, Error *error) {
  Stepper *stepper = POOL_NEW(Stepper, error);
  if (!stepper) return NULL;
  stepper->scheme = scheme;
  stepper->tableau = tableau_of(scheme->state->settings->scheme.stepper);
  if (limiter_create(&stepper->limiter, scheme->state, &stepper->pool, error) &&
      implicit_create(&stepper->implicit, scheme, &stepper->pool, error) &&
      survey_create(&stepper->survey, scheme, &stepper->pool, error))
    return stepper;
  stepper_destroy(stepper);
  return NULL;
}

void stepper_destroy(Stepper *stepper) {
  if (stepper) pool_release(&stepper->pool);
}

/* One try at a step. */
typedef struct {
  double size, end_time;
  Verdict verdict;
  double largest_boundary_value, largest_source;
} Attempt;

static bool set_boundary_time(Scheme *scheme, Attempt *attempt, double time, Error *error) {
  if (!boundaries_set_time(&scheme->boundaries, time, error)) return false;
  if (!scheme->state->physics.equations->gas)
    attempt->largest_boundary_value =
        fmax(attempt->largest_boundary_value, boundary_amplitude(&scheme->boundaries));
  return true;
}

static bool convect(Stepper *stepper, const RungeKuttaStage *stage, Attempt *attempt,
                    Error *error) {
  Scheme *scheme = stepper->scheme;
  State *state = scheme->state;
  const double time = state->ledger.time + stage->explicit_time * attempt->size;
  if (!set_boundary_time(scheme, attempt, time, error) ||
      !source_set_time(&scheme->source, time, error))
    return false;
  attempt->largest_source = fmax(attempt->largest_source, scheme->source.largest);
  if (stepper->tableau->explicit_viscosity) {
    scheme_viscous_faces(scheme, state->u, &scheme->faces);
    scheme_viscous_rate(scheme, state->u, &scheme->faces, scheme->scratch[0], NULL);
  }
  scheme_convective_faces(scheme, attempt->size, &scheme->faces, false);
  convective_update(&(CellSweep){state, state->u, scheme->faces.flux, scheme->source.values,
                                 state->previous, stage->keep, attempt->size, state->u,
                                 scheme->traces});
  return true;
}

static void note_lost_cell(Attempt *attempt, int cell) {
  if (cell != NONE) attempt->verdict = (Verdict){NOT_POSITIVE, cell};
}

static void keep_positive(const Stepper *stepper, Attempt *attempt) {
  const Scheme *scheme = stepper->scheme;
  note_lost_cell(attempt,
                 limit_positivity(&stepper->limiter, NULL, scheme->state->u, scheme->traces));
}

/* Only a finished stage may be limited. A stiff solve would undo the limiter's change and book that
 * as diffusion, which the later stages add again, magnified. */
static void limit_stage(const Stepper *stepper, Attempt *attempt) {
  const Scheme *scheme = stepper->scheme;
  limit_shocks(&stepper->limiter, scheme->state->u, scheme->traces);
  keep_positive(stepper, attempt);
}

static void finish_diffusion(const Stepper *stepper, Attempt *attempt) {
  const Scheme *scheme = stepper->scheme;
  Vec *u = scheme->state->u;
  take_traces(scheme->state, &scheme->set.cells, u, scheme->traces);
  note_lost_cell(attempt,
                 limit_after_diffusion(&stepper->limiter, &scheme->set, u, scheme->traces));
}

/* Adds the diffusion that is known before a stage's solve. A stage that keeps nothing of the last
 * one starts again from the old solution, which it has left only on the viscous set. */
static void add_known_diffusion(const Stepper *stepper, int index, Attempt *attempt) {
  const double size = attempt->size;
  const Scheme *scheme = stepper->scheme;
  const State *state = scheme->state;
  const RungeKuttaStage *stage = &stepper->tableau->stage[index];
  Term terms[1 + MAX_SOLVES] = {{1, stage->keep > 0 ? state->u : state->previous}};
  int count = 1;
  if (stepper->tableau->explicit_viscosity)
    terms[count++] = (Term){stage->keep * size, scheme->scratch[0]};
  else
    for (int k = 0; k < index; k++)
      terms[count++] =
          (Term){size * (stage->a[k] - stage->keep * stage[-1].a[k]), scheme->scratch[k]};
  if (count == 1) return;
  nodal_combine(state, &scheme->set.cells, state->u, terms, count);
  finish_diffusion(stepper, attempt);
}

static bool diffuse(Stepper *stepper, int index, Attempt *attempt, Error *error) {
  Scheme *scheme = stepper->scheme;
  const State *state = scheme->state;
  const double *a = stepper->tableau->stage[index].a;
  if (scheme->set.cells.count == 0) return true;
  add_known_diffusion(stepper, index, attempt);
  if (a[index] == 0 || attempt->verdict.trouble != SOUND) return true;
  double share = 0;
  for (int k = 0; k <= index; k++) share += a[k];
  if (!set_boundary_time(scheme, attempt, state->ledger.time + share * attempt->size, error))
    return false;
  if (!implicit_solve(&stepper->implicit, a[index] * attempt->size,
                      index > 0 ? scheme->scratch[index - 1] : NULL, scheme->scratch[index])) {
    attempt->verdict = survey_solution(&stepper->survey, state->ledger.amplitude);
    if (attempt->verdict.trouble == SOUND) attempt->verdict.trouble = NOT_CONVERGED;
    return true;
  }
  finish_diffusion(stepper, attempt);
  return true;
}

/* The maximum principle's bound on |u| after the step. */
static double amplitude_after(const State *state, const Attempt *attempt) {
  if (state->physics.equations->gas) return 0;
  return fmax(state->ledger.amplitude, attempt->largest_boundary_value) +
         attempt->size * attempt->largest_source;
}

/* Returns false only for bad data. How the step went is in the verdict. */
static bool try_step(Stepper *stepper, Attempt *attempt, Error *error) {
  Scheme *scheme = stepper->scheme;
  State *state = scheme->state;
  scheme_trace_solution(scheme);
  for (int index = 0; index < stepper->tableau->stages; index++) {
    const RungeKuttaStage *stage = &stepper->tableau->stage[index];
    if (stage->keep > 0) {
      if (!convect(stepper, stage, attempt, error)) return false;
      if (scheme->set.cells.count > 0) keep_positive(stepper, attempt);
    }
    if (attempt->verdict.trouble == SOUND && !diffuse(stepper, index, attempt, error)) return false;
    if (attempt->verdict.trouble == SOUND && stage->keep > 0) limit_stage(stepper, attempt);
    if (attempt->verdict.trouble != SOUND) return true;
  }
  attempt->verdict = survey_solution(&stepper->survey, amplitude_after(state, attempt));
  return true;
}

/* A step of at most `size` towards `target`. A fixed step that falls short by rounding is
 * stretched; a free one shares what is left evenly with the next, and so leaves no sliver. */
static Attempt attempt_towards(const State *state, double size, double target) {
  const double rounding = 1e-6, time = state->ledger.time, left = target - time;
  if (left <= size * (1 + rounding)) return (Attempt){.size = left, .end_time = target};
  if (isnan(state->settings->time.step) && left < 2 * size) size = left / 2;
  return (Attempt){.size = size, .end_time = time + size};
}

static double wanted_step(const Stepper *stepper) {
  const Case *settings = stepper->scheme->state->settings;
  if (!isnan(settings->time.step)) return settings->time.step;
  return fmin(stable_step(&stepper->survey), settings->time.end / LEAST_STEPS);
}

static void go_back(Stepper *stepper) {
  State *state = stepper->scheme->state;
  memcpy(state->u, state->previous, state_nodal_size(state) * sizeof(Vec));
  state->ledger.step_size = 0;
  stepper->scheme->traces_are_current = stepper->surveyed = false;
}

static void book(State *state, const Attempt *attempt) {
  Ledger *ledger = &state->ledger;
  ledger->amplitude = amplitude_after(state, attempt);
  ledger->viscous_time += attempt->size * state_viscous_share(state);
  ledger->time = attempt->end_time;
  ledger->step_size = attempt->size;
  ledger->step++;
}

static const char *other_remedy(const Stepper *stepper) {
  const Case *settings = stepper->scheme->state->settings;
  if (stepper->tableau->order == 1) return "scheme.stepper = imex3";
  if (settings->scheme.flux == FLUX_RICHTMYER) return "scheme.flux = rusanov";
  if (stepper->tableau->explicit_viscosity && stepper->scheme->set.cells.count > 0)
    return "scheme.stepper = imex3";
  return stepper->limiter.shocks ? "a finer mesh or a lower degree" : "scheme.limiter = shock";
}

static bool report(const Stepper *stepper, Verdict verdict, Error *error) {
  static const char *const symptom[] = {[NOT_FINITE] = "the solution is no longer finite",
                                        [NOT_POSITIVE] =
                                            "the density or the pressure is no longer positive",
                                        [TOO_LARGE] = "the solution has far outgrown its data",
                                        [NOT_CONVERGED] = "the implicit solve does not converge"};
  const State *state = stepper->scheme->state;
  const int cell =
      verdict.cell != NONE ? verdict.cell : LANES * stepper->scheme->set.cells.batch[0];
  return fail(error, "the run blew up at t = %.6g, near %s: %s; try %s, or %s", state->ledger.time,
              point_text(state->mesh->dim, mesh_cell_centre(state->mesh, cell)).text,
              symptom[verdict.trouble],
              isnan(state->settings->time.step) ? "a smaller time.cfl"
                                                : "a smaller time.step (time.cfl finds one)",
              other_remedy(stepper));
}

bool stepper_step(Stepper *stepper, double until, Error *error) {
  Scheme *scheme = stepper->scheme;
  State *state = scheme->state;
  if (!boundaries_set_time(&scheme->boundaries, state->ledger.time, error)) return false;
  scheme_select_model(scheme, state->model);
  if (!stepper->surveyed) {
    const Verdict start = survey_solution(&stepper->survey, HUGE_VAL);
    if (start.trouble != SOUND) return report(stepper, start, error);
  }
  const double target = fmin(until, next_landing(state->settings, state->ledger.time));
  double size = wanted_step(stepper);
  state_keep_as_previous(state);
  state->stage = STAGE_SOLUTION;
  for (int halvings = 0;; halvings++) {
    Attempt attempt = attempt_towards(state, size, target);
    const bool data_is_good = try_step(stepper, &attempt, error);
    if (data_is_good && attempt.verdict.trouble == SOUND && attempt.end_time > state->ledger.time) {
      book(state, &attempt);
      state->ledger.retries += halvings;
      stepper->surveyed = true;
      return true;
    }
    go_back(stepper);
    if (!data_is_good) return false;
    if (attempt.verdict.trouble == SOUND)
      return fail(
          error,
          "at t = %.6g the step of %g is lost to rounding; look for a singularity in the data",
          state->ledger.time, attempt.size);
    if (!stepper->limiter.positivity || halvings == MOST_HALVINGS)
      return report(stepper, attempt.verdict, error);
    size = attempt.size / 2;
  }
}
