#include "case/lists.h"

#include <string.h>

#include "base/text.h"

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
