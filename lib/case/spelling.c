#include "case/spelling.h"

#include <string.h>

#include "base/text.h"

static bool is_quote(char c) { return c == '"' || c == '\''; }

/* The quote that closes the one with which a text starts, or NULL. A doubled one closes nothing. */
static char *closing_quote(char *text) {
  if (!is_quote(*text)) return NULL;
  char *quote = strchr(text + 1, *text);
  while (quote && quote[1] == *text) quote = strchr(quote + 2, *text);
  return quote;
}

bool spelling_cut_comment(char *value, Error *error) {
  char *const closing = closing_quote(value + strspn(value, " "));
  char *const start = closing ? closing : value;
  char *const mark = start + strcspn(start, "#;");
  /* "0.5; 1; 2" is more likely a list than a number with a comment. */
  if (*mark == ';' && mark > value && mark[-1] != ' ' &&
      text_number_length(mark + 1 + strspn(mark + 1, " +-(")) > 0)
    return refuse(error, "';' starts a comment, but a number follows it; separate numbers with "
                         "commas, or put a blank before the comment");
  *mark = '\0';
  return true;
}

static char *unquote(char *value) {
  const char *closing = closing_quote(value);
  if (!closing || closing[1]) return value;
  const char quote = *value;
  char *out = value;
  for (const char *in = value + 1; in < closing; in += *in == quote ? 2 : 1) *out++ = *in;
  *out = '\0';
  return value;
}

/* Blanks out pairs of quotes, and leaves single blanks between the words. */
static char *tidy(char *value) {
  char *out = value;
  for (char *in = value; *in; in++) {
    char *const closing = is_quote(*in) ? strchr(in + 1, *in) : NULL;
    if (closing) *in = *closing = ' ';
    if (*in != ' ' || (out > value && out[-1] != ' ')) *out++ = *in;
  }
  *out = '\0';
  return text_trim(value);
}

char *spelling_standard(const Key *key, char *value) {
  for (char *end = strchr(value, '\n'); end; end = strchr(end, '\n')) *end = ' ';
  value = unquote(text_trim(value));
  if (key->type == KEY_TEXT) return value;
  if (key->type == KEY_PERIODICITY && strchr(value, ':')) return tidy(value);
  return text_lower(tidy(value));
}

char *spelling_write(char *out, const char *value) {
  if (!strpbrk(value, "#;") && !is_quote(*value) && *value != ' ' &&
      value[strlen(value) - 1] != ' ')
    return stpcpy(out, value);
  *out++ = '"';
  for (; *value; value++) {
    if (*value == '"') *out++ = '"';
    *out++ = *value;
  }
  return stpcpy(out, "\"");
}
