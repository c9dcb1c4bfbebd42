#include "case/derivative.h"

#include "case/parser.h"

/* The step of the number 0. A slope that is known to be 0 takes no part in a product, so that the
 * other factor need not be finite. */
enum { ZERO };

static int sum(Recorder *recorder, int a, int b) {
  if (a == ZERO || b == ZERO) return a == ZERO ? b : a;
  return record_operation(recorder, OP_ADD, a, b);
}

static int difference(Recorder *recorder, int a, int b) {
  return b == ZERO ? a : record_operation(recorder, OP_SUBTRACT, a, b);
}

static int product(Recorder *recorder, int a, int b) {
  return a == ZERO || b == ZERO ? ZERO : record_operation(recorder, OP_MULTIPLY, a, b);
}

static bool read_argument(const void *context, const char *name, Recorder *recorder, int *step,
                          Error *error) {
  (void)recorder, (void)error;
  *step = ((const Differentiated *)context)[*name == 'b'].value;
  return true;
}

/* Where an argument does not change, its term is 0 even if the function is infinitely steep, as
 * in sqrt(max(u, 0)). */
static int slope_of_call(Recorder *recorder, const Function *function, const Differentiated *of) {
  const double negligible = 1e-100; /* the argument itself may have underflowed */
  int slope = ZERO;
  for (int k = 0; k < 2 && function->slope[k]; k++) {
    int outer = ZERO;
    Error unused;
    if (of[k].slope == ZERO) continue;
    parse_formula(function->slope[k], (Names){read_argument, of}, recorder, &outer, &unused);
    const int size = record_call(recorder, function_named("abs"), of[k].slope, ZERO);
    const int is_level =
        record_operation(recorder, OP_NOT_MORE, size, record_number(recorder, negligible));
    slope = sum(recorder, slope,
                record_choice(recorder, is_level, ZERO, product(recorder, outer, of[k].slope)));
  }
  return slope;
}

static int slope_of(Recorder *recorder, const Step *step, int value, const Differentiated *of) {
  const Differentiated a = of[0], b = of[1];
  switch (step->operation) {
  case OP_INPUT:
    return record_number(recorder, 1);
  case OP_ADD:
    return sum(recorder, a.slope, b.slope);
  case OP_SUBTRACT:
    return difference(recorder, a.slope, b.slope);
  case OP_NEGATE:
    return difference(recorder, ZERO, a.slope);
  case OP_MULTIPLY:
    return sum(recorder, product(recorder, a.slope, b.value), product(recorder, a.value, b.slope));
  case OP_DIVIDE:
    return record_operation(recorder, OP_DIVIDE,
                            difference(recorder, a.slope, product(recorder, value, b.slope)),
                            b.value);
  case OP_CHOOSE:
    return record_choice(recorder, a.value, b.slope, of[2].slope);
  case OP_CALL:
    return slope_of_call(recorder, step->function, of);
  default:
    return ZERO;
  }
}

static const Cubic NO_CUBIC = {.degree = POLYNOMIAL_TERMS};

/* a + factor b */
static Cubic cubic_sum(Cubic a, double factor, Cubic b) {
  for (int k = 0; k < POLYNOMIAL_TERMS; k++) a.coefficient[k] += factor * b.coefficient[k];
  if (b.degree > a.degree) a.degree = b.degree;
  return a;
}

static Cubic cubic_product(Cubic a, Cubic b) {
  Cubic result = {.degree = a.degree + b.degree};
  if (result.degree >= POLYNOMIAL_TERMS) return NO_CUBIC;
  for (int i = 0; i <= a.degree; i++)
    for (int k = 0; k <= b.degree; k++)
      result.coefficient[i + k] += a.coefficient[i] * b.coefficient[k];
  return result;
}

static Cubic cubic_of(const Step *step, Cubic a, Cubic b) {
  switch (step->operation) {
  case OP_INPUT:
    return (Cubic){1, {0, 1}};
  case OP_NUMBER:
    return isfinite(step->number) ? (Cubic){0, {step->number}} : NO_CUBIC;
  case OP_ADD:
    return cubic_sum(a, 1, b);
  case OP_SUBTRACT:
    return cubic_sum(a, -1, b);
  case OP_NEGATE:
    return cubic_sum((Cubic){0}, -1, a);
  case OP_MULTIPLY:
    return cubic_product(a, b);
  case OP_DIVIDE:
    return b.degree == 0 && b.coefficient[0] != 0 ? cubic_sum((Cubic){0}, 1 / b.coefficient[0], a)
                                                  : NO_CUBIC;
  default:
    return NO_CUBIC;
  }
}

bool record_with_slope(Recorder *recorder, const Formula *formula, Differentiated *result,
                       Pool *pool, Error *error) {
  const Tape *tape = &formula->tape;
  Differentiated *done = POOL_TAKE(pool, Differentiated, tape->count);
  if (!pool_check(pool, error)) return false;
  for (int k = 0; k < tape->count; k++) {
    Step step = tape->step[k];
    Differentiated of[MAX_OPERANDS] = {0};
    for (int i = 0; i < operand_count(&step); i++) {
      of[i] = done[step.operand[i]];
      step.operand[i] = of[i].value;
    }
    if (step.operation == OP_INPUT) step.input = 0;
    const int value = record(recorder, step);
    done[k] = (Differentiated){value, slope_of(recorder, &step, value, of),
                               cubic_of(&step, of[0].cubic, of[1].cubic)};
  }
  *result = done[tape->output[0]];
  return true;
}
