#include "case/formula.h"

#include <string.h>

#include "base/nearest.h"
#include "case/parser.h"

static const char *const VARIABLES[INPUT_QUANTITY] = {"x", "y", "z", [INPUT_TIME] = "t"};

typedef struct {
  const Scope *scope;
  Dependence allowed;
  Dependence *used;
  Pool *pool;
} Reading;

static Dependence dependence_of(int input) {
  if (input == INPUT_TIME) return ON_TIME;
  return input < INPUT_TIME ? ON_SPACE : ON_SOLUTION;
}

static const char *input_name(const Scope *scope, int input) {
  return input < INPUT_QUANTITY ? VARIABLES[input] : scope->quantity[input - INPUT_QUANTITY];
}

int scope_find_quantity(const Scope *scope, const char *name) {
  int k = 0;
  while (k < scope->quantity_count && strcmp(name, scope->quantity[k]) != 0) k++;
  return k;
}

bool formula_name_is_taken(const char *name) {
  for (int k = 0; k < INPUT_QUANTITY; k++)
    if (!strcmp(name, VARIABLES[k])) return true;
  return !strcmp(name, "pi") || function_named(name);
}

static bool refuse_unknown(const Reading *reading, const char *name, Error *error) {
  const Scope *scope = reading->scope;
  if (reading->allowed == ON_NOTHING && scope->constant_count == 0)
    return refuse(error, "'%.60s' is not a number; give one without a unit, or a formula like pi/2",
                  name);
  const char **names = POOL_TAKE(reading->pool, const char *,
                                 scope->constant_count + INPUT_COUNT + 1 + FUNCTION_COUNT);
  if (!pool_check(reading->pool, error)) return false;
  int count = 0;
  for (int k = 0; k < scope->constant_count; k++) names[count++] = scope->constant[k].name;
  for (int k = 0; k < INPUT_QUANTITY + scope->quantity_count; k++)
    if (reading->allowed & dependence_of(k)) names[count++] = input_name(scope, k);
  names[count++] = "pi";
  for (int k = 0; k < FUNCTION_COUNT; k++) names[count++] = FUNCTIONS[k].name;
  return refuse(error, "unknown name '%.60s' in the formula%s", name,
                hint_among(name, names, count).text);
}

static bool refuse_variable(Dependence allowed, const char *name, Error *error) {
  if (allowed == ON_NOTHING)
    return refuse(error, "a constant is needed, so it cannot depend on %s", name);
  const char *may = allowed & ON_TIME ? "x, y, z and t" : "x, y and z";
  return refuse(error, "this formula may depend on %s, but not on %s",
                allowed & ON_SPACE ? may : "the solution", name);
}

static bool read_name(const void *context, const char *name, Recorder *recorder, int *step,
                      Error *error) {
  const Reading *reading = context;
  const Scope *scope = reading->scope;
  for (int k = 0; k < scope->constant_count; k++) {
    if (strcmp(name, scope->constant[k].name) != 0) continue;
    *step = record_number(recorder, scope->constant[k].value);
    return true;
  }
  for (int k = 0; k < INPUT_QUANTITY + scope->quantity_count; k++) {
    if (strcmp(name, input_name(scope, k)) != 0) continue;
    if (!(reading->allowed & dependence_of(k)))
      return refuse_variable(reading->allowed, name, error);
    *reading->used |= dependence_of(k);
    *step = record(recorder, (Step){OP_INPUT, .input = k});
    return true;
  }
  return refuse_unknown(reading, name, error);
}

static bool check_text(const char *text, Error *error) {
  if (strlen(text) > MAX_FORMULA_LENGTH)
    return refuse(error, "the formula is longer than the limit of %d characters",
                  MAX_FORMULA_LENGTH);
  if (text[list_span(text, ",")] == ',')
    return refuse(
        error, "one value is needed, but '%.60s' has a comma; write decimals with a point", text);
  return list_check_commas(text, error);
}

const Formula *formula_create(const char *text, const Scope *scope, Dependence allowed, Pool *pool,
                              Error *error) {
  Formula *formula = POOL_TAKE(pool, Formula, 1);
  if (!pool_check(pool, error) || !check_text(text, error)) return NULL;
  Pool scratch = {0};
  Recorder recorder;
  int result = 0;
  const Reading reading = {
      .scope = scope, .allowed = allowed, .used = &formula->dependence, .pool = &scratch};
  const bool good = recorder_create(&recorder, &scratch, error) &&
                    parse_formula(text, (Names){read_name, &reading}, &recorder, &result, error) &&
                    tape_create(&formula->tape, &recorder, 1, &result, pool, error) &&
                    (!formula_is_constant(formula) || isfinite(formula_value(formula, ORIGIN, 0)) ||
                     refuse(error, "'%.60s' is not a finite number", text));
  pool_release(&scratch);
  return good ? formula : NULL;
}

double formula_value(const Formula *formula, Point at, double time) {
  Vec input[INPUT_QUANTITY], value;
  for (int d = 0; d < MAX_DIM; d++) input[INPUT_X + d] = vec_of(at.x[d]);
  input[INPUT_TIME] = vec_of(time);
  tape_run(&formula->tape, 1, input, &value);
  return value[0];
}

bool formula_constant(const char *text, const Scope *scope, double *value, Error *error) {
  Pool pool = {0};
  const Formula *formula = formula_create(text, scope, ON_NOTHING, &pool, error);
  if (formula) *value = formula_value(formula, ORIGIN, 0);
  pool_release(&pool);
  return formula;
}

bool formula_fits_dimension(const Formula *formula, int dim, Error *error) {
  for (int k = 0; k < formula->tape.inputs && dim < MAX_DIM; k++)
    if (formula->tape.step[k].input == INPUT_X + MAX_DIM - 1)
      return refuse(error, "the formula uses z, but the mesh is %dD; remove z, or give mesh.z",
                    dim);
  return true;
}
