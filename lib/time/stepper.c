#include "time/stepper.h"

#include <string.h>

#include "scheme/sound.h"
#include "time/accuracy.h"
#include "time/choice.h"
#include "time/entropy.h"
#include "time/implicit_control.h"
#include "time/schedule.h"
#include "time/step_doubling.h"

enum { MOST_HALVINGS = 12 };

struct Stepper {
  Stepping stepping;
  Variation data;
  StepWork work; /* of the last step, or of the one under way */
  bool checked;  /* the CFL check is that of state->u */
  Pool pool;
};

Stepper *stepper_create(Scheme *scheme, Controller *controller, Arena arena, Error *error) {
  Stepper *stepper = POOL_NEW(Stepper, error);
  if (!stepper) return NULL;
  stepper->work.kind = STEPPER_SSP3; /* until the first step is chosen */
  Stepping *stepping = &stepper->stepping;
  stepping->scheme = scheme;
  stepping->controller = controller;
  stepping->arena = arena;
  for (int k = 0; k < 2; k++)
    stepping->spare[k] = POOL_RESERVE(&stepper->pool, Vec, state_nodal_size(scheme->state));
  if (cfl_create(&stepping->cfl, scheme, &stepper->pool, error) &&
      pairing_create(&stepping->pairing, scheme, &stepper->pool, error) &&
      variation_create(&stepper->data, scheme->state->settings, &stepper->pool, error)) {
    stepping->data_sends_sound = data_sends_sound(scheme->state, &stepper->data);
    return stepper;
  }
  stepper_destroy(stepper);
  return NULL;
}

void stepper_destroy(Stepper *stepper) {
  if (!stepper) return;
  esdirk_destroy(stepper->stepping.esdirk);
  pool_release(&stepper->pool);
}

/* A step of at most `size` towards `target`. A fixed step that falls short by rounding is
 * stretched; a free one shares what is left evenly with the next, and so leaves no sliver. */
static TrialStep trial_towards(const State *state, StepChoice choice, double target) {
  const double rounding = 1e-6, time = state->time, left = target - time;
  TrialStep trial = {choice.tableau, .size = left, .end_time = target, .cfl = choice.cfl};
  if (left <= choice.size * (1 + rounding)) {
    trial.cfl *= fmax(left / choice.size, 1);
    return trial;
  }
  trial.size = step_is_free(state->settings) && left < 2 * choice.size ? left / 2 : choice.size;
  trial.end_time = time + trial.size;
  return trial;
}

static void go_back(Stepper *stepper, DataRange before) {
  State *state = stepper->stepping.scheme->state;
  memcpy(state->u, state->previous, state_nodal_size(state) * sizeof(Vec));
  state->data = before;
  state->step_size = 0;
  forget_last_step(stepper->stepping.controller);
  stepper->stepping.scheme->traces_are_current = stepper->checked = false;
}

static void book(State *state, Controller *controller, const TrialStep *trial) {
  controller->viscous_time += trial->size * state_viscous_share(state);
  state->time = trial->end_time;
  state->step_size = trial->size;
  state->step++;
  controller->last_stepper = trial->tableau->kind + 1;
}

static const char *other_remedy(const Stepper *stepper) {
  const Case *settings = stepper->stepping.scheme->state->settings;
  if (settings->scheme.stepper == STEPPER_IMEX1) return "scheme.stepper = imex3";
  if (settings->scheme.flux == FLUX_RICHTMYER) return "scheme.flux = rusanov";
  if (stepper->work.kind == STEPPER_IMPLICIT) return "scheme.stepper = paired";
  if (tableau_of(stepper->work.kind)->diffusing != DIFFUSING_IMPLICITLY &&
      stepper->stepping.scheme->set.anywhere)
    return "scheme.stepper = imex3";
  return stepper->stepping.scheme->limiter.shocks ? "a finer mesh or a lower degree"
                                                  : "scheme.limiter = shock";
}

static bool report(const Stepper *stepper, Failure failure, Error *error) {
  static const char *const symptom[] = {
      [NOT_FINITE] = "the solution is no longer finite",
      [NOT_POSITIVE] = " is no longer positive",
      [TOO_LARGE] = "the solution has far outgrown the range of its data",
      [UNSTABLE] = "the scheme keeps producing entropy, and so is unstable",
      [NOT_CONVERGED] = "the implicit solve does not converge",
      [TOO_STIFF] = "the viscosity is too stiff for split2"};
  const State *state = stepper->stepping.scheme->state;
  const Point place = mesh_centre_in_whole(state->mesh, failure.cell);
  if (!check_overshoots_of_law(&stepper->stepping.scheme->boundaries, error)) return false;
  return fail(error, "the run blew up at t = %.6g, near %s: %s%s; try %s, or %s", state->time,
              point_text(state->mesh->dim, place).text,
              failure.kind == NOT_POSITIVE ? state->physics.equations->constrained : "",
              symptom[failure.kind],
              isnan(state->settings->time.step) ? "a smaller time.cfl"
                                                : "a smaller time.step (time.cfl finds one)",
              other_remedy(stepper));
}

