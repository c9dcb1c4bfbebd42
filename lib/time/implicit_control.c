#include "time/implicit_control.h"

#include "scheme/survey.h"
#include "state/aggregates.h"
#include "time/error_norm.h"
#include "time/schedule.h"

/* Of a number for each cell, which a function gives by batch. */
static double geometric_mean(const Stepping *stepping, Vec (*of_batch)(const Stepping *, int)) {
  const Space *space = stepping->scheme->state->space;
  Sum sum = {0};
  for (int b = 0; b < space->batches; b++)
    sum_add(&sum, b, vec_where(space_real_lanes(space, b), vec_log(of_batch(stepping, b))));
  double total;
  sums_total(space_ranks(space), &sum, 1, &total);
  return exp(total / (double)mesh_cell_total(space->mesh));
}

static Vec cell_sizes(const Stepping *stepping, int batch) {
  return space_cell_sizes(stepping->scheme->state->space, batch);
}

/* An instability is at first too faint for any estimate of the error, and a step that is too long
 * for its waves would damp it for ever. So a fluid may cross only so many typical cells. */
static double longest_implicit_step(const Stepping *stepping) {
  const double cells = 2;
  const State *state = stepping->scheme->state;
  if (!state->physics.equations->sound) return longest_free_step(state->settings);
  const double width = pow(geometric_mean(stepping, cell_sizes), 1.0 / state->physics.dim);
  return fmin(longest_free_step(state->settings),
              cells * width / survey_solution(state).speed.high);
}

static Vec flow_rates(const Stepping *stepping, int batch) {
  const State *state = stepping->scheme->state;
  const double z = implicit_norm(stepping) == WITH_SOUND ? 1 : slowness_of_flow(&state->physics);
  return z * stepping->cfl.crossing_rate[batch] + 1 / longest_free_step(state->settings);
}

static double time_to_cross_a_typical_cell(const Stepping *stepping) {
  return 1 / geometric_mean(stepping, flow_rates);
}

/* A slow flow steps over its sound: no step need be shorter than the time in which the flow crosses
 * the smallest cell. Viscosity may be faster, but the error of that has died away by the next
 * result. The first steps are longer if they can be, to damp the longest waves of a sudden start.
 */
static double step_over_sound(const Stepping *stepping, const Limits *limits) {
  enum { STEPS_TO_A_RESULT = 16, FIRST_STEPS = 8 };
  const State *state = stepping->scheme->state;
  double step = 1 / (limits->crossing * slowness_of_flow(&state->physics) *
                     slowing_of_sound(&state->physics));
  if (state->step < FIRST_STEPS)
    step = fmax(step, fmin(2 * state->reference.length / state->reference.speed,
                           time_to_cross_a_typical_cell(stepping)));
  return fmin(fmin(step, longest_free_step(state->settings)),
              (next_landing(state->settings, state->time) - state->time) / STEPS_TO_A_RESULT);
}

/* It starts with a step that is trusted, and grows as far as its error allows. A tolerance trusts
 * none, but still leaves sound out of a slow flow, from the explicit step for its speed up. */
StepChoice implicit_choice(const Stepping *stepping, const Limits *limits) {
  const State *state = stepping->scheme->state;
  const Case *settings = state->settings;
  const bool is_slow = implicit_norm(stepping) == WITHOUT_SOUND,
             has_tolerance = !isnan(settings->time.tolerance);
  const double accurate = stepping->controller->accuracy.step[STEPPER_IMPLICIT];
  StepChoice choice = {tableau_of(STEPPER_IMPLICIT),
                       .size = stable_step(limits, tableau_of(STEPPER_SSP3))};
  if (is_slow)
    choice.size = fmax(choice.size, step_over_sound(stepping, limits) /
                                        (has_tolerance ? 2 * settings->scheme.degree + 1 : 1));
  choice.least = !has_tolerance || is_slow ? choice.size : 0;
  if (accurate > 0 && was_taken_by(stepping->controller, STEPPER_IMPLICIT))
    choice.size = fmax(fmin(accurate, longest_implicit_step(stepping)), choice.least);
  return choice;
}

