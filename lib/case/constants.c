#include "case/constants.h"

#include <string.h>

#include "base/text.h"
#include "case/parser.h"

static bool mentions(const Entry *entry, const char *name) {
  const KeyType type = entry->key->type;
  if (type == KEY_WORD || type == KEY_TEXT || type == KEY_CHOICE || type == KEY_PERIODICITY)
    return false;
  for (const char *at = entry->value; *at;) {
    size_t length = text_number_length(at);
    if (length == 0) {
      while (is_name_character(at[length])) length++;
      if (length > 0 && strncmp(at, name, length) == 0 && !name[length]) return true;
    }
    at += length > 0 ? length : 1;
  }
  return false;
}

bool constant_is_used(const Entries *entries, const char *name) {
  for (const Entry *entry = entries->first; entry; entry = entry->next)
    if (entry->key && mentions(entry, name)) return true;
  return false;
}

typedef enum { UNREAD, BEING_READ, READ } Progress;

typedef struct {
  int count;
  const Entry *entry[MAX_CONSTANTS];
  Progress progress[MAX_CONSTANTS];
  Constant *constant; /* those that were read, in that order */
  Scope *scope;
} Reader;

static bool check_not_hiding(const Scope *scope, const Entry *entry, Error *error) {
  const char *name = entry->key->name;
  const int quantity = scope_find_quantity(scope, name);
  const bool hides = quantity < scope->quantity_count && !scope->may_be_hidden[quantity];
  return !(hides || formula_name_is_taken(name)) ||
         refuse(error,
                "%s: %s: it would hide the %s that formulas already have; choose another name",
                entry->place, entry->name, name);
}

static bool read_constant(Reader *reader, int index, Error *error) {
  const Entry *entry = reader->entry[index];
  if (reader->progress[index] == READ) return true;
  reader->progress[index] = BEING_READ;
  for (int k = 0; k < reader->count; k++) {
    if (!mentions(entry, reader->entry[k]->key->name)) continue;
    if (reader->progress[k] == BEING_READ)
      return refuse(error, "%s: %s: it refers to itself%s%s; give it a value of its own",
                    entry->place, entry->name, k == index ? "" : ", through ",
                    k == index ? "" : reader->entry[k]->key->name);
    if (!read_constant(reader, k, error)) return false;
  }
  Constant *constant = &reader->constant[reader->scope->constant_count];
  constant->name = entry->key->name;
  if (!formula_constant(entry->value, reader->scope, &constant->value, error))
    return failed_at(error, "%s: %s", entry->place, entry->name);
  reader->scope->constant_count++;
  reader->progress[index] = READ;
  return true;
}

bool constants_read(const Entries *entries, Scope *scope, Error *error) {
  Reader reader = {.constant = POOL_TAKE(entries->pool, Constant, entries->constant_count),
                   .scope = scope};
  if (!pool_check(entries->pool, error)) return false;
  *scope = entries->keys->scope;
  scope->constant = reader.constant;
  for (const Entry *entry = entries->first; entry && entry->heading.section == SECTION_CONSTANTS;
       entry = entry->next) {
    if (!check_not_hiding(scope, entry, error)) return false;
    reader.entry[reader.count++] = entry;
  }
  for (int k = 0; k < reader.count; k++)
    if (!read_constant(&reader, k, error)) return false;
  return true;
}

static bool holds(const Scope *scope, Constant constant) {
  for (int k = 0; k < scope->constant_count; k++)
    if (strcmp(scope->constant[k].name, constant.name) == 0)
      return scope->constant[k].value == constant.value;
  return false;
}

static bool is_affected(const Entry *entry, const Scope *a, const Scope *b) {
  for (int k = 0; k < a->constant_count; k++)
    if (mentions(entry, a->constant[k].name) && !holds(b, a->constant[k])) return true;
  return false;
}

/* It looks both ways, since a constant that only one case has may hide a quantity. */
const char *constants_first_effect(const Entries *entries, const Scope *own, const Scope *other,
                                   const char *prefix) {
  for (const Entry *entry = entries->first; entry; entry = entry->next)
    if (entry->key && entry->heading.section != SECTION_CONSTANTS &&
        strncmp(entry->name, prefix, strlen(prefix)) == 0 &&
        (is_affected(entry, own, other) || is_affected(entry, other, own)))
      return entry->name;
  return NULL;
}
