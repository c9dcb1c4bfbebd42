/* By precedence climbing. From the loosest to the tightest:
 *
 *     ?:     ||     &&     comparisons     + -     * /     a sign     ^ and **
 */
#include "case/parser.h"

#include <string.h>

#include "base/text.h"

enum { MAX_DEPTH = 4000 };

typedef struct {
  const char *text, *at;
  Names names;
  Recorder *recorder;
  int depth;
  Error *error;
} Parser;

typedef enum { EITHER, BOTH, COMPARISON, SUM, PRODUCT, TIGHTER } Precedence;

typedef struct {
  const char *symbol;
  Precedence precedence;
  Operation operation;
  bool swaps; /* its operands */
} Infix;

/* A symbol comes before any that it starts with. */
static const Infix INFIXES[] = {{"||", EITHER, OP_ADD, false},
                                {"&&", BOTH, OP_MULTIPLY, false},
                                {"<=", COMPARISON, OP_NOT_MORE, false},
                                {">=", COMPARISON, OP_NOT_MORE, true},
                                {"==", COMPARISON, OP_EQUAL, false},
                                {"!=", COMPARISON, OP_UNEQUAL, false},
                                {"<", COMPARISON, OP_LESS, false},
                                {">", COMPARISON, OP_LESS, true},
                                {"+", SUM, OP_ADD, false},
                                {"-", SUM, OP_SUBTRACT, false},
                                {"*", PRODUCT, OP_MULTIPLY, false},
                                {"/", PRODUCT, OP_DIVIDE, false}};

static bool is_next(Parser *parser, const char *symbol) {
  parser->at += strspn(parser->at, " \t");
  return strncmp(parser->at, symbol, strlen(symbol)) == 0;
}

static bool take(Parser *parser, const char *symbol) {
  const bool found = is_next(parser, symbol);
  if (found) parser->at += strlen(symbol);
  return found;
}

static bool broken(const Parser *parser, const char *fault) {
  enum { SHOWN = 60 };
  return refuse(parser->error, "broken formula '%.*s%s': %s", SHOWN, parser->text,
                strlen(parser->text) > SHOWN ? "..." : "", fault);
}

static bool parse_choice(Parser *parser, int *result);
static bool parse_signed(Parser *parser, int *result);

static bool parse_number(Parser *parser, int *result) {
  const size_t length = text_number_length(parser->at);
  double number = 0;
  if (!text_leading_number(parser->at, &number)) return broken(parser, "a number is too large");
  parser->at += length;
  *result = record_number(parser->recorder, number);
  return true;
}

/* Reads a name in lower case, and cuts one short that is longer than any can be. */
static void take_name(Parser *parser, char name[MAX_NAME_LENGTH + 2]) {
  int length = 0;
  for (; is_name_character(*parser->at); parser->at++)
    if (length <= MAX_NAME_LENGTH) name[length++] = lower_case(*parser->at);
  name[length] = '\0';
}

static bool refuse_character(const Parser *parser) {
  int length = 1; /* of the character in UTF-8 */
  while ((parser->at[length] & 0xC0) == 0x80) length++;
  return refuse(parser->error, "a number or formula cannot hold '%.*s'", length, parser->at);
}

/* Says why what comes next does not fit. `at_end` is the fault if nothing does. */
static bool unexpected(Parser *parser, const char *at_end) {
  const char next = *parser->at;
  if (!next) return broken(parser, at_end);
  if (next == '(' || next == ')')
    return broken(parser, "a parenthesis is out of place, or a * is missing before it");
  if (next == '=' || next == '!')
    return refuse(parser->error, "a formula cannot hold a lone '%c'; compare with == or !=", next);
  if (strchr("+-*/^,?:&|<>", next)) return broken(parser, "an operator is out of place");
  if (!is_name_character(next) && next != '.') return refuse_character(parser);
  if (is_digit(next) || next == '.') return broken(parser, "an operator such as * is missing");
  char name[MAX_NAME_LENGTH + 2];
  int unused = 0;
  take_name(parser, name);
  const bool known =
      function_named(name) || !strcmp(name, "pi") ||
      parser->names.read(parser->names.context, name, parser->recorder, &unused, parser->error);
  return known && broken(parser, "an operator such as * is missing");
}

static bool close_parenthesis(Parser *parser) {
  return take(parser, ")") || unexpected(parser, "a ')' is missing");
}

static bool parse_call(Parser *parser, const Function *function, int *result) {
  if (!take(parser, "("))
    return refuse(parser->error, "%s is a function; write %s(...)", function->name, function->name);
  if (is_next(parser, ")")) return broken(parser, "a function has too few arguments");
  if (!parse_choice(parser, result)) return false;
  if (function->unary) *result = record_call(parser->recorder, function, *result, 0);
  int lacking = function->binary && !function->takes_any_number;
  for (; take(parser, ","); lacking = 0) {
    int next = 0;
    if (!lacking && !function->takes_any_number)
      return broken(parser, "a function has too many arguments");
    if (!parse_choice(parser, &next)) return false;
    *result = record_call(parser->recorder, function, *result, next);
  }
  return close_parenthesis(parser) &&
         (!lacking || broken(parser, "a function has too few arguments"));
}

