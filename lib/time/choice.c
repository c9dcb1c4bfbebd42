#include "time/choice.h"

#include "time/accuracy.h"
#include "time/implicit_control.h"
#include "time/legendre.h"
#include "time/schedule.h"

/* In evaluations of convection: the checks and the record of any step, and the plan of a paired
 * one. That also works on the neighbours of its longer members, and on the rest of their batches.
 */
static const double COST_OF_STEP = 0.7, COST_OF_PLAN = 0.5, OVERHEAD_OF_PAIRING = 1.15;

/* A stepper that must first be measured has to promise so much more than the best. */
static const double WORTH_MEASURING = 1.1;

typedef struct {
  Stepping *stepping;
  const State *state;
  const Accuracy *accuracy;
  Limits limits;
  double viscous_share; /* of the cells that diffusion touches */
} Chooser;

/* The solves of imex3 grow with the stiffness as the stages of split2 do, and take about five times
 * as long, until the size of the mesh bounds their iterations. */
static double cost_of(const Chooser *chooser, StepChoice choice) {
  enum { STAGES = 3, SOLVES_OVER_SUBSTEPS = 5, DEAREST_SOLVES = 600 };
  if (choice.tableau->kind == STEPPER_PAIRED)
    return (COST_OF_STEP + COST_OF_PLAN +
            OVERHEAD_OF_PAIRING * pairing_work(&chooser->stepping->pairing,
                                               choice.size / choice.cfl, DIFFUSION_COST)) /
           choice.size;
  const Diffusing way = choice.tableau->diffusing;
  const double substeps = legendre_stages(choice.size / 2, chooser->limits.stiffness);
  if (way == DIFFUSING_APART && substeps > MOST_LEGENDRE_STAGES) return HUGE_VAL;
  const double diffusions = way == DIFFUSING_EXPLICITLY ? STAGES
                            : way == DIFFUSING_APART
                                ? 2 * substeps + 1
                                : fmin(SOLVES_OVER_SUBSTEPS * (2 * substeps + 1), DEAREST_SOLVES);
  return (COST_OF_STEP + STAGES + DIFFUSION_COST * chooser->viscous_share * diffusions) /
         choice.size;
}

/* For paired, after the survey. */
static StepChoice stable_choice(const Chooser *chooser, StepperKind kind) {
  const Limits *limits = &chooser->limits;
  StepChoice choice = {tableau_of(kind), stable_step(limits, tableau_of(kind)), .cfl = limits->cfl};
  if (kind == STEPPER_PAIRED && step_is_free(limits->settings))
    choice.size = fmin(limits->cfl * chooser->stepping->pairing.longest_step, limits->longest);
  return choice;
}

/* Without a tolerance ssp3 is trusted, and so is imex3 with a step that the case has fixed. So is
 * any stepper beside a captured shock, whose own error is of first order. */
static bool is_watched(const Chooser *chooser, StepperKind kind) {
  const Case *settings = chooser->limits.settings;
  if (!step_is_free(settings)) return kind == STEPPER_SPLIT2 && !chooser->limits.has_shocks;
  return !isnan(settings->time.tolerance) || (kind != STEPPER_SSP3 && !chooser->limits.has_shocks);
}

/* Its size is 0 if the stepper cannot be had. */
static StepChoice accurate_choice(const Chooser *chooser, StepperKind kind) {
  StepChoice choice = stable_choice(chooser, kind);
  if (!is_watched(chooser, kind)) return choice;
  const double accurate = accurate_step(chooser->accuracy, chooser->state, kind);
  choice.is_held = accurate < choice.size;
  if (choice.is_held) choice.size = step_is_free(chooser->limits.settings) ? accurate : 0;
  if (must_be_measured(chooser->accuracy, kind, choice.size)) choice.to_measure = choice.size;
  return choice;
}

