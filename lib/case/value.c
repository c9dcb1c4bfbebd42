#include "case/value.h"

#include <limits.h>
#include <math.h>
#include <string.h>

#include "base/nearest.h"
#include "base/text.h"
#include "case/parser.h"

_Static_assert(sizeof(Flux) == sizeof(int), "a choice is stored as an int");

static void append(RangeText *range, const char *separator, const char *part) {
  const size_t length = strlen(range->text);
  snprintf(range->text + length, sizeof range->text - length, "%s%s", length ? separator : "",
           part);
}

static void append_bound(RangeText *range, const char *relation, Bound bound) {
  if (bound.kind == UNBOUNDED) return;
  char part[32];
  snprintf(part, sizeof part, "%s%s %.10g", relation, bound.kind == INCLUSIVE ? "=" : "",
           bound.value);
  append(range, " and ", part);
}

RangeText range_text(const Key *key) {
  RangeText range = {""};
  append_bound(&range, ">", key->low);
  append_bound(&range, "<", key->high);
  for (const char *const *choice = key->choices; *choice; choice++) append(&range, ", ", *choice);
  return range;
}

static bool read_word(const char *text, const char **word, Error *error) {
  *word = text;
  return !text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789_-")] ||
         refuse(error, "'%.60s' is not a single word", text);
}

static bool read_choice(const Key *key, const char *text, int *choice, Error *error) {
  for (*choice = 0; key->choices[*choice]; ++*choice)
    if (!strcmp(text, key->choices[*choice])) return true;
  const char *near = near_word(text, key->choices, *choice);
  if (!near)
    return refuse(error, "unknown choice '%.60s'; the choices are %s", text, range_text(key).text);
  return refuse(error, "unknown choice '%.60s'; did you mean '%s'? The choices are %s", text, near,
                range_text(key).text);
}

/* Cuts the next item off a list, at a comma outside parentheses. */
static char *next_item(char **rest) {
  char *const item = *rest;
  char *const end = item + list_span(item, ",");
  *rest = *end == ',' ? end + 1 : NULL;
  if (*rest) *end = '\0';
  return item;
}

static bool read_pair(char *text, NamePair *pair, Error *error) {
  pair->name[0] = text_trim(strsep(&text, ":"));
  pair->name[1] = text_trim(text);
  return (*pair->name[0] && *pair->name[1] && !strchr(text, ':')) ||
         refuse(error, "a pair is two names with one colon, as in inlet:outlet");
}

/* The index of a choice has one bit for each direction. */
static bool read_periodicity(const Key *key, char *list, Periodicity *periodic, Pool *pool,
                             Error *error) {
  NamePair *pair = POOL_TAKE(pool, NamePair, strlen(list) / 2 + 1);
  if (!pool_check(pool, error)) return false;
  periodic->pair = pair;
  while (list) {
    char *const item = text_trim(next_item(&list));
    int choice = 0;
    if (!(strchr(item, ':') ? read_pair(item, &pair[periodic->pair_count++], error)
                            : read_choice(key, text_lower(item), &choice, error)))
      return false;
    if (!strcmp(key->choices[choice], "file")) {
      pair[periodic->pair_count++] = (NamePair){0};
      periodic->links = LINKS_REQUIRED;
      continue;
    }
    for (int d = 0; d < MAX_DIM; d++) periodic->direction[d] |= choice >> d & 1;
  }
  return true;
}

static bool keeps(Bound bound, double margin) {
  return bound.kind == UNBOUNDED || margin > 0 || (margin == 0 && bound.kind == INCLUSIVE);
}

static bool read_number(const Key *key, const Scope *scope, const char *text, double *number,
                        Error *error) {
  static const double ROUNDING = 1e-14; /* so that 0.3/0.1 is whole */
  if (!formula_constant(text, scope, number, error)) return false;
  if (*number == 0) *number = 0; /* and not -0 */
  const bool whole = key->type == KEY_INTEGER || key->type == KEY_WHOLE || key->type == KEY_COUNTS;
  if (whole && fabs(*number - round(*number)) > ROUNDING * fabs(*number))
    return refuse(error, "%.60s is not a whole number", text);
  if (whole) *number = round(*number);
  if (!keeps(key->low, *number - key->low.value) || !keeps(key->high, key->high.value - *number))
    return refuse(error, "%.60s is out of range; it must be %s", text, range_text(key).text);
  return !whole || fabs(*number) <= INT_MAX ||
         refuse(error, "%.60s is out of range; it must be <= %d", text, INT_MAX);
}