static bool report_trial(const Stepper *stepper, const TrialStep *trial, Error *error) {
  if (trial->failure.kind != NO_FAILURE) return report(stepper, trial->failure, error);
  return fail(error,
              "at t = %.6g the step of %g is lost to rounding; look for a singularity in the data",
              stepper->stepping.scheme->state->time, trial->size);
}

/* Boundary data and sources can raise the speeds within a step by any factor. */
static bool is_driven(const Scheme *scheme) {
  return isnan(scheme->state->settings->time.step) &&
         (scheme->boundaries.use_time || source_is_present(&scheme->source));
}

/* Fails only for bad data. */
static bool try_step(Stepper *stepper, TrialStep *trial, Error *error) {
  Stepping *stepping = &stepper->stepping;
  if (!take_trial_step(stepping, trial, error)) return false;
  if (!is_driven(stepping->scheme)) return true;
  /* The steep flank of a pulse can outrun a member that is longer than ssp3. */
  if (trial->failure.kind == TOO_LARGE && trial->tableau->kind == STEPPER_PAIRED &&
      trial->evaluations > 3)
    trial->failure = (Failure){OUTRUN, NONE};
  if (trial->failure.kind != NO_FAILURE) return true;
  if (!boundaries_set_time(&stepping->scheme->boundaries, trial->end_time, error)) return false;
  if (step_is_outrun(&stepping->cfl, &stepping->pairing, trial->tableau, trial->size))
    trial->failure = (Failure){OUTRUN, NONE};
  return true;
}

static bool check_entropy(const Stepper *stepper, Error *error) {
  Scheme *scheme = stepper->stepping.scheme;
  follow_entropy(scheme, stepper->stepping.controller);
  return stepper->stepping.controller->produced_entropy < UNSTABLE_ENTROPY ||
         report(stepper, (Failure){UNSTABLE, roughest_cell(scheme)}, error);
}

/* A source that is far stiffer than the waves would hold a run up for years, without a word. */
static bool check_progress(const Stepper *stepper, Error *error) {
  const double interval = 1e4, hopeless_steps = 1e9, stiffer = 1e4;
  const Scheme *scheme = stepper->stepping.scheme;
  const State *state = scheme->state;
  if (!scheme->source.uses_solution || fmod(state->step, interval) != 0) return true;
  const double mean_step = (state->time - state->start_time) / state->step;
  const double steps = (state->settings->time.end - state->time) / mean_step;
  return steps < hopeless_steps || stiffer * mean_step > usual_step(&stepper->stepping.cfl) ||
         fail(error,
              "by t = %.6g the source has kept the steps at about %.1e, so the run would need %.0e "
              "more; "
              "soften it where it is stiff: friction on a dry bed, say, needs a factor such as "
              "height/(height + 1e-3)",
              state->time, mean_step, steps);
}

static bool prepare(Stepper *stepper, Error *error) {
  Scheme *scheme = stepper->stepping.scheme;
  State *state = scheme->state;
  if (!boundaries_set_time(&scheme->boundaries, state->time, error) ||
      !sponge_set_time(&scheme->source.sponge, state->time, error) ||
      !check_range_of_law(&scheme->boundaries, error))
    return false;
  scheme_select_model(scheme, state->model);
  if (!stepper->checked) {
    take_up_foreign_solution(state);
    const Failure start = check_solution(&stepper->stepping.cfl);
    if (start.kind != NO_FAILURE) return report(stepper, start, error);
  }
  scheme_trace_solution(scheme);
  scheme_sense_shocks(scheme, scheme->arena, state->u);
  return true;
}

static bool measure(Stepper *stepper, StepChoice choice, Error *error) {
  Stepping *stepping = &stepper->stepping;
  Accuracy *accuracy = &stepping->controller->accuracy;
  const TrialStep trial = {choice.tableau, choice.to_measure, .cfl = choice.cfl};
  note_measurement(accuracy, choice.tableau->kind, trial.size,
                   measure_accurate_step(stepping, trial, accuracy->review_interval));
  stepping->scheme->state->step_size = 0;
  forget_last_step(stepping->controller);
  stepper->checked = false;
  return prepare(stepper, error);
}

/* If the memory does not hold Newton's method, auto does without it. */
static bool provide_for(Stepper *stepper, StepChoice choice, Error *error) {
  Stepping *stepping = &stepper->stepping;
  if (choice.tableau->kind != STEPPER_IMPLICIT || stepping->esdirk) return true;
  stepping->esdirk = esdirk_create(stepping->scheme, error);
  if (stepping->esdirk || stepping->scheme->state->settings->scheme.stepper != STEPPER_AUTO)
    return stepping->esdirk;
  postpone_implicit(stepping->controller, stepping->scheme->state);
  return true;
}

