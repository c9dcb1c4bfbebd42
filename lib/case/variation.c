#include "case/variation.h"

#include <string.h>

#include "base/range.h"

static const Range EVERYTHING = {-HUGE_VAL, HUGE_VAL}, NOTHING = {(double)NAN, (double)NAN};

static Range just(double x) { return (Range){x, x}; }

static bool holds(Range a, double x) { return a.low <= x && x <= a.high; }

/* Whether it holds `at` plus a multiple of the period. */
static bool holds_periodically(Range a, double at, double period) {
  return ceil((a.low - at) / period) <= floor((a.high - at) / period);
}

static Range of_wave(const Function *function, Range a) {
  const double crest = function->unary == sin ? M_PI / 2 : 0;
  Range range = range_union(just(function->unary(a.low)), just(function->unary(a.high)));
  if (holds_periodically(a, crest, 2 * M_PI)) range.high = 1;
  if (holds_periodically(a, crest + M_PI, 2 * M_PI)) range.low = -1;
  return range;
}

/* For a step that is monotone in each operand on either side of 0. */
static Range at_ends_and_zero(const Step *step, Range a, Range b) {
  const double first[] = {a.low, a.high, holds(a, 0) ? 0 : a.low},
               second[] = {b.low, b.high, holds(b, 0) ? 0 : b.low};
  const bool are_one = step->operand[0] == step->operand[1];
  Range range = NOTHING;
  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++)
      if (i == k || !are_one)
        range = range_union(range, just(step_value(step, first[i], second[k])));
  return range;
}

static Range of_call(const Step *step, Range a, Range b) {
  const Function *function = step->function;
  if (function->unary == sin || function->unary == cos) return of_wave(function, a);
  if (function->unary == tan && holds_periodically(a, M_PI / 2, M_PI)) return EVERYTHING;
  if (!strcmp(function->name, "mod") && floor(a.low / b.low) != floor(a.high / b.high))
    return range_union(just(0), b);
  return at_ends_and_zero(step, a, b);
}

/* Of a step that does work, from the ranges of the earlier steps. It is not rounded outwards. */
static Range range_of(const Step *step, const Range *earlier) {
  const Range a = earlier[step->operand[0]];
  const Range b = operand_count(step) > 1 ? earlier[step->operand[1]] : just(0);
  switch (step->operation) {
  case OP_DIVIDE:
    return holds(b, 0) ? EVERYTHING : at_ends_and_zero(step, a, b);
  case OP_EQUAL:
  case OP_UNEQUAL:
    if (a.low <= b.high && b.low <= a.high && (a.low < a.high || b.low < b.high))
      return (Range){0, 1};
    return just(step_value(step, a.low, b.low));
  case OP_CHOOSE:
    return range_union(a.low == 0 && a.high == 0 ? NOTHING : b,
                       holds(a, 0) ? earlier[step->operand[2]] : NOTHING);
  case OP_CALL:
    return of_call(step, a, b);
  default:
    return at_ends_and_zero(step, a, b);
  }
}

/* Each array is by step of the tape. */
typedef struct TimedFormula {
  const Tape *tape;
  bool is_on_wall;
  Dependence *dependence;
  Range *in_run;
  Range *now, *earlier; /* working memory, as is the next */
  double *share;
} TimedFormula;

/* All inputs but the time are taken as 1. */
static void enclose(const TimedFormula *formula, Range time) {
  const Tape *tape = formula->tape;
  for (int k = 0; k < tape->count; k++) {
    const Step *step = &tape->step[k];
    if (k < tape->inputs)
      formula->now[k] = step->input == INPUT_TIME ? time : (Range){1, 1};
    else if (k < tape->leaves)
      formula->now[k] = just(step->number);
    else
      formula->now[k] = range_of(step, formula->now);
  }
}

/* In pieces, since an enclosure is the wider the longer its interval is. */
static void enclose_run(const TimedFormula *formula, double end) {
  enum { PIECES = 64 };
  for (int piece = 0; piece < PIECES; piece++) {
    enclose(formula, (Range){end * piece / PIECES, end * (piece + 1) / PIECES});
    for (int k = 0; k < formula->tape->count; k++) {
      const bool is_finite = isfinite(formula->now[k].high - formula->now[k].low);
      if (piece == 0) formula->in_run[k] = NOTHING;
      if (is_finite) formula->in_run[k] = range_union(formula->in_run[k], formula->now[k]);
    }
  }
}

static bool add_if_timed(Variation *variation, const Formula *given, bool is_on_wall, Pool *pool,
                         Error *error) {
  if (!given || !formula_uses(given, ON_TIME)) return true;
  const Tape *tape = &given->tape;
  const TimedFormula formula = {.tape = tape,
                                .is_on_wall = is_on_wall,
                                .dependence = POOL_TAKE(pool, Dependence, tape->count),
                                .in_run = POOL_TAKE(pool, Range, tape->count),
                                .now = POOL_TAKE(pool, Range, tape->count),
                                .earlier = POOL_TAKE(pool, Range, tape->count),
                                .share = POOL_TAKE(pool, double, tape->count)};
  if (!pool_check(pool, error)) return false;
  for (int k = 0; k < tape->count; k++) {
    const Step *step = &tape->step[k];
    if (k < tape->inputs) formula.dependence[k] = step->input == INPUT_TIME ? ON_TIME : ON_SPACE;
    for (int i = 0; i < operand_count(step); i++)
      formula.dependence[k] |= formula.dependence[step->operand[i]];
  }
  if (isfinite(variation->end)) enclose_run(&formula, variation->end);
  variation->formula[variation->count++] = formula;
  return true;
}