static bool read_integer(const Key *key, const Scope *scope, const char *text, int *integer,
                         Error *error) {
  double number = 0;
  if (!read_number(key, scope, text, &number, error)) return false;
  *integer = (int)number;
  return true;
}

static bool check_list(const Key *key, Numbers list, Error *error) {
  if (key->type == KEY_POINTS) return true;
  if (key->type == KEY_VECTOR || key->type == KEY_COUNTS)
    return list.count <= MAX_DIM ||
           refuse(error, "%d numbers are too many; give one for each dimension", list.count);
  if (key->type == KEY_INTERVAL && list.count != 2)
    return refuse(error, "two numbers are needed, as in 0, 1.5, but there %s %d",
                  list.count == 1 ? "is" : "are", list.count);
  for (int k = 1; k < list.count; k++) {
    if (list.value[k] <= list.value[k - 1])
      return refuse(error, "the numbers must ascend, but %.15g follows %.15g", list.value[k],
                    list.value[k - 1]);
    if (!isfinite(list.value[k] - list.value[k - 1]))
      return refuse(error, "the numbers are too far apart; use larger units");
  }
  return true;
}

static bool read_list(const Key *key, const Scope *scope, char *rest, Numbers *list, Pool *pool,
                      Error *error) {
  double *value = POOL_TAKE(pool, double, strlen(rest) / 2 + 1);
  if (!pool_check(pool, error) || !list_check_commas(rest, error)) return false;
  list->count = 0;
  list->value = value;
  while (rest) {
    const char *number = text_trim(next_item(&rest));
    if (!*number) return refuse(error, "a number is missing beside a comma");
    if (!read_number(key, scope, number, &value[list->count++], error)) return false;
  }
  return check_list(key, *list, error);
}

/* Blanks out the parentheses round each point, as in "(0, 1), (2, 3)". */
static bool open_points(char *list, int *to_a_point, Error *error) {
  int items = 0, points = 0;
  for (char *item = list; *item; items++) {
    item += strspn(item, " ");
    char *const end = item + list_span(item, ",");
    char *closing = item;
    int size = 0;
    for (; *item == '(' && (size == 0 || *closing == ','); size++)
      closing += 1 + list_span(closing + 1, ",");
    if (size > 1 && *closing == ')' && closing + 1 + strspn(closing + 1, " ") == end) {
      if (points++ > 0 && size != *to_a_point)
        return refuse(error, "give each point as many coordinates as the first");
      *item = *closing = ' ';
      *to_a_point = size;
    }
    item = *end ? end + 1 : end;
  }
  return points == 0 || points == items ||
         refuse(error, "write each point in parentheses, as in (0, 1), (2, 3), or none");
}

static bool read_formula(const Key *key, const Scope *scope, const char *text,
                         const Formula **formula, Pool *pool, Error *error) {
  static const Dependence allowed[] = {[KEY_FORMULA] = ON_SPACE,
                                       [KEY_FORMULA_IN_TIME] = ON_SPACE | ON_TIME,
                                       [KEY_FLUX] = ON_SOLUTION,
                                       [KEY_SOURCE] = ON_SPACE | ON_TIME | ON_SOLUTION};
  *formula = formula_create(text, scope, allowed[key->type], pool, error);
  return *formula != NULL;
}

bool value_read(const Key *key, const Scope *scope, const char *text, void *member, Pool *pool,
                Error *error) {
  if (!text) {
    if (key->type == KEY_NUMBER || key->type == KEY_WHOLE) *(double *)member = (double)NAN;
    return true;
  }
  char *const copy = pool_copy_text(pool, text); /* for a list to cut up */
  if (!pool_check(pool, error)) return false;
  switch (key->type) {
  case KEY_WORD:
    return read_word(text, member, error);
  case KEY_TEXT:
    *(const char **)member = text;
    return true;
  case KEY_CHOICE:
    return read_choice(key, text, member, error);
  case KEY_PERIODICITY:
    return read_periodicity(key, copy, member, pool, error);
  case KEY_NUMBER:
  case KEY_WHOLE:
    return read_number(key, scope, text, member, error);
  case KEY_INTEGER:
    return read_integer(key, scope, text, member, error);
  case KEY_FORMULA:
  case KEY_FORMULA_IN_TIME:
  case KEY_FLUX:
  case KEY_SOURCE:
    return read_formula(key, scope, text, member, pool, error);
  case KEY_POINTS:
    if (!open_points(copy, &((Numbers *)member)->to_a_point, error)) return false;
    break;
  case KEY_VECTOR:
  case KEY_COUNTS:
  case KEY_INTERVAL:
  case KEY_SEQUENCE:
    break;
  }
  return read_list(key, scope, copy, member, pool, error);
}
