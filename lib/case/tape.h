/* Arithmetic as a list of steps, each on the results of earlier ones, which runs on a vector of
 * points at once. It is what a formula is compiled to. */
#pragma once

#include "base/pool.h"
#include "case/vocabulary.h"

typedef enum {
  OP_INPUT,
  OP_NUMBER,
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_NEGATE,
  OP_LESS, /* a comparison gives 1 or 0 */
  OP_NOT_MORE,
  OP_EQUAL,
  OP_UNEQUAL,
  OP_CHOOSE, /* the second operand unless the first is 0, and else the third */
  OP_CALL
} Operation;

enum { MAX_OPERANDS = 3, MAX_STEPS = 32000, MAX_OUTPUTS = 8 };

typedef struct {
  Operation operation;
  int operand[MAX_OPERANDS]; /* earlier steps; those that it does not have are 0 */
  union {
    int input;
    double number;
    const Function *function;
  };
} Step;

int operand_count(const Step *step);

/* The result of a step with one or two operands, from their values. */
double step_value(const Step *step, double a, double b);

/* A tape that is being written. Step 0 is the number 0. */
typedef struct {
  Step *step;
  int count;
  bool is_full; /* a step was lost */
} Recorder;

bool recorder_create(Recorder *recorder, Pool *pool, Error *error);

/* Each gives the step that holds its result. That may be an earlier one: numbers are folded, and
 * what was worked out a short while ago is used again. */
int record(Recorder *recorder, Step step);
int record_number(Recorder *recorder, double number);
int record_operation(Recorder *recorder, Operation operation, int a, int b);
int record_choice(Recorder *recorder, int condition, int yes, int no);
int record_call(Recorder *recorder, const Function *function, int a, int b);

/* The inputs come first, then the numbers, and then the steps that do work. */
typedef struct {
  const Step *step;
  int inputs, leaves, count; /* each includes those before */
  int outputs, output[MAX_OUTPUTS];
} Tape;

/* Keeps the steps that the outputs need. */
bool tape_create(Tape *tape, const Recorder *recorder, int outputs, const int *output, Pool *pool,
                 Error *error);

/* Only the first `lanes` lanes are worked out for certain. Any thread may call it. */
void tape_run(const Tape *tape, int lanes, const Vec *input, Vec *output);
