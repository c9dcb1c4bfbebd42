#include "case/tape.h"

#include <string.h>

/* How far back a step is looked for, so that a long formula is compiled in linear time. */
enum { REMEMBERED_STEPS = 256 };

/* A whole power up to this one is a product, which is many times faster than pow. */
enum { LARGEST_UNROLLED_POWER = 8 };

POINTWISE Vec truth(Mask mask) { return vec_where(mask, vec_of(1)); }

static Vec call(const Function *function, int lanes, Vec a, Vec b) {
  if (function->on_vectors) return function->on_vectors(a, b);
  for (int lane = 0; lane < lanes; lane++)
    a[lane] = function->unary ? function->unary(a[lane]) : function->binary(a[lane], b[lane]);
  return a;
}

POINTWISE Vec carry_out(const Step *step, int lanes, const Vec *value) {
  const Vec a = value[step->operand[0]], b = value[step->operand[1]];
  if (step->operation == OP_MULTIPLY) return a * b; /* the commonest, without an indirect jump */
  switch (step->operation) {
  case OP_ADD:
    return a + b;
  case OP_SUBTRACT:
    return a - b;
  case OP_DIVIDE:
    return a / b;
  case OP_NEGATE:
    return -a;
  case OP_LESS:
    return truth((Mask)(a < b));
  case OP_NOT_MORE:
    return truth((Mask)(a <= b));
  case OP_EQUAL:
    return truth((Mask)(a == b));
  case OP_UNEQUAL:
    return truth((Mask)(a != b));
  case OP_CHOOSE:
    return vec_select((Mask)(a != 0), b, value[step->operand[2]]);
  default:
    return call(step->function, lanes, a, b);
  }
}

void tape_run(const Tape *tape, int lanes, const Vec *input, Vec *output) {
  Vec *value = __builtin_alloca_with_align(tape->count * sizeof(Vec), 8 * sizeof(Vec));
  const Step *step = tape->step;
  int k = 0;
  for (; k < tape->inputs; k++) value[k] = input[step[k].input];
  for (; k < tape->leaves; k++) value[k] = vec_of(step[k].number);
  for (; k < tape->count; k++) value[k] = carry_out(&step[k], lanes, value);
  for (k = 0; k < tape->outputs; k++) output[k] = value[tape->output[k]];
}

double step_value(const Step *step, double a, double b) {
  Step alone = *step;
  for (int k = 0; k < MAX_OPERANDS; k++) alone.operand[k] = k;
  return carry_out(&alone, 1, (Vec[MAX_OPERANDS]){vec_of(a), vec_of(b)})[0];
}

bool recorder_create(Recorder *recorder, Pool *pool, Error *error) {
  *recorder = (Recorder){.step = POOL_RESERVE(pool, Step, MAX_STEPS)};
  if (!pool_check(pool, error)) return false;
  recorder->step[recorder->count++] = (Step){OP_NUMBER, .number = 0};
  return true;
}

static bool are_alike(const Step *a, const Step *b) {
  if (a->operation != b->operation || memcmp(a->operand, b->operand, sizeof a->operand) != 0)
    return false;
  if (a->operation == OP_NUMBER)
    return a->number == b->number && !signbit(a->number) == !signbit(b->number);
  if (a->operation == OP_INPUT) return a->input == b->input;
  return a->operation != OP_CALL || a->function == b->function;
}

/* The step itself, or its result if all its operands are numbers. */
static Step folded(const Recorder *recorder, Step step) {
  if (step.operation <= OP_NUMBER) return step;
  Vec value[MAX_OPERANDS];
  Step alone = step;
  for (int k = 0; k < MAX_OPERANDS; k++) {
    const Step *operand = &recorder->step[step.operand[k]];
    if (operand->operation != OP_NUMBER) return step;
    value[k] = vec_of(operand->number);
    alone.operand[k] = k;
  }
  return (Step){OP_NUMBER, .number = carry_out(&alone, 1, value)[0]};
}

