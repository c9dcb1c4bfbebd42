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

static double last_fineness(const MeshSequence *sequence) {
  return sequence->table.fineness[sequence->count - 1];
}

static const Estimate *last_estimate(const MeshSequence *sequence, int measure) {
  return &sequence->level[sequence->count - 1].estimate[measure];
}

static double allowed_error(const MeshSequence *sequence, int measure) {
  const Reading *reading = &sequence->series[measure].reading[sequence->count - 1];
  return fmax(sequence->options.accuracy * fabs(reading->value), reading->rounding);
}

bool accuracy_is_met(const MeshSequence *sequence, int measure) {
  const double margin =
      last_estimate(sequence, measure)->trend == TREND_NONE ? MARGIN_WITHOUT_TREND : 1;
  return !isnan(sequence->options.accuracy) &&
         margin * sequence_error(sequence, sequence->count - 1, measure) <=
             allowed_error(sequence, measure);
}

int worst_measure(const MeshSequence *sequence) {
  const int last = sequence->count - 1;
  int worst = 0;
  double most = 0;
  for (int k = 0; k < sequence->measures.count; k++) {
    const double share =
        sequence_error(sequence, last, k) / fabs(sequence->series[k].reading[last].value);
    if (last_estimate(sequence, k)->trend == TREND_SETTLED || !(share > most)) continue;
    most = share;
    worst = k;
  }
  return worst;
}

double refinement_needed(const MeshSequence *sequence) {
  double most = 1;
  for (int k = 0; k < sequence->measures.count; k++) {
    if (accuracy_is_met(sequence, k)) continue;
    const double excess =
        sequence_error(sequence, sequence->count - 1, k) / (AIM * allowed_error(sequence, k));
    most = fmax(most, pow(excess, 1 / last_estimate(sequence, k)->coming_order));
  }
  return most;
}

static bool all_converge(const MeshSequence *sequence) {
  for (int k = 0; k < sequence->measures.count; k++)
    if (last_estimate(sequence, k)->trend == TREND_NONE) return false;
  return true;
}

/* The last step is the longest, so that the runs before it are cheap. */
static double next_ratio(const MeshSequence *sequence) {
  if (isnan(sequence->options.accuracy) || sequence->count < RUNS_FOR_AN_ORDER ||
      last_fineness(sequence) < 1 / LEAST_RATIO)
    return USUAL_RATIO;
  const double needed = refinement_needed(sequence);
  if (needed > MOST_RATIO) return fmin(USUAL_RATIO, needed / USUAL_RATIO);
  return all_converge(sequence) ? fmax(needed, LEAST_RATIO) : USUAL_RATIO;
}

static double next_fineness(const MeshSequence *sequence) {
  const Case *settings = sequence->settings;
  if (sequence->count < sequence->table.count) return sequence->table.fineness[sequence->count];
  if (sequence->count == 0) return isnan(sequence->options.accuracy) ? 1 : level_coarsest(settings);
  const double last = last_fineness(sequence), wish = last * next_ratio(sequence);
  if (last < 1 && wish > 1 / LEAST_RATIO) return 1;
  const double nearest = level_nearest(settings, wish);
  return nearest > last * sqrt(LEAST_RATIO) ? nearest : level_nearest(settings, USUAL_RATIO * last);
}

/* The case's own mesh is the coarsest that is trusted to show the flow. */
static bool is_done(const MeshSequence *sequence) {
  if (isnan(sequence->options.accuracy)) return sequence->count == sequence->options.runs;
  if (sequence->count < RUNS_FOR_AN_ORDER || last_fineness(sequence) < 1) return false;
  for (int k = 0; k < sequence->measures.count; k++)
    if (!accuracy_is_met(sequence, k)) return false;
  return true;
}

/* A quantity whose exact value is 0 converges, but its relative error does not. */
static bool has_stalled(const MeshSequence *sequence, int measure) {
  for (int level = sequence->count - 1; level >= sequence->count - PATIENCE; level--) {
    if (level < RUNS_FOR_AN_ORDER - 1 || sequence->table.fineness[level] <= 1) return false;
    const Estimate *estimate = &sequence->level[level].estimate[measure];
    if (estimate->trend != TREND_NONE &&
        estimate->error < fabs(sequence->series[measure].reading[level].value) / 2)
      return false;
  }
  return true;
}

static bool check_measure(const MeshSequence *sequence, int measure, Error *error) {
  const char *name = sequence->measures.measure[measure].name;
  const int last = sequence->count - 1;
  const double model = sequence->level[last].model_error[measure];
  if (accuracy_is_met(sequence, measure)) return true;
  if (has_stalled(sequence, measure))
    return fail(error,
                "%s is not converging, or its exact value is 0; in a chaotic flow, try an "
                "earlier time.end or a quantity that is an average",
                name);
  return sequence->settings->adapt.model == MARK_BALANCED || last_fineness(sequence) <= 1 ||
         model <= allowed_error(sequence, measure) ||
         fail(error,
              "the modelling error of %s alone is %.2g, and finer meshes do not lower it; "
              "use adapt.model = balanced",
              name, model);
}

/* Without viscosity, a shock keeps its low order on every mesh. */
static bool check_reach(const MeshSequence *sequence, Error *error) {
  if (sequence->series[0].is_viscous || sequence->count <= RUNS_FOR_AN_ORDER + 1) return true;
  const int measure = worst_measure(sequence);
  for (int level = sequence->count - RUNS_FOR_AN_ORDER; level < sequence->count; level++)
    if (!(sequence->level[level].estimate[measure].coming_order <= 1)) return true;
  const bool shock_in_l2 = sequence->series[measure].is_field && sequence->measures.norm == NORM_L2;
  return sequence_check_size(sequence, last_fineness(sequence) * refinement_needed(sequence),
                             error) ||
         failed_at(error, "%s converges too slowly%s", sequence->measures.measure[measure].name,
                   shock_in_l2 ? " (at shocks, try --norm l1)" : "");
}

static bool check_can_go_on(const MeshSequence *sequence, Error *error) {
  if (isnan(sequence->options.accuracy) || sequence->count == 0) return true;
  bool good = sequence->count < sequence->options.runs ||
              fail(error, "%d runs are not enough", sequence->count);
  for (int k = 0; good && k < sequence->measures.count; k++)
    good = check_measure(sequence, k, error);
  return (good && check_reach(sequence, error)) || failed_at(error, "the accuracy is not met");
}

/* The case need not work on meshes that are coarser than its own. */
static bool add_level(MeshSequence *sequence, Error *error) {
  const double fineness = next_fineness(sequence);
  const bool is_new = sequence->count >= sequence->table.count;
  if (is_new && sequence->count > 0 && !sequence_check_size(sequence, fineness, error))
    return failed_at(error, "stopped before run %d", sequence->count + 1);
  if (sequence_extend(sequence, fineness, error)) return true;
  if (fineness >= 1 || !is_new || interrupt_caught() || sequence->table.count == sequence->count)
    return false;
  sequence->count = 0;
  return run_table_clear(&sequence->table, sequence->table.count, error) &&
         sequence_extend(sequence, 1, error);
}

bool run_all_levels(MeshSequence *sequence, SequenceWatcher *watch, Error *error) {
  if (sequence->options.replace && !run_table_clear(&sequence->table, MAX_RUNS, error))
    return false;
  while (!is_done(sequence)) {
    if (!check_can_go_on(sequence, error) || !add_level(sequence, error)) {
      if (sequence->count > 0) error->status = STATUS_FAILED;
      return false;
    }
    watch(sequence);
  }
  return true;
}
