#include "time/choice.h"

#include "time/legendre.h"
#include "time/schedule.h"
#include "time/time_error.h"

/* What limits a step. */
typedef struct {
  const Case *settings;
  double cfl;
  double crossing, stiffness; /* the largest rates of convection and of diffusion */
  double longest;             /* for the source and the data */
  double viscous_share;       /* of the cells that diffusion touches */
} Limits;

static double courant_limit(const Tableau *tableau, const Case *settings) {
  return tableau->courant_limit[settings->scheme.degree - 1];
}

/* The inverse of the longest stable step. */
static double rate_of(const Limits *limits, const Tableau *tableau) {
  const bool explicit = tableau->diffusing == DIFFUSING_EXPLICITLY;
  return limits->crossing / courant_limit(tableau, limits->settings) +
         (explicit ? limits->stiffness / tableau->real_axis_limit : 0);
}

static StepChoice step_of(const Limits *limits, StepperKind kind) {
  const Tableau *tableau = tableau_of(kind);
  const double fixed = limits->settings->time.step, rate = rate_of(limits, tableau);
  if (!isnan(fixed)) return (StepChoice){tableau, .size = fixed};
  return (StepChoice){tableau,
                      .size = fmin(rate > 0 ? limits->cfl / rate : HUGE_VAL, limits->longest)};
}

/* Per unit of time, in evaluations of convection. The solves of imex3 grow with the stiffness as
 * the stages of split2 do, and take about five times as long, until the size of the mesh bounds
 * their iterations. */
static double cost_of(const Limits *limits, StepChoice choice) {
  enum { STAGES = 3, SOLVES_OVER_SUBSTEPS = 5, DEAREST_SOLVES = 600 };
  const Diffusing way = choice.tableau->diffusing;
  const double substeps = legendre_stages(choice.size / 2, limits->stiffness);
  if (way == DIFFUSING_APART && substeps > MOST_LEGENDRE_STAGES) return HUGE_VAL;
  const double diffusions = way == DIFFUSING_EXPLICITLY ? STAGES
                            : way == DIFFUSING_APART
                                ? 2 * substeps + 1
                                : fmin(SOLVES_OVER_SUBSTEPS * (2 * substeps + 1), DEAREST_SOLVES);
  return (STAGES + DIFFUSION_COST * limits->viscous_share * diffusions) / choice.size;
}

/* Among those whose step is at most `accurate`. A fixed step must be that, and stable. */
static void try_stepper(const Limits *limits, StepperKind kind, double accurate, StepChoice *best) {
  StepChoice choice = step_of(limits, kind);
  if (isnan(limits->settings->time.step))
    choice.size = fmin(choice.size, accurate);
  else if (choice.size > accurate)
    return;
  if (choice.size > 0 && cost_of(limits, choice) < cost_of(limits, *best)) *best = choice;
}

/* At a boundary the stiff steppers are only of first order, but most of that error lies in modes
 * which the next step damps. So their steps shrink on the way to a result. */
static void shorten_before_result(double time_left, StepChoice *choice) {
  const double share_of_time_left = 1.0 / 3, least_share = 1.0 / 64;
  if (choice->tableau->diffusing != DIFFUSING_EXPLICITLY)
    choice->size =
        fmin(choice->size, fmax(share_of_time_left * time_left, least_share * choice->size));
}

