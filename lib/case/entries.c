#include "case/entries.h"

#include <string.h>

#include "base/text.h"
#include "case/parser.h"
#include "case/spelling.h"

const char OVERRIDE_PLACE[] = "--set";

static bool is_comment_or_end(const char *text) { return strchr("#;", text[strspn(text, " ")]); }

char *heading_end(char *text) {
  char *const first = strchr(text, ']');
  int depth = 0;
  for (char *c = text; *c; c++) {
    if (*c == ']' && (depth == 0 || is_comment_or_end(c + 1))) return c;
    depth += (*c == '[') - (*c == ']');
  }
  return first;
}

bool heading_parse(Heading *heading, char *text, const Entries *entries, Error *error) {
  char *name = text;
  const char *section = text_lower(text_trim(strsep(&name, ".")));
  *heading = (Heading){.title = section};
  if (!section_find(section, &heading->section, error)) return false;
  if (!name) return true;
  if (heading->section != SECTION_BOUNDARY)
    return refuse(error, "[%s] takes no name after a dot; only [boundary.NAME] does", section);
  heading->boundary = text_trim(entries->folds_names ? text_lower(name) : name);
  heading->title = pool_format(entries->pool, "%s.%s", section, heading->boundary);
  char *written = pool_format(entries->pool, "%s]", heading->boundary);
  if (!pool_check(entries->pool, error)) return false;
  return (*heading->boundary && !strchr(written, '\n') && !heading_end(written)[1]) ||
         refuse(error, "the NAME in [boundary.NAME] must be one line, not empty and without ']' "
                       "unless that closes a '['; write '_' in its place");
}

/* Refuses a name that no formula could use, and one more than there is room for. */
static bool check_constant(const char *name, int count, Error *error) {
  size_t length = 0;
  while (is_name_character(name[length])) length++;
  if (length == 0 || name[length] || is_digit(*name) || length > MAX_NAME_LENGTH)
    return refuse(error,
                  "'%.60s' cannot name a constant; use up to %d letters, digits and _, with no "
                  "digit first",
                  name, MAX_NAME_LENGTH);
  return count <= MAX_CONSTANTS || refuse(error, "more than %d constants", MAX_CONSTANTS);
}

const Key *entries_key(Entries *entries, Section section, const char *name, Error *error) {
  if (section != SECTION_CONSTANTS) return key_find(entries->keys, section, name, error);
  Key *key = POOL_TAKE(entries->pool, Key, 1);
  const char *kept = pool_copy_text(entries->pool, name);
  if (!pool_check(entries->pool, error) || !check_constant(name, ++entries->constant_count, error))
    return NULL;
  *key = (Key){.section = SECTION_CONSTANTS, .name = kept, .type = KEY_NUMBER};
  return key;
}

/* All cases have their tables of keys in the same order. */
static int key_rank(const Entry *entry) { return entry->key ? entry->key->row : -1; }

static int compare(const Entry *a, const Entry *b) {
  if (a->heading.section != b->heading.section)
    return a->heading.section < b->heading.section ? -1 : 1;
  const int by_title = strcmp(a->heading.title, b->heading.title);
  if (by_title) return by_title;
  if (a->heading.section == SECTION_CONSTANTS && a->key && b->key)
    return strcmp(a->key->name, b->key->name);
  return key_rank(a) - key_rank(b);
}

/* The link at which an entry stands, or would stand. */
static Entry **link_of(Entries *entries, const Entry *entry) {
  Entry **link = &entries->first;
  while (*link && compare(*link, entry) < 0) link = &(*link)->next;
  return link;
}

static bool stands_at(Entry *const *link, const Entry *entry) {
  return *link && compare(*link, entry) == 0;
}

static bool insert(Entries *entries, Entry **link, Entry entry, Error *error) {
  Entry *added = POOL_TAKE(entries->pool, Entry, 1);
  const char *title = entry.heading.title;
  entry.name = entry.key ? pool_format(entries->pool, "%s.%s", title, entry.key->name) : title;
  if (!pool_check(entries->pool, error)) return false;
  entry.next = *link;
  *added = entry;
  *link = added;
  return true;
}

bool entries_open(Entries *entries, Heading heading, const char *place, Error *error) {
  const Entry entry = {.heading = heading, .value = "", .place = place};
  Entry **link = link_of(entries, &entry);
  if (heading.section != SECTION_BOUNDARY || stands_at(link, &entry)) return true;
  if (++entries->boundary_count > MAX_BOUNDARY_SECTIONS)
    return refuse(error, "more than %d boundary sections; let plain [boundary] cover some",
                  MAX_BOUNDARY_SECTIONS);
  return insert(entries, link, entry, error);
}

static const char *standard_value(const Entries *entries, const Key *key, char *value) {
  const bool is_path = key->section == SECTION_MESH && key->type == KEY_TEXT;
  return spelling_standard(key, entries->folds_names && !is_path ? text_lower(value) : value);
}