bool variation_create(Variation *variation, const Case *settings, Pool *pool, Error *error) {
  const int sections = settings->boundary_count + 1;
  *variation =
      (Variation){0, POOL_RESERVE(pool, TimedFormula, (size_t)sections * (MAX_QUANTITIES + 1)),
                  settings->time.end};
  if (!pool_check(pool, error)) return false;
  for (int s = 0; s < sections; s++) {
    const Formulas *formulas = s == 0 ? &settings->source : &settings->boundary[s - 1].values;
    const bool is_on_wall = s > 0 && boundary_is_wall(&settings->boundary[s - 1]);
    for (int q = 0; q < MAX_QUANTITIES; q++)
      if (!add_if_timed(variation, formulas->of[q], is_on_wall, pool, error)) return false;
    if (s > 0 &&
        !add_if_timed(variation, settings->boundary[s - 1].wall_flux, is_on_wall, pool, error))
      return false;
  }
  return true;
}

static double width_of(Range a) { return a.high - a.low; }

/* The range of a step as a share of that in the run. That of an exponential is taken from its
 * exponent, so that it does not underflow far from a source. */
static double own_share(const TimedFormula *formula, int k) {
  const Step *step = &formula->tape->step[k];
  Range now = formula->now[k], in_run = formula->in_run[k];
  if (step->operation == OP_CALL && step->function->unary == exp) {
    const Range a = formula->now[step->operand[0]], all = formula->in_run[step->operand[0]];
    now = (Range){exp(a.low - all.high), exp(a.high - all.high)};
    in_run = (Range){exp(all.low - all.high), 1};
  }
  return width_of(now) > 0 ? fmin(width_of(now) / width_of(in_run), 1) : 0;
}

/* Of a step that depends on more than the time. A choice by the time alone may rule a branch out.
 */
static double mixed_share(const TimedFormula *formula, int k) {
  const Step *step = &formula->tape->step[k];
  const Range first = formula->now[step->operand[0]];
  const bool is_decided = step->operation == OP_CHOOSE && width_of(first) == 0 &&
                          formula->dependence[step->operand[0]] == ON_TIME;
  if (is_decided) return formula->share[step->operand[first.low != 0 ? 1 : 2]];
  double share = step->operation == OP_CALL ? own_share(formula, k) : 0;
  for (int i = 0; i < operand_count(step); i++)
    share = fmax(share, formula->share[step->operand[i]]);
  return share;
}

/* By the ranges that it has now. */
static double share_of_formula(const TimedFormula *formula) {
  const Tape *tape = formula->tape;
  for (int k = 0; k < tape->count; k++)
    formula->share[k] = formula->dependence[k] == ON_TIME  ? own_share(formula, k)
                        : formula->dependence[k] & ON_TIME ? mixed_share(formula, k)
                                                           : 0;
  return formula->share[tape->output[0]];
}

double variation_within(const Variation *variation, double from, double to) {
  if (isinf(variation->end)) return variation->count > 0 ? 1 : 0;
  double largest = 0;
  for (int k = 0; k < variation->count; k++) {
    enclose(&variation->formula[k], (Range){from, to});
    largest = fmax(largest, share_of_formula(&variation->formula[k]));
  }
  return largest;
}

static bool some_part_changes_much(const TimedFormula *formula) {
  const double much = 0.3;
  double share = share_of_formula(formula);
  for (int k = formula->tape->leaves; k < formula->tape->count; k++)
    if (formula->tape->step[k].operation == OP_CALL) share = fmax(share, formula->share[k]);
  return share > much;
}

/* Of the values at two times, and not of those between. */
static void enclose_ends(const TimedFormula *formula, Range time) {
  const int count = formula->tape->count;
  enclose(formula, just(time.low));
  memcpy(formula->earlier, formula->now, count * sizeof(Range));
  enclose(formula, just(time.high));
  for (int k = 0; k < count; k++)
    formula->now[k] = range_union(formula->now[k], formula->earlier[k]);
}

/* By bisection. An enclosure can rule an interval out, but is too wide where a formula's pieces
 * meet; so only values confirm a change. */
static bool changes_quickly(const TimedFormula *formula, double end, double short_time) {
  enum { DEEPEST = 48, MOST_VISITS = 100000 };
  const double shortest = fmax(1e-4 * fmin(short_time, end), ldexp(end, 2 - DEEPEST));
  Range waiting[DEEPEST] = {{0, end}};
  for (int count = 1, visits = 0; count > 0 && visits < MOST_VISITS; visits++) {
    const Range time = waiting[--count];
    enclose(formula, time);
    if (!some_part_changes_much(formula)) continue;
    enclose_ends(formula, time);
    if (width_of(time) <= short_time && some_part_changes_much(formula)) return true;
    if (width_of(time) <= shortest) continue;
    const double middle = time.low + width_of(time) / 2;
    waiting[count++] = (Range){middle, time.high};
    waiting[count++] = (Range){time.low, middle};
  }
  return false;
}

bool variation_is_quick(const Variation *variation, double time) {
  for (int k = 0; k < variation->count; k++)
    if (!variation->formula[k].is_on_wall &&
        (isinf(variation->end) || changes_quickly(&variation->formula[k], variation->end, time)))
      return true;
  return false;
}
