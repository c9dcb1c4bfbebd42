#include "case/formula.h"

#include <muParserDLL.h>
#include <string.h>

#include "base/parallel.h"
#include "base/pool.h"
#include "base/text.h"
#include "case/expression.h"

enum { CACHE_LINE = 64 };

/* A muparser handle reads its variables from fixed addresses, so each thread needs its own. */
typedef struct {
  _Alignas(CACHE_LINE) double variable[VARIABLE_COUNT];
  muParserHandle_t parser;
} Evaluator;

struct Formula {
  bool uses_time, is_constant;
  double constant;
  /* One for each thread, and a last one that is shared by any threads that come later. */
  int evaluator_count;
  Evaluator *evaluator;
  Pool pool;
};

static void define_term(Evaluator *evaluator, const Term *term) {
  const muBool_t pure = true;
  switch (term->kind) {
  case TERM_VARIABLE:
    mupDefineVar(evaluator->parser, term->name, &evaluator->variable[term->variable]);
    break;
  case TERM_CONSTANT:
    mupDefineConst(evaluator->parser, term->name, term->constant);
    break;
  case TERM_UNARY:
    mupDefineFun1(evaluator->parser, term->name, term->unary, pure);
    break;
  case TERM_BINARY:
    mupDefineFun2(evaluator->parser, term->name, term->binary, pure);
    break;
  case TERM_VARIADIC:
    mupDefineMultFun(evaluator->parser, term->name, term->variadic, pure);
    break;
  }
}

/* The codes are muparser's EErrorCodes, which its C header lacks. */
static const char *syntax_fault(int code) {
  enum { END = 2, VALUE = 5, VARIABLE, PARENTHESIS, OPEN = 11, FUNCTION, MANY = 14, FEW };
  enum { EMPTY = 25, NO_ELSE = 33 };
  switch (code) {
  case END:
  case EMPTY:
    return "it ends too early";
  case VALUE:
  case VARIABLE:
  case FUNCTION:
    return "an operator such as * is missing";
  case PARENTHESIS:
    return "a parenthesis is out of place, or a * is missing before it";
  case OPEN:
    return "a ')' is missing";
  case MANY:
    return "a function has too many arguments";
  case FEW:
    return "a function has too few arguments";
  case NO_ELSE:
    return "a '?' lacks its ':'";
  default:
    return "an operator is out of place, or a number is too large";
  }
}

static bool evaluator_start(Evaluator *evaluator, const char *text, Error *error) {
  evaluator->parser = mupCreate(muBASETYPE_FLOAT);
  mupClearFun(evaluator->parser);
  mupClearConst(evaluator->parser);
  for (int k = 0; k < TERM_COUNT; k++) define_term(evaluator, &TERMS[k]);
  mupSetExpr(evaluator->parser, text);
  mupEval(evaluator->parser); /* compiles it */
  if (!mupError(evaluator->parser)) return true;
  enum { SHOWN = 60 };
  return refuse(error, "broken formula '%.*s%s': %s", SHOWN, text,
                strlen(text) > SHOWN ? "..." : "",
                syntax_fault(mupGetErrorCode(evaluator->parser)));
}

static double evaluate(Evaluator *evaluator, Point at, double time) {
  evaluator->variable[VARIABLE_X] = at.x[0];
  evaluator->variable[VARIABLE_Y] = at.x[1];
  evaluator->variable[VARIABLE_T] = time;
  return mupEval(evaluator->parser);
}

static bool compile(Formula *formula, const char *text, FormulaScope scope, Error *error) {
  Expression expression;
  if (!expression_prepare(&expression, text, scope, error)) return false;
  const bool *uses = expression.uses;
  formula->uses_time = uses[VARIABLE_T];
  formula->is_constant = !uses[VARIABLE_X] && !uses[VARIABLE_Y] && !uses[VARIABLE_T];
  const int count = formula->is_constant ? 1 : parallel_thread_count() + 1;
  formula->evaluator = POOL_TAKE(&formula->pool, Evaluator, count);
  if (!pool_check(&formula->pool, error)) return false;
  while (formula->evaluator_count < count) {
    Evaluator *evaluator = &formula->evaluator[formula->evaluator_count++];
    if (!evaluator_start(evaluator, expression.text, error)) return false;
  }
  if (!formula->is_constant) return true;
  formula->constant = evaluate(formula->evaluator, (Point){{0}}, 0);
  return isfinite(formula->constant) || refuse(error, "'%.60s' is not a finite number", text);
}

Formula *formula_create(const char *text, FormulaScope scope, Error *error) {
  Formula *formula = POOL_NEW(Formula, error);
  if (formula && compile(formula, text, scope, error)) return formula;
  formula_destroy(formula);
  return NULL;
}

void formula_destroy(Formula *formula) {
  if (!formula) return;
  for (int k = 0; k < formula->evaluator_count; k++) mupRelease(formula->evaluator[k].parser);
  pool_release(&formula->pool);
}

double formula_value(const Formula *formula, Point at, double time) {
  if (formula->is_constant) return formula->constant;
  const int thread = parallel_thread_index();
  const int shared = formula->evaluator_count - 1;
  if (thread < shared) return evaluate(&formula->evaluator[thread], at, time);
  double value = 0;
#pragma omp critical(shared_evaluator)
  value = evaluate(&formula->evaluator[shared], at, time);
  return value;
}

bool formula_uses_time(const Formula *formula) { return formula->uses_time; }

bool formula_is_constant(const Formula *formula) { return formula->is_constant; }

bool formula_constant(const char *text, double *value, Error *error) {
  if (text_number(text, value)) return true;
  Formula *formula = formula_create(text, FORMULA_CONSTANT, error);
  if (!formula) return false;
  *value = formula->constant;
  formula_destroy(formula);
  return true;
}
