#include "case/variation.h"

#include "case/interval.h"

/* Each array is by step of the tape. */
typedef struct TimedFormula {
  const Tape *tape;
  Dependence *dependence;
  Interval *in_run;
  Interval *now; /* working memory, as is the next */
  double *share;
} TimedFormula;

/* All inputs but the time are taken as 1. */
static void enclose(const TimedFormula *formula, Interval time) {
  const Tape *tape = formula->tape;
  for (int k = 0; k < tape->count; k++) {
    const Step *step = &tape->step[k];
    if (k < tape->inputs)
      formula->now[k] = step->input == INPUT_TIME ? time : (Interval){1, 1};
    else if (k < tape->leaves)
      formula->now[k] = (Interval){step->number, step->number};
    else
      formula->now[k] = interval_of(step, formula->now);
  }
}

/* In pieces, since an enclosure is the wider the longer its interval is. */
static void enclose_run(const TimedFormula *formula, double end) {
  enum { PIECES = 64 };
  for (int piece = 0; piece < PIECES; piece++) {
    enclose(formula, (Interval){end * piece / PIECES, end * (piece + 1) / PIECES});
    for (int k = 0; k < formula->tape->count; k++) {
      const bool is_finite = isfinite(formula->now[k].high - formula->now[k].low);
      if (piece == 0) formula->in_run[k] = (Interval){(double)NAN, (double)NAN};
      if (is_finite) formula->in_run[k] = interval_joined(formula->in_run[k], formula->now[k]);
    }
  }
}

static bool add_formula(Variation *variation, const Tape *tape, double end, Pool *pool,
                        Error *error) {
  const TimedFormula formula = {.tape = tape,
                                .dependence = POOL_TAKE(pool, Dependence, tape->count),
                                .in_run = POOL_TAKE(pool, Interval, tape->count),
                                .now = POOL_TAKE(pool, Interval, tape->count),
                                .share = POOL_TAKE(pool, double, tape->count)};
  if (!pool_check(pool, error)) return false;
  for (int k = 0; k < tape->count; k++) {
    const Step *step = &tape->step[k];
    if (k < tape->inputs) formula.dependence[k] = step->input == INPUT_TIME ? ON_TIME : ON_SPACE;
    for (int i = 0; i < operand_count(step); i++)
      formula.dependence[k] |= formula.dependence[step->operand[i]];
  }
  if (!variation->is_endless) enclose_run(&formula, end);
  variation->formula[variation->count++] = formula;
  return true;
}

static bool add_if_timed(Variation *variation, const Formula *formula, double end, Pool *pool,
                         Error *error) {
  return !formula || !formula_uses(formula, ON_TIME) ||
         add_formula(variation, &formula->tape, end, pool, error);
}

bool variation_create(Variation *variation, const Case *settings, Pool *pool, Error *error) {
  const int sections = settings->boundary_count + 1;
  *variation =
      (Variation){0, POOL_RESERVE(pool, TimedFormula, (size_t)sections * (MAX_QUANTITIES + 1)),
                  isinf(settings->time.end)};
  if (!pool_check(pool, error)) return false;
  for (int s = 0; s < sections; s++) {
    const Formulas *formulas = s == 0 ? &settings->source : &settings->boundary[s - 1].values;
    for (int q = 0; q < MAX_QUANTITIES; q++)
      if (!add_if_timed(variation, formulas->of[q], settings->time.end, pool, error)) return false;
    if (s > 0 && !add_if_timed(variation, settings->boundary[s - 1].wall_flux, settings->time.end,
                               pool, error))
      return false;
  }
  return true;
}

static double width_of(Interval a) { return a.high - a.low; }

/* The range of a step as a share of that in the run. That of an exponential is taken from its
 * exponent, so that it does not underflow far from a source. */
static double own_share(const TimedFormula *formula, int k) {
  const Step *step = &formula->tape->step[k];
  Interval now = formula->now[k], in_run = formula->in_run[k];
  if (step->operation == OP_CALL && step->function->unary == exp) {
    const Interval a = formula->now[step->operand[0]], all = formula->in_run[step->operand[0]];
    now = (Interval){exp(a.low - all.high), exp(a.high - all.high)};
    in_run = (Interval){exp(all.low - all.high), 1};
  }
  return width_of(now) > 0 ? fmin(width_of(now) / width_of(in_run), 1) : 0;
}

/* Of a step that depends on more than the time. A choice by the time alone may rule a branch out.
 */
static double mixed_share(const TimedFormula *formula, int k) {
  const Step *step = &formula->tape->step[k];
  const Interval first = formula->now[step->operand[0]];
  const bool is_decided = step->operation == OP_CHOOSE && width_of(first) == 0 &&
                          formula->dependence[step->operand[0]] == ON_TIME;
  if (is_decided) return formula->share[step->operand[first.low != 0 ? 1 : 2]];
  double share = step->operation == OP_CALL ? own_share(formula, k) : 0;
  for (int i = 0; i < operand_count(step); i++)
    share = fmax(share, formula->share[step->operand[i]]);
  return share;
}

static double share_within(const TimedFormula *formula, Interval time) {
  const Tape *tape = formula->tape;
  enclose(formula, time);
  for (int k = 0; k < tape->count; k++)
    formula->share[k] = formula->dependence[k] == ON_TIME  ? own_share(formula, k)
                        : formula->dependence[k] & ON_TIME ? mixed_share(formula, k)
                                                           : 0;
  return formula->share[tape->output[0]];
}

double variation_within(const Variation *variation, double from, double to) {
  if (variation->is_endless) return variation->count > 0 ? 1 : 0;
  double largest = 0;
  for (int k = 0; k < variation->count; k++)
    largest = fmax(largest, share_within(&variation->formula[k], (Interval){from, to}));
  return largest;
}
