#include "converge/plan.h"

#include "base/interrupt.h"

/* The share of the accuracy that the last run aims at, since a near miss costs a whole run more. */
static const double AIM = 0.85;

/* Refinement ratios between successive runs. Below the least, two runs show no order; beyond the
 * most, the observed order does not predict the error. */
static const double LEAST_RATIO = 1.25, USUAL_RATIO = 2, MOST_RATIO = 3;

/* The factor of safety on the error of a quantity that is not converging. */
static const double MARGIN_WITHOUT_TREND = 10;

enum {
  RUNS_FOR_AN_ORDER = 3,
  PATIENCE = 3 /* so many runs in a row may bring nothing, as before a thin layer is resolved */
};

static double last_fineness(const Ladder *ladder) {
  return ladder->book.fineness[ladder->count - 1];
}

static const Estimate *last_estimate(const Ladder *ladder, int measure) {
  return &ladder->rung[ladder->count - 1].estimate[measure];
}

static double allowed_error(const Ladder *ladder, int measure) {
  const Reading *reading = &ladder->series[measure].reading[ladder->count - 1];
  return fmax(ladder->options.accuracy * fabs(reading->value), reading->rounding);
}

bool accuracy_is_met(const Ladder *ladder, int measure) {
  const double margin =
      last_estimate(ladder, measure)->trend == TREND_NONE ? MARGIN_WITHOUT_TREND : 1;
  return !isnan(ladder->options.accuracy) &&
         margin * ladder_error(ladder, ladder->count - 1, measure) <=
             allowed_error(ladder, measure);
}

int worst_measure(const Ladder *ladder) {
  const int last = ladder->count - 1;
  int worst = 0;
  double most = 0;
  for (int k = 0; k < ladder->measures.count; k++) {
    const double share =
        ladder_error(ladder, last, k) / fabs(ladder->series[k].reading[last].value);
    if (last_estimate(ladder, k)->trend == TREND_SETTLED || !(share > most)) continue;
    most = share;
    worst = k;
  }
  return worst;
}

double refinement_needed(const Ladder *ladder) {
  double most = 1;
  for (int k = 0; k < ladder->measures.count; k++) {
    if (accuracy_is_met(ladder, k)) continue;
    const double excess =
        ladder_error(ladder, ladder->count - 1, k) / (AIM * allowed_error(ladder, k));
    most = fmax(most, pow(excess, 1 / last_estimate(ladder, k)->coming_order));
  }
  return most;
}

static bool all_converge(const Ladder *ladder) {
  for (int k = 0; k < ladder->measures.count; k++)
    if (last_estimate(ladder, k)->trend == TREND_NONE) return false;
  return true;
}

/* The last step is the longest, so that the runs before it are cheap. */
static double next_ratio(const Ladder *ladder) {
  if (isnan(ladder->options.accuracy) || ladder->count < RUNS_FOR_AN_ORDER ||
      last_fineness(ladder) < 1 / LEAST_RATIO)
    return USUAL_RATIO;
  const double needed = refinement_needed(ladder);
  if (needed > MOST_RATIO) return fmin(USUAL_RATIO, needed / USUAL_RATIO);
  return all_converge(ladder) ? fmax(needed, LEAST_RATIO) : USUAL_RATIO;
}

static double next_fineness(const Ladder *ladder) {
  const Case *settings = ladder->settings;
  if (ladder->count < ladder->book.count) return ladder->book.fineness[ladder->count];
  if (ladder->count == 0) return isnan(ladder->options.accuracy) ? 1 : rung_coarsest(settings);
  const double last = last_fineness(ladder), wish = last * next_ratio(ladder);
  if (last < 1 && wish > 1 / LEAST_RATIO) return 1;
  const double nearest = rung_nearest(settings, wish);
  return nearest > last * sqrt(LEAST_RATIO) ? nearest : rung_nearest(settings, USUAL_RATIO * last);
}

/* The case's own mesh is the coarsest that is trusted to show the flow. */
static bool is_done(const Ladder *ladder) {
  if (isnan(ladder->options.accuracy)) return ladder->count == ladder->options.runs;
  if (ladder->count < RUNS_FOR_AN_ORDER || last_fineness(ladder) < 1) return false;
  for (int k = 0; k < ladder->measures.count; k++)
    if (!accuracy_is_met(ladder, k)) return false;
  return true;
}