static void consider(const Chooser *chooser, StepChoice choice, StepChoice *best) {
  if (!(choice.size > 0)) return;
  const bool is_new =
      choice.to_measure > 0 && !was_taken_by(chooser->stepping->controller, choice.tableau->kind);
  choice.cost = cost_of(chooser, choice) * (is_new ? WORTH_MEASURING : 1);
  if (choice.cost < best->cost) *best = choice;
}

/* At a boundary the stiff steppers are only of first order, but most of that error lies in modes
 * which the next step damps. So their steps shrink on the way to a result. */
static StepChoice shortened_before_result(const Chooser *chooser, StepChoice choice) {
  const double share_of_time_left = 1.0 / 3, least_share = 1.0 / 64, time = chooser->state->time;
  const Case *settings = chooser->limits.settings;
  if (!step_is_free(settings) || chooser->limits.has_shocks ||
      settings->defaults.purpose != FOR_TIME)
    return choice;
  const double time_left = next_snapshot_or_end(settings, time) - time;
  choice.size = fmin(choice.size, fmax(share_of_time_left * time_left, least_share * choice.size));
  return choice;
}

/* The survey is too dear for every step in which it finds nothing. */
static bool pairing_is_worth_a_look(const Chooser *chooser) {
  enum { INTERVAL = 8, INTERVAL_AT_SHOCKS = 32 };
  const Controller *controller = chooser->stepping->controller;
  return was_taken_by(controller, STEPPER_PAIRED) || was_taken_by(controller, STEPPER_IMPLICIT) ||
         fmod(chooser->state->step, chooser->limits.has_shocks ? INTERVAL_AT_SHOCKS : INTERVAL) ==
             0;
}

static StepChoice cheapest_without_newton(const Chooser *chooser) {
  const Case *settings = chooser->limits.settings;
  const bool is_viscous = chooser->stepping->scheme->set.anywhere, is_free = step_is_free(settings);
  StepChoice best = accurate_choice(chooser, is_viscous && !is_free ? STEPPER_IMEX3 : STEPPER_SSP3);
  best.cost = cost_of(chooser, best);
  if (is_viscous && is_free)
    consider(chooser, shortened_before_result(chooser, accurate_choice(chooser, STEPPER_IMEX3)),
             &best);
  /* Splitting moves a steady state, by its own error. */
  if (is_viscous && settings->defaults.purpose == FOR_TIME)
    consider(chooser, shortened_before_result(chooser, accurate_choice(chooser, STEPPER_SPLIT2)),
             &best);
  if (!is_free && settings->time.step * rate_of(&chooser->limits, tableau_of(STEPPER_SSP3)) <=
                      chooser->limits.cfl)
    consider(chooser, stable_choice(chooser, STEPPER_SSP3), &best);
  if (settings->scheme.degree == 1 && is_free && !flux_is_slow(&chooser->state->physics))
    consider(chooser, accurate_choice(chooser, STEPPER_SSP2), &best);
  if (auto_takes_long_steps(settings) && pairing_is_worth_a_look(chooser)) {
    pairing_survey(&chooser->stepping->pairing, &chooser->stepping->cfl);
    consider(chooser, accurate_choice(chooser, STEPPER_PAIRED), &best);
  }
  return best;
}

/* It is never shorter than a step of ssp3, which it then is, but for a tolerance. */
static StepChoice paired_choice(const Chooser *chooser) {
  pairing_survey(&chooser->stepping->pairing, &chooser->stepping->cfl);
  const StepChoice choice = accurate_choice(chooser, STEPPER_PAIRED);
  StepChoice shortest = stable_choice(chooser, STEPPER_SSP3);
  shortest.tableau = choice.tableau;
  return choice.size < shortest.size && isnan(chooser->limits.settings->time.tolerance) ? shortest
                                                                                        : choice;
}