/* A captured shock has an error of first order, beside which that of any stepper is small. */
static StepChoice cheapest_step(const Limits *limits, const Scheme *scheme,
                                const Controller *controller) {
  const Case *settings = limits->settings;
  const bool is_linear = settings->scheme.degree == 1, is_free = isnan(settings->time.step);
  const bool has_shocks = scheme_sensor(scheme)->anywhere;
  const double accurate = has_shocks ? HUGE_VAL : controller->second_order_step;
  const double stiff = has_shocks || !is_free ? HUGE_VAL : controller->stiff_step;
  StepChoice best =
      step_of(limits, scheme->set.anywhere && !is_free ? STEPPER_IMEX3 : STEPPER_SSP3);
  if (scheme->set.anywhere) {
    try_stepper(limits, STEPPER_IMEX3, stiff, &best);
    /* Splitting moves a steady state, by its own error. */
    if (settings->defaults.purpose == FOR_TIME) {
      const double time = scheme->state->time;
      try_stepper(limits, STEPPER_SPLIT2, is_linear ? stiff : fmin(stiff, accurate), &best);
      if (is_free && !has_shocks)
        shorten_before_result(next_snapshot_or_end(settings, time) - time, &best);
    }
    const double stable = limits->cfl / rate_of(limits, tableau_of(STEPPER_SSP3));
    try_stepper(limits, STEPPER_SSP3, stable, &best);
  }
  if (is_linear && is_free && !flux_is_slow(&scheme->state->physics))
    try_stepper(limits, STEPPER_SSP2, accurate, &best);
  return best;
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
static StepChoice halved_for_subcells(const Limits *limits, const Basis *basis, StepChoice choice) {
  const double narrowest = basis->rule.weight[0] / 2;
  for (; choice.size * choice.tableau->stride * limits->crossing > narrowest; choice.halvings++)
    choice.size /= 2;
  return choice;
}

/* Near the linear limit the slopes on the narrowest subcells oscillate, and a jump that nothing
 * limits or damps blows up. */
static double cfl_of(const Limits *limits, const Scheme *scheme) {
  const Case *settings = limits->settings;
  if (!settings->time.cfl_is_free) return settings->time.cfl;
  const Tableau *tableau = tableau_of(STEPPER_SSP3);
  const bool is_damped =
      rate_of(limits, tableau) > 2 * limits->crossing / courant_limit(tableau, settings);
  const bool is_smooth = scheme->limiter.shocks ? !scheme_sensor(scheme)->anywhere : is_damped;
  return is_smooth ? settings->time.cfl : CAUTIOUS_CFL;
}

StepChoice choose_step(const CflCheck *check, const Variation *data, Controller *controller) {
  const Scheme *scheme = check->scheme;
  const State *state = scheme->state;
  const Case *settings = state->settings;
  const StepperKind kind = settings->scheme.stepper;
  const bool chooses = kind == STEPPER_AUTO, is_free = isnan(settings->time.step);
  const bool guards = !is_free && scheme->limiter.positivity && scheme_sensor(scheme)->anywhere;
  if (!chooses && !is_free && !guards)
    return (StepChoice){tableau_of(kind), .size = settings->time.step};
  const bool stiffness_counts =
      scheme->set.anywhere && (chooses || tableau_of(kind)->diffusing == DIFFUSING_EXPLICITLY);
  double rates[] = {crossing_rate(check),
                    stiffness_counts ? diffusion_rate(scheme, scheme->arena, state->u) : 0};
  ranks_max(space_ranks(state->space), rates, 2);
  Limits limits = {settings, .crossing = rates[0], .stiffness = rates[1]};
  limits.cfl = cfl_of(&limits, scheme);
  if (is_free)
    limits.longest = fmin(longest_free_step(settings),
                          source_step_limit(&scheme->source, whole_array(state->u), state->time,
                                            source_scales(&scheme->source)));
  if (chooses) {
    judge_time_error(check, controller);
    limits.viscous_share = scheme->set.anywhere ? touched_share(&scheme->set) : 0;
  }
  StepChoice choice = chooses ? cheapest_step(&limits, scheme, controller) : step_of(&limits, kind);
  if (is_free) choice.size = step_within_data(data, state->time, choice.size);
  return guards ? halved_for_subcells(&limits, &state->space->basis, choice) : choice;
}

bool step_is_outrun(const CflCheck *check, StepChoice choice) {
  const double margin = 1.25; /* takes CAUTIOUS_CFL to the stability limit */
  const State *state = check->scheme->state;
  const Case *settings = state->settings;
  const double cfl =
      settings->time.cfl_is_free ? CAUTIOUS_CFL : fmax(settings->time.cfl, CAUTIOUS_CFL);
  const double courant =
      choice.size * ranks_largest(space_ranks(state->space), crossing_rate(check));
  return courant > margin * cfl * courant_limit(choice.tableau, settings);
}

double span_within_run(const State *state, double span) {
  span = fmin(span, state->settings->time.end);
  if (isfinite(span)) return span;
  const Scales scales = state_scales(state);
  return scales.length / scales.speed;
}

double usual_step(const CflCheck *check) {
  const State *state = check->scheme->state;
  const Case *settings = state->settings;
  if (!isnan(settings->time.step)) return settings->time.step;
  StepperKind kind = settings->scheme.stepper;
  if (kind == STEPPER_AUTO)
    kind = settings->scheme.degree == 1 && !flux_is_slow(&state->physics) ? STEPPER_SSP2
                                                                          : STEPPER_SSP3;
  const double rate =
      reduce_max(space_ranks(state->space), check->crossing_rate, state->space->batches, 1);
  return span_within_run(state,
                         settings->time.cfl * courant_limit(tableau_of(kind), settings) / rate);
}