/* Chooses again after each measurement that the choice has asked for. */
static bool settle_choice(Stepper *stepper, StepChoice *choice, Error *error) {
  enum { MOST_MEASUREMENTS = 16 };
  Stepping *stepping = &stepper->stepping;
  const State *state = stepping->scheme->state;
  Accuracy *accuracy = &stepping->controller->accuracy;
  const Accuracy before = *accuracy;
  review_accuracy(accuracy, state);
  for (int k = 0;; k++) {
    *choice = choose_step(stepping, &stepper->data);
    if (review_for_new_data(accuracy, state, &stepper->data, choice->size))
      *choice = choose_step(stepping, &stepper->data);
    if (!provide_for(stepper, *choice, error)) return false;
    if (choice->tableau->kind == STEPPER_IMPLICIT && !stepping->esdirk) continue;
    const StepperKind kind = choice->tableau->kind;
    if (choice->to_measure == 0 || k >= MOST_MEASUREMENTS) {
      if (k > 0 && choice->is_held)
        note_held_step(accuracy, state, before.step[kind], accuracy->step[kind]);
      return true;
    }
    if (!measure(stepper, *choice, error)) return false;
  }
}

static void accept(Stepper *stepper, StepChoice choice, const TrialStep *trial) {
  State *state = stepper->stepping.scheme->state;
  book(state, stepper->stepping.controller, trial);
  const double stride =
      takes_long_steps(choice.tableau->kind) ? choice.size / usual_step(&stepper->stepping.cfl) : 0;
  state->stride = stride > 1 ? stride : 0;
  stepper->work.evaluations = trial->evaluations;
  stepper->work.pairing =
      choice.tableau->kind == STEPPER_PAIRED ? &stepper->stepping.pairing : NULL;
  stepper->checked = true;
}

/* Whether a step that was not accepted may succeed if it is shorter. Counts the faults. */
static bool may_retry(const Scheme *scheme, const TrialStep *trial, int *failures) {
  if (trial->failure.kind == OUTRUN || trial->failure.kind == INACCURATE) return true;
  const bool halving_helps =
      scheme->limiter.positivity || is_driven(scheme) || trial->tableau->kind == STEPPER_IMPLICIT;
  return trial->failure.kind != NO_FAILURE && halving_helps && ++*failures <= MOST_HALVINGS;
}

typedef enum { STEP_TAKEN, STEP_FAILED, STEPPER_GIVEN_UP } Outcome;

/* Shortens the step until it succeeds. */
static Outcome carry_out(Stepper *stepper, StepChoice choice, double target, Error *error) {
  Scheme *scheme = stepper->stepping.scheme;
  State *state = scheme->state;
  Controller *controller = stepper->stepping.controller;
  const DataRange before = state->data;
  const bool is_implicit = choice.tableau->kind == STEPPER_IMPLICIT;
  const double allowed = is_implicit ? allowed_implicit_error(&stepper->stepping, choice.size) : 0;
  for (int failures = 0;;) {
    TrialStep trial = trial_towards(state, choice, target);
    trial.allowed = allowed;
    const bool data_is_good = try_step(stepper, &trial, error);
    if (data_is_good && is_implicit) judge_implicit_step(controller, state, choice, &trial);
    if (data_is_good && trial.failure.kind == NO_FAILURE && trial.end_time > state->time) {
      accept(stepper, choice, &trial);
      /* To find its step so is the way of implicit. */
      if (!is_implicit || !step_is_free(state->settings))
        controller->retries += choice.halvings + failures;
      return STEP_TAKEN;
    }
    go_back(stepper, before);
    if (!data_is_good) return STEP_FAILED;
    if (is_implicit && failures == MOST_HALVINGS) postpone_implicit(controller, state);
    if (is_implicit && implicit_is_postponed(controller, state)) return STEPPER_GIVEN_UP;
    if (!may_retry(scheme, &trial, &failures)) {
      report_trial(stepper, &trial, error);
      return STEP_FAILED;
    }
    choice.size = trial.failure.kind == INACCURATE ? controller->accuracy.step[STEPPER_IMPLICIT]
                                                   : trial.size / 2;
  }
}

bool stepper_step(Stepper *stepper, double until, Error *error) {
  const State *state = stepper->stepping.scheme->state;
  const double target = fmin(until, next_landing(state->settings, state->time));
  Outcome outcome = STEPPER_GIVEN_UP;
  while (outcome == STEPPER_GIVEN_UP) {
    StepChoice choice;
    if (!prepare(stepper, error) || !settle_choice(stepper, &choice, error)) return false;
    stepper->work.kind = choice.tableau->kind;
    outcome = carry_out(stepper, choice, target, error);
  }
  return outcome == STEP_TAKEN && check_entropy(stepper, error) && check_progress(stepper, error);
}

StepWork stepper_last_work(const Stepper *stepper) { return stepper->work; }