bool entries_add(Entries *entries, Heading heading, const Key *key, char *value, const char *place,
                 Error *error) {
  const Entry entry = {
      .heading = heading, .key = key, .value = standard_value(entries, key, value), .place = place};
  Entry **link = link_of(entries, &entry);
  if (stands_at(link, &entry))
    return refuse(error, "%s is given twice, first at %s; keep one", (*link)->name, (*link)->place);
  if (!*entry.value)
    return refuse(error, "%s.%s has no value; give one or remove the line", heading.title,
                  key->name);
  return insert(entries, link, entry, error);
}

const Entry *entries_find(const Entries *entries, const char *name) {
  const Entry *entry = entries->first;
  while (entry && strcmp(entry->name, name) != 0) entry = entry->next;
  return entry;
}

static bool exclude_each_other(const Entries *entries, const Key *a, const Key *b) {
  if (!a || !b || a == b || a->section != b->section || !a->exclusion.group ||
      !b->exclusion.group || strcmp(a->exclusion.group, b->exclusion.group) != 0)
    return false;
  for (const Entry *entry = entries->first; entry && a->exclusion.given; entry = entry->next)
    if (entry->key && entry->key->section == a->section &&
        !strcmp(entry->key->name, a->exclusion.given))
      return true;
  return !a->exclusion.given;
}

static void drop_excluded(Entries *entries, const Key *key) {
  for (Entry **link = &entries->first; *link;) {
    if (exclude_each_other(entries, key, (*link)->key))
      *link = (*link)->next;
    else
      link = &(*link)->next;
  }
}

bool entries_check_exclusive(const Entries *entries, Error *error) {
  for (const Entry *a = entries->first; a; a = a->next)
    for (const Entry *b = a->next; b && a->key && a->key->exclusion.group; b = b->next) {
      if (!exclude_each_other(entries, a->key, b->key)) continue;
      if (a->key->exclusion.given)
        return refuse(error,
                      "%s: %s and %s (at %s) exclude each other when the %s is given; keep one",
                      b->place, b->name, a->name, a->place, a->key->exclusion.given);
      return refuse(error, "%s: %s and %s (at %s) exclude each other; keep one", b->place, b->name,
                    a->name, a->place);
    }
  return true;
}

static bool assign(Entries *entries, const char *assignment, Error *error) {
  char *value = text_decode(assignment, strlen(assignment), entries->pool, error);
  if (!value) return false;
  char *const title = strsep(&value, "=");
  char *const dot = strrchr(title, '.');
  if (!value || !dot)
    return refuse(error, "'%.60s' is not of the form section.key=value, as in time.end=2",
                  assignment);
  *dot = '\0';
  Entry entry = {.place = OVERRIDE_PLACE};
  if (!heading_parse(&entry.heading, title, entries, error)) return false;
  entry.key = entries_key(entries, entry.heading.section, text_lower(text_trim(dot + 1)), error);
  if (!entry.key) return false;
  entry.value = standard_value(entries, entry.key, value);
  if (!insert(entries, &entries->overridden, entry, error)) return false;

  Entry **link = link_of(entries, &entry);
  if (stands_at(link, &entry)) *link = (*link)->next;
  if (!*entry.value) return true;
  drop_excluded(entries, entry.key);
  return entries_open(entries, entry.heading, OVERRIDE_PLACE, error) &&
         insert(entries, link_of(entries, &entry), entry, error);
}

bool entries_override(Entries *entries, const char *assignment, Error *error) {
  return assign(entries, assignment, error) || failed_at(error, "%s", OVERRIDE_PLACE);
}

const char *entries_text(const Entries *entries, Error *error) {
  size_t size = 1;
  for (const Entry *entry = entries->first; entry; entry = entry->next)
    size += strlen(entry->name) + 2 * strlen(entry->value) + sizeof "\n[]\n = ''\n";
  char *const text = pool_take(entries->pool, size, 1);
  if (!pool_check(entries->pool, error)) return NULL;
  char *out = text;
  const char *title = "";
  for (const Entry *entry = entries->first; entry; entry = entry->next) {
    if (strcmp(title, entry->heading.title) != 0) {
      title = entry->heading.title;
      out += sprintf(out, "%s[%s]\n", out == text ? "" : "\n", title);
    }
    if (!entry->key) continue;
    out += sprintf(out, "%s = ", entry->key->name);
    out = stpcpy(spelling_write(out, entry->value), "\n");
  }
  return text;
}

const char *entries_first_difference(const Entries *a, const Entries *b, const char *prefix) {
  const Entry *left = a->first;
  const Entry *right = b->first;
  while (left || right) {
    const int order = left && right ? compare(left, right) : 0;
    const Entry *in_a = order <= 0 ? left : NULL;
    const Entry *in_b = order >= 0 ? right : NULL;
    const char *name = in_a ? in_a->name : right->name;
    const bool same = in_a && in_b && !strcmp(in_a->value, in_b->value);
    const bool counts = (in_a ? in_a : in_b)->heading.section != SECTION_CONSTANTS;
    if (!same && counts && !strncmp(name, prefix, strlen(prefix))) return name;
    if (in_a) left = in_a->next;
    if (in_b) right = in_b->next;
  }
  return NULL;
}
