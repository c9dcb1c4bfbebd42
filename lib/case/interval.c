#include "case/interval.h"

#include <string.h>

static const Interval EVERYTHING = {-HUGE_VAL, HUGE_VAL}, NOTHING = {(double)NAN, (double)NAN};

static Interval just(double x) { return (Interval){x, x}; }

/* Whether it holds `at` plus a multiple of the period. */
static bool holds_periodically(Interval a, double at, double period) {
  return ceil((a.low - at) / period) <= floor((a.high - at) / period);
}

static Interval of_wave(const Function *function, Interval a) {
  const double crest = function->unary == sin ? M_PI / 2 : 0;
  Interval range = interval_joined(just(function->unary(a.low)), just(function->unary(a.high)));
  if (holds_periodically(a, crest, 2 * M_PI)) range.high = 1;
  if (holds_periodically(a, crest + M_PI, 2 * M_PI)) range.low = -1;
  return range;
}

/* For a step that is monotone in each operand on either side of 0. */
static Interval at_ends_and_zero(const Step *step, Interval a, Interval b) {
  const double first[] = {a.low, a.high, interval_holds(a, 0) ? 0 : a.low},
               second[] = {b.low, b.high, interval_holds(b, 0) ? 0 : b.low};
  const bool are_one = step->operand[0] == step->operand[1];
  Interval range = NOTHING;
  for (int i = 0; i < 3; i++)
    for (int k = 0; k < 3; k++)
      if (i == k || !are_one)
        range = interval_joined(range, just(step_value(step, first[i], second[k])));
  return range;
}

static Interval of_call(const Step *step, Interval a, Interval b) {
  const Function *function = step->function;
  if (function->unary == sin || function->unary == cos) return of_wave(function, a);
  if (function->unary == tan && holds_periodically(a, M_PI / 2, M_PI)) return EVERYTHING;
  if (!strcmp(function->name, "mod") && floor(a.low / b.low) != floor(a.high / b.high))
    return interval_joined(just(0), b);
  return at_ends_and_zero(step, a, b);
}

Interval interval_of(const Step *step, const Interval *earlier) {
  const Interval a = earlier[step->operand[0]];
  const Interval b = operand_count(step) > 1 ? earlier[step->operand[1]] : just(0);
  switch (step->operation) {
  case OP_DIVIDE:
    return interval_holds(b, 0) ? EVERYTHING : at_ends_and_zero(step, a, b);
  case OP_EQUAL:
  case OP_UNEQUAL:
    if (a.low <= b.high && b.low <= a.high && (a.low < a.high || b.low < b.high))
      return (Interval){0, 1};
    return just(step_value(step, a.low, b.low));
  case OP_CHOOSE:
    return interval_joined(a.low == 0 && a.high == 0 ? NOTHING : b,
                           interval_holds(a, 0) ? earlier[step->operand[2]] : NOTHING);
  case OP_CALL:
    return of_call(step, a, b);
  default:
    return at_ends_and_zero(step, a, b);
  }
}