static double touched_share(const ViscousSet *set) {
  const Space *space = set->state->space;
  double cells = 0;
  for (int item = 0; item < set->cells.count; item++) {
    const int batch = set->cells.batch[item];
    cells += __builtin_popcount(set->touched[batch] & mask_lanes(space_real_lanes(space, batch)));
  }
  ranks_add(space_ranks(space), &cells, 1);
  return cells / (double)mesh_cell_total(space->mesh);
}

/* Shortens a step until the data changes by little of what it does in the whole run: in it, and
 * in as long a time before and after it. So the steps shrink towards a jump or a pulse, and grow
 * again by degrees. */
static double step_within_data(const Variation *data, double time, double size) {
  enum { MOST_HALVINGS = 16 };
  const double largest_change = 0.375;
  for (int k = 0; k < MOST_HALVINGS &&
                  variation_within(data, fmax(time - size, 0), time + 2 * size) > largest_change;
       k++)
    size /= 2;
  return size;
}

/* A wave must not cross a subcell in one stage. With the positivity limiter such a step need not
 * fail, but would give nonsense. */
static StepChoice halved_for_subcells(const Chooser *chooser, StepChoice choice) {
  const double narrowest = chooser->state->space->basis.rule.weight[0] / 2;
  const bool is_paired = choice.tableau->kind == STEPPER_PAIRED;
  for (; is_paired ? choice.size * chooser->stepping->pairing.at_shocks > choice.cfl
                   : choice.size * choice.tableau->stride * chooser->limits.crossing > narrowest;
       choice.halvings++)
    choice.size /= 2;
  return choice;
}

static StepChoice cheapest_step(Chooser *chooser) {
  const ViscousSet *set = &chooser->stepping->scheme->set;
  chooser->viscous_share = set->anywhere ? touched_share(set) : 0;
  const StepChoice rival = cheapest_without_newton(chooser);
  if (!auto_takes_long_steps(chooser->limits.settings) ||
      !implicit_is_cheaper(chooser->stepping, rival.cost))
    return rival;
  StepChoice choice = implicit_choice(chooser->stepping, &chooser->limits);
  choice.cost = rival.cost;
  return choice;
}

/* What was measured before a jump in the data says nothing of the time after it. */
static StepChoice within_data(const Stepping *stepping, const Variation *data, StepChoice choice) {
  const double sudden = 8,
               size = step_within_data(data, stepping->scheme->state->time, choice.size);
  if (sudden * size <= choice.size) {
    forget_measurements(&stepping->controller->accuracy);
    choice.to_measure = 0;
  }
  if (size < choice.size) {
    choice.to_measure = fmin(choice.to_measure, size);
    choice.is_held = false;
  }
  choice.size = size;
  return choice;
}

StepChoice choose_step(Stepping *stepping, const Variation *data) {
  const State *state = stepping->scheme->state;
  const Case *settings = state->settings;
  const StepperKind kind = settings->scheme.stepper;
  const bool guards = !step_is_free(settings) && stepping->scheme->limiter.positivity &&
                      scheme_sensor(stepping->scheme)->anywhere && kind != STEPPER_IMPLICIT;
  if (kind != STEPPER_AUTO && kind != STEPPER_PAIRED && !step_is_free(settings) && !guards)
    return (StepChoice){tableau_of(kind), settings->time.step, .least = settings->time.step};
  Chooser chooser = {stepping, state, &stepping->controller->accuracy,
                     .limits = find_limits(&stepping->cfl, stepping->pairing.stiffness)};
  StepChoice choice = kind == STEPPER_AUTO       ? cheapest_step(&chooser)
                      : kind == STEPPER_PAIRED   ? paired_choice(&chooser)
                      : kind == STEPPER_IMPLICIT ? implicit_choice(stepping, &chooser.limits)
                                                 : stable_choice(&chooser, kind);
  if (step_is_free(settings)) return within_data(stepping, data, choice);
  return guards ? halved_for_subcells(&chooser, choice) : choice;
}
