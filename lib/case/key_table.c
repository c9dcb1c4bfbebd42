#include "case/key_table.h"

#include <assert.h>
#include <string.h>

#include "base/nearest.h"

static const char *const SECTION_NAMES[SECTION_COUNT] = {
    "constants", "model",  "mesh", "initial", "source",
    "boundary",  "scheme", "time", "adapt",   "output"};

void key_table_add(KeyTable *table, Key key, KeyOwner owner) {
  key.owner = owner;
  Key *row = table->key, *const end = row + table->count;
  for (; row < end && row->section <= key.section; row++) {
    if (row->section != key.section || strcmp(row->name, key.name) != 0) continue;
    assert(row->owner != OWNED_BY_ALL);
    key.row = row->row;
    if (owner == OWNED_BY_THE_EQUATIONS) *row = key;
    return;
  }
  assert(table->count < MAX_KEYS);
  memmove(row + 1, row, (size_t)(end - row) * sizeof(Key));
  *row = key;
  table->count++;
  for (int k = 0; k < table->count; k++) table->key[k].row = k;
}

const char *section_name(Section section) { return SECTION_NAMES[section]; }

bool section_find(const char *name, Section *section, Error *error) {
  for (*section = 0; *section < SECTION_COUNT; ++*section)
    if (!strcmp(name, SECTION_NAMES[*section])) return true;
  const char *near = near_word(name, SECTION_NAMES, SECTION_COUNT);
  if (near) return refuse(error, "unknown section [%.60s]; did you mean [%s]?", name, near);
  return refuse(error, "unknown section [%.60s]%s", name,
                hint_among(name, SECTION_NAMES, SECTION_COUNT).text);
}

const Key *key_find(const KeyTable *table, Section section, const char *name, Error *error) {
  const char *names[MAX_KEYS] = {0};
  int count = 0;
  const Key *elsewhere = NULL;
  for (const Key *key = table->key; key < table->key + table->count; key++) {
    const bool same_name = !strcmp(name, key->name);
    if (key->section == section && same_name) return key;
    if (key->section == section) names[count++] = key->name;
    if (same_name && !elsewhere) elsewhere = key;
  }
  const char *near = near_word(name, names, count);
  if (elsewhere && near)
    error_set(error, STATUS_BAD_INPUT,
              "unknown key '%s' in [%s]; did you mean '%s', or %s in [%s]?", name,
              SECTION_NAMES[section], near, name, SECTION_NAMES[elsewhere->section]);
  else if (elsewhere)
    error_set(error, STATUS_BAD_INPUT, "unknown key '%s' in [%s]; did you mean %s in [%s]?", name,
              SECTION_NAMES[section], name, SECTION_NAMES[elsewhere->section]);
  else
    error_set(error, STATUS_BAD_INPUT, "unknown key '%.60s' in [%s]%s", name,
              SECTION_NAMES[section], hint_among(name, names, count).text);
  return NULL;
}