/* A steady state is expected to stay. */
static double expected_step(const Stepping *stepping) {
  if (stepping->scheme->state->settings->defaults.purpose == FOR_STEADY_STATE)
    return longest_implicit_step(stepping);
  return time_to_cross_a_typical_cell(stepping);
}

/* In evaluations of convection. */
static double cost_of_work(double work) { return (1 + DIFFUSION_COST) * work; }

/* It must promise a clear gain, and then stays until its counted work has lost too much. */
bool implicit_is_cheaper(const Stepping *stepping, double rivals_cost) {
  enum { INTERVAL = 64 };
  const double too_thin = 1e-3; /* for Newton's method, as beside a dry bed */
  const Controller *controller = stepping->controller;
  const State *state = stepping->scheme->state;
  if (implicit_is_postponed(controller, state)) return false;
  if (was_taken_by(controller, STEPPER_IMPLICIT)) return true;
  const bool is_first = controller->last_stepper == 0; /* the only rival is then ssp3 */
  const double clearly = is_first ? 6 : 1.5,
               even = clearly * cost_of_work(esdirk_usual_work(state)) / rivals_cost;
  return (is_first || fmod(state->step, INTERVAL) == 0) &&
         even < longest_free_step(state->settings) && even < expected_step(stepping) &&
         thinnest_share(state) >= too_thin;
}

/* The errors of so many steps are taken to add up, as far as the run has had them. By then the flow
 * has changed many times, and the mesh's error has added up too. */
double allowed_implicit_error(const Stepping *stepping, double size) {
  const double least_steps = 4, most_steps = 64;
  const State *state = stepping->scheme->state;
  const double steps =
      fmin(fmax((state->time - state->start_time) / size, least_steps), most_steps);
  return allowed_error(state->settings, error_scales(stepping->scheme, implicit_norm(stepping)),
                       steps);
}

/* It stays as it is if it can, and with it the Jacobian. */
static double next_size(StepChoice choice, const TrialStep *trial) {
  const double safety = 0.9, least = 0.2, most = 3, worth_growing = 1.2;
  if (trial->failure.kind != NO_FAILURE) return trial->size / 2;
  const double factor =
      fmax(safety * pow(trial->allowed / trial->error, 1.0 / ESDIRK_ORDER), least);
  const double size = fmin(factor * trial->size, fmax(most * trial->size, choice.size));
  return size > safety * choice.size && size < worth_growing * choice.size ? choice.size : size;
}

void postpone_implicit(Controller *controller, const State *state) {
  enum { PER_STEP_SO_FAR = 4, LEAST_STEPS = 1000 };
  controller->implicit_retry =
      ceil(PER_STEP_SO_FAR * state->step + LEAST_STEPS + controller->implicit_loss);
  controller->implicit_loss = 0;
}

/* After a failure it goes on only if half the step would still pay. */
static void book_work(Controller *controller, const State *state, StepChoice choice,
                      const TrialStep *trial) {
  enum { STEPS_TO_LOSE = 20 }; /* in which it may pass a transient */
  const double usual = cost_of_work(esdirk_usual_work(state)), rivals = choice.cost * trial->size;
  const FailureKind failure = trial->failure.kind;
  controller->implicit_loss = fmax(controller->implicit_loss + cost_of_work(trial->work) -
                                       (failure == NO_FAILURE ? rivals : 0),
                                   0);
  if (controller->implicit_loss > STEPS_TO_LOSE * usual + rivals ||
      (failure != NO_FAILURE && failure != INACCURATE && rivals / 2 < usual))
    postpone_implicit(controller, state);
}

void judge_implicit_step(Controller *controller, const State *state, StepChoice choice,
                         TrialStep *trial) {
  const double tolerated = 2; /* a step that is too inaccurate by less is not worth taking again */
  controller->accuracy.step[STEPPER_IMPLICIT] =
      fmax(next_size(choice, trial), fmin(choice.least, trial->size));
  if (trial->failure.kind == NO_FAILURE && trial->error > tolerated * trial->allowed &&
      trial->size > tolerated * choice.least)
    trial->failure = (Failure){INACCURATE, NONE};
  if (state->settings->scheme.stepper == STEPPER_AUTO) book_work(controller, state, choice, trial);
}