int record(Recorder *recorder, Step step) {
  step = folded(recorder, step);
  for (int k = recorder->count - 1; k >= 0 && k >= recorder->count - REMEMBERED_STEPS; k--)
    if (are_alike(&recorder->step[k], &step)) return k;
  recorder->is_full |= recorder->count == MAX_STEPS;
  if (recorder->is_full) return 0;
  recorder->step[recorder->count] = step;
  return recorder->count++;
}

int record_number(Recorder *recorder, double number) {
  return record(recorder, (Step){OP_NUMBER, .number = number});
}

/* NaN unless the step is a number. */
static double number_in(const Recorder *recorder, int step) {
  return recorder->step[step].operation == OP_NUMBER ? recorder->step[step].number : (double)NAN;
}

/* None of these short cuts changes a bit of the result. */
int record_operation(Recorder *recorder, Operation operation, int a, int b) {
  int exponent = 0;
  const double second = number_in(recorder, b);
  if (operation == OP_DIVIDE && fabs(frexp(second, &exponent)) == 0.5 && isnormal(1 / second)) {
    operation = OP_MULTIPLY;
    b = record_number(recorder, 1 / second);
  }
  if (operation == OP_MULTIPLY && number_in(recorder, b) == 1) return a;
  if (operation == OP_MULTIPLY && number_in(recorder, a) == 1) return b;
  return record(recorder, (Step){operation, .operand = {a, b}});
}

int record_choice(Recorder *recorder, int condition, int yes, int no) {
  if (!isnan(number_in(recorder, condition))) return number_in(recorder, condition) != 0 ? yes : no;
  return record(recorder, (Step){OP_CHOOSE, .operand = {condition, yes, no}});
}

int record_call(Recorder *recorder, const Function *function, int a, int b) {
  const double power = number_in(recorder, b);
  const bool is_product = function->binary == pow && isnan(number_in(recorder, a)) && power >= 1 &&
                          power <= LARGEST_UNROLLED_POWER && power == floor(power);
  if (!is_product) return record(recorder, (Step){OP_CALL, {a, b}, .function = function});
  int product = a;
  for (int k = 1; k < (int)power; k++)
    product = record_operation(recorder, OP_MULTIPLY, product, a);
  return product;
}

int operand_count(const Step *step) {
  if (step->operation <= OP_NUMBER) return 0;
  if (step->operation == OP_CHOOSE) return 3;
  return step->operation == OP_NEGATE || (step->operation == OP_CALL && step->function->unary) ? 1
                                                                                               : 2;
}

/* Appends the needed steps of one kind: OP_INPUT, OP_NUMBER, or for all others OP_CALL. */
static int append_needed(const Recorder *recorder, Operation kind, const bool *needed, int *place,
                         Step *into, int count) {
  for (int k = 0; k < recorder->count; k++) {
    Step step = recorder->step[k];
    if (!needed[k] || kind != (step.operation <= OP_NUMBER ? step.operation : OP_CALL)) continue;
    for (int i = 0; i < operand_count(&step); i++) step.operand[i] = place[step.operand[i]];
    place[k] = count;
    into[count++] = step;
  }
  return count;
}

bool tape_create(Tape *tape, const Recorder *recorder, int outputs, const int *output, Pool *pool,
                 Error *error) {
  if (recorder->is_full)
    return refuse(error, "the formula takes more than %d operations; shorten it", MAX_STEPS);
  bool *needed = POOL_TAKE(pool, bool, recorder->count);
  int *place = POOL_TAKE(pool, int, recorder->count);
  Step *step = POOL_RESERVE(pool, Step, recorder->count);
  if (!pool_check(pool, error)) return false;
  for (int k = 0; k < outputs; k++) needed[output[k]] = true;
  for (int k = recorder->count - 1; k >= 0; k--)
    for (int i = 0; needed[k] && i < operand_count(&recorder->step[k]); i++)
      needed[recorder->step[k].operand[i]] = true;
  *tape = (Tape){.step = step, .outputs = outputs};
  tape->inputs = append_needed(recorder, OP_INPUT, needed, place, step, 0);
  tape->leaves = append_needed(recorder, OP_NUMBER, needed, place, step, tape->inputs);
  tape->count = append_needed(recorder, OP_CALL, needed, place, step, tape->leaves);
  for (int k = 0; k < outputs; k++) tape->output[k] = place[output[k]];
  return true;
}
