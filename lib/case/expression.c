#include "case/expression.h"

#include <string.h>

#include "base/text.h"

typedef struct {
  const char *in;
  char *out;
  FormulaScope scope;
  bool *uses;
} Scan;

size_t expression_span(const char *text, const char *stops) {
  size_t k = 0;
  for (int depth = 0; text[k]; k++) {
    if (depth == 0 && (text[k] == ')' || strchr(stops, text[k]))) break;
    depth += (text[k] == '(') - (text[k] == ')');
  }
  return k;
}

/* `list` is all of the text, or follows a '('. */
static const char *decimal_comma(const char *list, bool has_points) {
  const char *tight = NULL;
  bool spaced = false;
  for (const char *comma = list + expression_span(list, ","); *comma == ',';
       comma += 1 + expression_span(comma + 1, ",")) {
    spaced |= comma[1] == ' ';
    if (comma == list || !is_digit(comma[-1]) || !is_digit(comma[1])) continue;
    if (comma[1] == '0' && is_digit(comma[2])) return comma;
    if (!tight) tight = comma;
  }
  return spaced && !has_points ? tight : NULL;
}

bool expression_check_commas(const char *text, Error *error) {
  const bool has_points = strchr(text, '.');
  const char *comma = decimal_comma(text, has_points);
  for (const char *open = strchr(text, '('); open && !comma; open = strchr(open + 1, '('))
    comma = decimal_comma(open + 1, has_points);
  return !comma || refuse(error,
                          "'%.*s' looks like part of one number; write decimals with a point, "
                          "thousands without a comma, and a blank after a comma between numbers",
                          1 + (int)text_number_length(comma + 1), comma);
}

static bool is_letter(char c) { return (lower_case(c) >= 'a' && lower_case(c) <= 'z') || c == '_'; }

static void copy_number(Scan *scan) {
  for (size_t left = text_number_length(scan->in); left > 0; left--) {
    const char c = *scan->in++;
    *scan->out++ = (char)(is_letter(c) ? 'e' : c);
  }
}

static bool use_variable(Scan *scan, const Term *term, Error *error) {
  if (scan->scope == FORMULA_CONSTANT)
    return refuse(error, "a constant is needed, so it cannot depend on %s", term->name);
  if (scan->scope == FORMULA_IN_SPACE && term->variable == VARIABLE_T)
    return refuse(error, "this formula may depend on x and y, but not on t");
  scan->uses[term->variable] = true;
  return true;
}

static bool copy_name(Scan *scan, Error *error) {
  const char *const name = scan->out;
  while (is_letter(*scan->in) || is_digit(*scan->in)) *scan->out++ = lower_case(*scan->in++);
  *scan->out = '\0';
  const Term *term = term_named(name);
  if (!term && scan->scope == FORMULA_CONSTANT && *scan->in != '(')
    return refuse(error, "'%.60s' is not a number; give one without a unit, or a formula like pi/2",
                  name);
  if (!term)
    return refuse(error, "unknown name '%.60s' in the formula; did you mean '%s'?", name,
                  term_nearest(name));
  if (term->kind == TERM_VARIABLE) return use_variable(scan, term, error);
  if (term->kind == TERM_CONSTANT) return true;
  scan->in += strspn(scan->in, " \t"); /* muparser allows no blank before the parenthesis */
  return *scan->in == '(' || refuse(error, "%s is a function; write %s(...)", name, name);
}

static bool copy_comparison(Scan *scan, Error *error) {
  const char first = *scan->in++;
  *scan->out++ = first;
  if (*scan->in == '=')
    *scan->out++ = *scan->in++;
  else if (first == '=' || first == '!')
    return refuse(error, "a formula cannot hold a lone '%c'; compare with == or !=", first);
  const char next = scan->in[expression_span(scan->in, "<>=!&|?:,")];
  if (next && strchr("<>=!", next))
    return refuse(error, "comparisons do not chain; join them with &&, as in 0 < x && x < 1");
  return true;
}

static bool copy_operator(Scan *scan, Error *error) {
  const char c = *scan->in++;
  if (c == '*' && *scan->in == '*') {
    scan->in++;
    *scan->out++ = '^';
    return true;
  }
  if (!strchr("+-*/^(),?:&| \t", c)) {
    int length = 1; /* of the character in UTF-8 */
    while ((scan->in[length - 1] & 0xC0) == 0x80) length++;
    return refuse(error, "a number or formula cannot hold '%.*s'", length, scan->in - 1);
  }
  *scan->out++ = c;
  return true;
}

static bool copy_token(Scan *scan, Error *error) {
  if (text_number_length(scan->in) > 0) {
    copy_number(scan);
    return true;
  }
  if (is_letter(*scan->in)) return copy_name(scan, error);
  if (strchr("<>=!", *scan->in)) return copy_comparison(scan, error);
  return copy_operator(scan, error);
}

bool expression_prepare(Expression *expression, const char *typed, FormulaScope scope,
                        Error *error) {
  if (strlen(typed) > MAX_FORMULA_LENGTH)
    return refuse(error, "the formula is longer than the limit of %d characters",
                  MAX_FORMULA_LENGTH);
  if (typed[expression_span(typed, ",")] == ',')
    return refuse(
        error, "one value is needed, but '%.60s' has a comma; write decimals with a point", typed);
  if (!expression_check_commas(typed, error)) return false;
  memset(expression->uses, 0, sizeof expression->uses);
  Scan scan = {typed, expression->text, scope, expression->uses};
  while (*scan.in)
    if (!copy_token(&scan, error)) return false;
  *scan.out = '\0';
  return true;
}
