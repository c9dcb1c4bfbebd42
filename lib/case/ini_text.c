#include "case/ini_text.h"

#include <ini.h>
#include <string.h>

#include "base/text.h"
#include "case/spelling.h"

/* inih has short fixed buffers, and does not report an empty section. So it is shown only the start
 * of each key's line, to split it there, and the value is then taken from the whole line. */
typedef struct {
  char *rest, *line;
  const char *shown; /* inih's copy of the start of the line */
  int line_number;
  Heading heading; /* with no title before the first section */
  bool failed;
  const char *origin;
  Entries *entries;
  Error *error;
} Reader;

static const char *current_place(const Reader *reader) {
  return pool_format(reader->entries->pool, "%s:%d", reader->origin, reader->line_number);
}

static bool read_heading(Reader *reader, Error *error) {
  char *const title = reader->line + 1, *const closing = heading_end(title);
  if (!closing) return refuse(error, "the section's ']' is missing");
  *closing = '\0';
  const char *after = text_trim(closing + 1);
  if (*after && *after != '#' && *after != ';')
    return refuse(error, "'%.60s' follows the section's ']'; give it a line of its own", after);
  Pool *pool = reader->entries->pool;
  const char *place = current_place(reader);
  return pool_check(pool, error) &&
         heading_parse(&reader->heading, title, reader->entries, error) &&
         entries_open(reader->entries, reader->heading, place, error);
}

static char *show_next_line(char *buffer, int size, void *stream) {
  Reader *reader = stream;
  char *const line = reader->failed ? NULL : text_next_line(&reader->rest);
  if (!line) return NULL;
  reader->line = text_trim(line);
  reader->line_number++;
  reader->shown = buffer;
  const bool is_heading = *reader->line == '[';
  reader->failed = is_heading && !read_heading(reader, reader->error);
  if (reader->failed) return NULL;
  /* A buffer that is full would make some builds of inih ask for the rest of the line. */
  snprintf(buffer, (size_t)size - 1, "%s", is_heading ? "" : reader->line);
  buffer[strcspn(buffer, "#;")] = '\0';
  return buffer;
}

static bool read_key(Reader *reader, const char *name, char *value, Error *error) {
  if (!reader->heading.title)
    return refuse(error, "'%.60s' comes before any section; start with one, such as [model]", name);
  reader->line[strlen(name)] = '\0';
  const Key *key =
      entries_key(reader->entries, reader->heading.section, text_lower(reader->line), error);
  const char *place = current_place(reader);
  return key && spelling_cut_comment(value, error) && pool_check(reader->entries->pool, error) &&
         entries_add(reader->entries, reader->heading, key, value, place, error);
}

static int take_key(void *user, const char *section, const char *name, const char *value) {
  (void)section;
  Reader *reader = user;
  reader->failed = !read_key(reader, name, reader->line + (value - reader->shown), reader->error);
  return true;
}

bool ini_text_read(char *text, const char *origin, Entries *entries, Error *error) {
  Reader reader = {.origin = origin, .entries = entries, .error = error};
  reader.rest = text;
  const int broken_line = ini_parse_stream(show_next_line, &reader, take_key, &reader);
  if (broken_line < 0) return fail(error, "%s: out of memory", origin);
  if (broken_line > 0)
    return refuse(error,
                  "%s:%d: expected [section] or key = value, all on one line; a comment "
                  "starts with #",
                  origin, broken_line);
  return !reader.failed || failed_at(error, "%s:%d", origin, reader.line_number);
}
