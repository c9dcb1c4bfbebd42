#include "time/stepper.h"

#include <string.h>

#include "time/choice.h"
#include "time/entropy.h"
#include "time/schedule.h"
#include "time/trial_step.h"

enum { MOST_HALVINGS = 12 };

struct Stepper {
  Stepping stepping;
  Variation data;
  bool checked; /* the CFL check is that of state->u */
  Pool pool;
};

Stepper *stepper_create(Scheme *scheme, Controller *controller, Arena arena, Error *error) {
  Stepper *stepper = POOL_NEW(Stepper, error);
  if (!stepper) return NULL;
  Stepping *stepping = &stepper->stepping;
  stepping->scheme = scheme;
  stepping->controller = controller;
  stepping->arena = arena;
  stepping->tableau = tableau_of(STEPPER_SSP3); /* until the first step is chosen */
  if (cfl_create(&stepping->cfl, scheme, &stepper->pool, error) &&
      variation_create(&stepper->data, scheme->state->settings, &stepper->pool, error))
    return stepper;
  stepper_destroy(stepper);
  return NULL;
}

void stepper_destroy(Stepper *stepper) {
  if (stepper) pool_release(&stepper->pool);
}

/* A step of at most `size` towards `target`. A fixed step that falls short by rounding is
 * stretched; a free one shares what is left evenly with the next, and so leaves no sliver. */
static TrialStep trial_towards(const State *state, double size, double target) {
  const double rounding = 1e-6, time = state->time, left = target - time;
  if (left <= size * (1 + rounding)) return (TrialStep){.size = left, .end_time = target};
  if (isnan(state->settings->time.step) && left < 2 * size) size = left / 2;
  return (TrialStep){.size = size, .end_time = time + size};
}

static void go_back(Stepper *stepper, DataRange before) {
  State *state = stepper->stepping.scheme->state;
  memcpy(state->u, state->previous, state_nodal_size(state) * sizeof(Vec));
  state->data = before;
  state->step_size = 0;
  stepper->stepping.controller->mean.is_kept = false;
  stepper->stepping.scheme->traces_are_current = stepper->checked = false;
}

static void book(State *state, Controller *controller, const TrialStep *trial) {
  controller->viscous_time += trial->size * state_viscous_share(state);
  state->time = trial->end_time;
  state->step_size = trial->size;
  state->step++;
}

static const char *other_remedy(const Stepper *stepper) {
  const Case *settings = stepper->stepping.scheme->state->settings;
  if (settings->scheme.stepper == STEPPER_IMEX1) return "scheme.stepper = imex3";
  if (settings->scheme.flux == FLUX_RICHTMYER) return "scheme.flux = rusanov";
  if (stepper->stepping.tableau->diffusing != DIFFUSING_IMPLICITLY &&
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

/* Boundary data and sources can raise the speeds within a step by any factor. */
static bool is_driven(const Scheme *scheme) {
  return isnan(scheme->state->settings->time.step) &&
         (scheme->boundaries.use_time || source_is_present(&scheme->source));
}

/* Fails only for bad data. */
static bool try_step(Stepper *stepper, TrialStep *trial, Error *error) {
  const Stepping *stepping = &stepper->stepping;
  if (!take_trial_step(stepping, trial, error)) return false;
  if (!is_driven(stepping->scheme) || trial->failure.kind != NO_FAILURE) return true;
  if (!boundaries_set_time(&stepping->scheme->boundaries, trial->end_time, error)) return false;
  if (step_is_outrun(&stepping->cfl, (StepChoice){stepping->tableau, .size = trial->size}))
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

bool stepper_step(Stepper *stepper, double until, Error *error) {
  if (!prepare(stepper, error)) return false;
  const Scheme *scheme = stepper->stepping.scheme;
  State *state = scheme->state;
  Controller *controller = stepper->stepping.controller;
  const double target = fmin(until, next_landing(state->settings, state->time));
  const StepChoice choice = choose_step(&stepper->stepping.cfl, &stepper->data, controller);
  stepper->stepping.tableau = choice.tableau;
  const DataRange before = state->data;
  double size = choice.size;
  for (int failures = 0;;) {
    TrialStep trial = trial_towards(state, size, target);
    const bool data_is_good = try_step(stepper, &trial, error);
    if (data_is_good && trial.failure.kind == NO_FAILURE && trial.end_time > state->time) {
      book(state, controller, &trial);
      controller->retries += choice.halvings + failures;
      stepper->checked = true;
      return check_entropy(stepper, error) && check_progress(stepper, error);
    }
    go_back(stepper, before);
    if (!data_is_good) return false;
    if (trial.failure.kind == NO_FAILURE)
      return fail(
          error,
          "at t = %.6g the step of %g is lost to rounding; look for a singularity in the data",
          state->time, trial.size);
    if (trial.failure.kind != OUTRUN &&
        (!(scheme->limiter.positivity || is_driven(scheme)) || ++failures > MOST_HALVINGS))
      return report(stepper, trial.failure, error);
    size = trial.size / 2;
  }
}

const Tableau *stepper_last_tableau(const Stepper *stepper) { return stepper->stepping.tableau; }