static bool parse_operand(Parser *parser, int *result) {
  if (take(parser, "(")) return parse_choice(parser, result) && close_parenthesis(parser);
  if (text_number_length(parser->at) > 0) return parse_number(parser, result);
  if (!is_name_character(*parser->at)) return unexpected(parser, "it ends too early");
  char name[MAX_NAME_LENGTH + 2];
  take_name(parser, name);
  const Function *function = function_named(name);
  if (function) return parse_call(parser, function, result);
  if (strcmp(name, "pi") != 0)
    return parser->names.read(parser->names.context, name, parser->recorder, result, parser->error);
  *result = record_number(parser->recorder, M_PI);
  return true;
}

static bool parse_power(Parser *parser, int *result) {
  int exponent = 0;
  if (!parse_operand(parser, result)) return false;
  if (!take(parser, "^") && !take(parser, "**")) return true;
  if (!parse_signed(parser, &exponent)) return false;
  *result = record_call(parser->recorder, function_named("pow"), *result, exponent);
  return true;
}

static bool parse_signed(Parser *parser, int *result) {
  const bool negative = take(parser, "-");
  if (!negative) take(parser, "+");
  if (++parser->depth > MAX_DEPTH) return broken(parser, "it is nested too deeply");
  if (!parse_power(parser, result)) return false;
  parser->depth--;
  if (negative) *result = record_operation(parser->recorder, OP_NEGATE, *result, 0);
  return true;
}

static const Infix *next_infix(Parser *parser) {
  for (size_t k = 0; k < sizeof INFIXES / sizeof *INFIXES; k++)
    if (is_next(parser, INFIXES[k].symbol)) return &INFIXES[k];
  return NULL;
}

static int record_infix(Recorder *recorder, const Infix *infix, int a, int b) {
  if (infix->precedence > BOTH)
    return record_operation(recorder, infix->operation, infix->swaps ? b : a, infix->swaps ? a : b);
  const int a_holds = record_operation(recorder, OP_UNEQUAL, a, 0);
  const int b_holds = record_operation(recorder, OP_UNEQUAL, b, 0);
  return record_operation(recorder, OP_UNEQUAL,
                          record_operation(recorder, infix->operation, a_holds, b_holds), 0);
}

/* Operands that are joined by operators of this precedence or a tighter one. */
static bool parse_joined(Parser *parser, Precedence loosest, int *result) {
  if (!parse_signed(parser, result)) return false;
  bool compared = false;
  for (const Infix *infix = next_infix(parser); infix && infix->precedence >= loosest;
       infix = next_infix(parser)) {
    if (compared && infix->precedence == COMPARISON)
      return refuse(parser->error,
                    "comparisons do not chain; join them with &&, as in 0 < x && x < 1");
    compared = infix->precedence == COMPARISON;
    parser->at += strlen(infix->symbol);
    int second = 0;
    if (!parse_joined(parser, infix->precedence + 1, &second)) return false;
    *result = record_infix(parser->recorder, infix, *result, second);
  }
  return true;
}

static bool parse_choice(Parser *parser, int *result) {
  int yes = 0, no = 0;
  if (!parse_joined(parser, EITHER, result)) return false;
  if (!take(parser, "?")) return true;
  if (!parse_choice(parser, &yes)) return false;
  if (!take(parser, ":")) return unexpected(parser, "a '?' lacks its ':'");
  if (!parse_choice(parser, &no)) return false;
  *result = record_choice(parser->recorder, *result, yes, no);
  return true;
}

bool parse_formula(const char *text, Names names, Recorder *recorder, int *result, Error *error) {
  Parser parser = {.text = text, .at = text, .names = names, .recorder = recorder, .error = error};
  return parse_choice(&parser, result) && (!*parser.at || unexpected(&parser, ""));
}

size_t list_span(const char *text, const char *stops) {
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
  for (const char *comma = list + list_span(list, ","); *comma == ',';
       comma += 1 + list_span(comma + 1, ",")) {
    spaced |= comma[1] == ' ';
    if (comma == list || !is_digit(comma[-1]) || !is_digit(comma[1])) continue;
    if (comma[1] == '0' && is_digit(comma[2])) return comma;
    if (!tight) tight = comma;
  }
  return spaced && !has_points ? tight : NULL;
}

bool list_check_commas(const char *text, Error *error) {
  const bool has_points = strchr(text, '.');
  const char *comma = decimal_comma(text, has_points);
  for (const char *open = strchr(text, '('); open && !comma; open = strchr(open + 1, '('))
    comma = decimal_comma(open + 1, has_points);
  return !comma || refuse(error,
                          "'%.*s' looks like part of one number; write decimals with a point, "
                          "thousands without a comma, and a blank after a comma between numbers",
                          1 + (int)text_number_length(comma + 1), comma);
}