/* A quantity whose exact value is 0 converges, but its relative error does not. */
static bool has_stalled(const Ladder *ladder, int measure) {
  for (int rung = ladder->count - 1; rung >= ladder->count - PATIENCE; rung--) {
    if (rung < RUNS_FOR_AN_ORDER - 1 || ladder->book.fineness[rung] <= 1) return false;
    const Estimate *estimate = &ladder->rung[rung].estimate[measure];
    if (estimate->trend != TREND_NONE &&
        estimate->error < fabs(ladder->series[measure].reading[rung].value) / 2)
      return false;
  }
  return true;
}

static bool check_measure(const Ladder *ladder, int measure, Error *error) {
  const char *name = ladder->measures.measure[measure].name;
  const int last = ladder->count - 1;
  const double model = ladder->rung[last].model_error[measure];
  if (accuracy_is_met(ladder, measure)) return true;
  if (has_stalled(ladder, measure))
    return fail(error,
                "%s is not converging, or its exact value is 0; in a chaotic flow, try an "
                "earlier time.end or a quantity that is an average",
                name);
  return ladder->settings->adapt.model == MARK_BALANCED || last_fineness(ladder) <= 1 ||
         model <= allowed_error(ladder, measure) ||
         fail(error,
              "the modelling error of %s alone is %.2g, and finer meshes do not lower it; "
              "use adapt.model = balanced",
              name, model);
}

/* Without viscosity, a shock keeps its low order on every mesh. */
static bool check_reach(const Ladder *ladder, Error *error) {
  if (ladder->series[0].is_viscous || ladder->count <= RUNS_FOR_AN_ORDER + 1) return true;
  const int measure = worst_measure(ladder);
  for (int rung = ladder->count - RUNS_FOR_AN_ORDER; rung < ladder->count; rung++)
    if (!(ladder->rung[rung].estimate[measure].coming_order <= 1)) return true;
  const bool shock_in_l2 = ladder->series[measure].is_field && ladder->measures.norm == NORM_L2;
  return ladder_check_size(ladder, last_fineness(ladder) * refinement_needed(ladder), error) ||
         failed_at(error, "%s converges too slowly%s", ladder->measures.measure[measure].name,
                   shock_in_l2 ? " (at shocks, try --norm l1)" : "");
}

static bool check_prospects(const Ladder *ladder, Error *error) {
  if (isnan(ladder->options.accuracy) || ladder->count == 0) return true;
  bool good =
      ladder->count < ladder->options.runs || fail(error, "%d runs are not enough", ladder->count);
  for (int k = 0; good && k < ladder->measures.count; k++) good = check_measure(ladder, k, error);
  return (good && check_reach(ladder, error)) || failed_at(error, "the accuracy is not met");
}

/* The case need not work on meshes that are coarser than its own. */
static bool climb_once(Ladder *ladder, Error *error) {
  const double fineness = next_fineness(ladder);
  const bool is_new = ladder->count >= ladder->book.count;
  if (is_new && ladder->count > 0 && !ladder_check_size(ladder, fineness, error))
    return failed_at(error, "stopped before run %d", ladder->count + 1);
  if (ladder_climb(ladder, fineness, error)) return true;
  if (fineness >= 1 || !is_new || interrupt_caught() || ladder->book.count == ladder->count)
    return false;
  ladder->count = 0;
  return logbook_clear(&ladder->book, ladder->book.count, error) && ladder_climb(ladder, 1, error);
}

bool climb_to_the_end(Ladder *ladder, LadderWatcher *watch, Error *error) {
  if (ladder->options.replace && !logbook_clear(&ladder->book, MAX_RUNGS, error)) return false;
  while (!is_done(ladder)) {
    if (!check_prospects(ladder, error) || !climb_once(ladder, error)) {
      if (ladder->count > 0) error->status = STATUS_FAILED;
      return false;
    }
    watch(ladder);
  }
  return true;
}
