#include "case/read.h"

#include <string.h>

#include "base/text.h"
#include "case/constants.h"
#include "case/ini_text.h"
#include "case/shape.h"
#include "case/value.h"

static bool read_entries(Case *settings, const char *bytes, size_t size, Overrides overrides,
                         Error *error) {
  const char *origin = settings->origin;
  char *const decoded = text_decode(bytes, size, &settings->pool, error);
  if (!decoded) return failed_at(error, "%s: not a case file", origin);
  if (strlen(decoded) > MAX_CASE_BYTES)
    return refuse(error, "%s: a case file may have at most %d bytes", origin, MAX_CASE_BYTES);
  if (!ini_text_read(decoded, origin, settings->entries, error)) return false;
  for (int k = 0; k < overrides.count; k++)
    if (!entries_override(settings->entries, overrides.assignment[k], error)) return false;
  return true;
}

/* Only the names in a user's mesh keep their letter case, and the last override may bring one. */
static bool gather_entries(Case *settings, const char *bytes, size_t size, Overrides overrides,
                           SystemKeys *system_keys, Error *error) {
  KeyTable *keys = POOL_TAKE(&settings->pool, KeyTable, 1);
  Entries *entries = settings->entries = POOL_TAKE(&settings->pool, Entries, 1);
  if (!pool_check(&settings->pool, error)) return false;
  key_table_start(keys);
  *entries = (Entries){.keys = keys, .pool = &settings->pool};
  if (!system_keys(keys, NULL, error) || !read_entries(settings, bytes, size, overrides, error))
    return false;
  if (!shape_is_imported(entries)) {
    *entries = (Entries){.keys = keys, .folds_names = true, .pool = &settings->pool};
    if (!read_entries(settings, bytes, size, overrides, error)) return false;
  }
  const Entry *equations = entries_find(entries, "model.equations");
  if (equations && !system_keys(keys, equations->value, error))
    return failed_at(error, "%s: %s", equations->place, equations->name);
  if (!entries_check_exclusive(entries, error)) return false;
  settings->text = entries_text(entries, error);
  if (!settings->text) return false;
  return strlen(settings->text) <= MAX_CASE_BYTES ||
         refuse(error, "%s: a case may have at most %d bytes", settings->origin, MAX_CASE_BYTES);
}

/* Where a key's value goes, in a Case or a BoundaryKeys. */
static void *member_of(Case *settings, const Key *key, void *record) {
  if (key->owner == OWNED_BY_ALL || key->offset > 0) return (char *)record + key->offset;
  if (key->total_of)
    return &((BoundaryKeys *)record)
                ->totals.of[scope_find_quantity(&settings->scope, key->total_of)];
  if (key->section == SECTION_MODEL) return &settings->parameter[key->row];
  Formulas *formulas = key->section == SECTION_INITIAL  ? &settings->initial.values
                       : key->section == SECTION_SOURCE ? &settings->source
                                                        : &((BoundaryKeys *)record)->values;
  return &formulas->of[scope_find_quantity(&settings->scope, key->name)];
}

/* `entry` is NULL if the key is not given. */
static bool fill_member(Case *settings, const Key *key, const Entry *entry, void *record,
                        Error *error) {
  if (key->owner == OWNED_BY_OTHERS && !(entry && key->tolerated))
    return !entry ||
           refuse(error,
                  "%s: %s: the %s equations take no %s; remove it, or change model.equations",
                  entry->place, entry->name, settings->model.equations, key->name);
  if (!entry && key->required)
    return refuse(error, "%s: %s.%s is missing; give %s", settings->origin,
                  section_name(key->section), key->name, key->meaning);
  return value_read(key, &settings->scope, entry ? entry->value : key->fallback,
                    member_of(settings, key, record), &settings->pool, error) ||
         (entry && failed_at(error, "%s: %s", entry->place, entry->name));
}

/* Fills a Case, or else the BoundaryKeys of one section, from the entries that start at `entry`.
 * They are in the order of the table, so one pass meets them all. */
static bool fill_record(Case *settings, const Entry *entry, bool boundary, void *record,
                        Error *error) {
  const KeyTable *table = settings->entries->keys;
  for (const Key *key = table->key; key < table->key + table->count; key++) {
    if ((key->section == SECTION_BOUNDARY) != boundary) continue;
    while (entry && entry->heading.section < key->section) entry = entry->next;
    const bool given = entry && entry->key == key;
    if (!fill_member(settings, key, given ? entry : NULL, record, error)) return false;
    if (given) entry = entry->next;
  }
  return true;
}

/* A reservoir's totals, of which it needs all, take the place of the values. */
static bool settle_reservoir(const Case *settings, const Entry *section, BoundaryKeys *keys,
                             Error *error) {
  const Entry *total = NULL, *value = NULL;
  for (const Entry *entry = section->next;
       entry && entry->key && entry->heading.section == SECTION_BOUNDARY; entry = entry->next) {
    if (entry->key->total_of && !total) total = entry;
    if (entry->key->owner != OWNED_BY_ALL && !entry->key->total_of) value = entry;
  }
  if (!total) return true;
  if (keys->type != BOUNDARY_INFLOW)
    return refuse(error, "%s: %s: only an inflow has a reservoir; set type = inflow", total->place,
                  total->name);
  if (value)
    return refuse(error, "%s: %s: the reservoir of %s fixes all that enters; keep one of the two",
                  value->place, value->name, total->key->name);
  const KeyTable *table = settings->entries->keys;
  for (const Key *key = table->key; key < table->key + table->count; key++)
    if (key->total_of && key->owner == OWNED_BY_THE_EQUATIONS &&
        !keys->totals.of[scope_find_quantity(&settings->scope, key->total_of)])
      return refuse(error, "%s: %s: a reservoir needs %s too", total->place, total->name,
                    key->name);
  keys->values = keys->totals;
  return true;
}

static bool fill_boundaries(Case *settings, Error *error) {
  BoundaryKeys *boundary =
      POOL_TAKE(&settings->pool, BoundaryKeys, settings->entries->boundary_count);
  if (!pool_check(&settings->pool, error)) return false;
  settings->boundary = boundary;
  for (const Entry *entry = settings->entries->first; entry; entry = entry->next) {
    if (entry->key) continue;
    BoundaryKeys *keys = &boundary[settings->boundary_count++];
    keys->name = entry->heading.boundary;
    if (!fill_record(settings, entry->next, true, keys, error) ||
        !settle_reservoir(settings, entry, keys, error))
      return false;
  }
  return true;
}

static bool list_force_names(Case *settings, Error *error) {
  if (!settings->output.forces) return true;
  NameList *names = &settings->output.force_names;
  char *rest = pool_copy_text(&settings->pool, settings->output.forces);
  names->name = POOL_TAKE(&settings->pool, const char *, strlen(settings->output.forces) + 1);
  if (!pool_check(&settings->pool, error)) return false;
  while (rest) names->name[names->count++] = text_trim(strsep(&rest, ","));
  return true;
}

Case *case_parse(const char *bytes, size_t size, const char *origin, Overrides overrides,
                 SystemKeys *system_keys, Error *error) {
  Case *settings = POOL_NEW(Case, error);
  if (!settings) return NULL;
  settings->origin = pool_copy_text(&settings->pool, origin);
  settings->parameter = POOL_TAKE(&settings->pool, Parameter, MAX_KEYS);
  if (gather_entries(settings, bytes, size, overrides, system_keys, error) &&
      constants_read(settings->entries, &settings->scope, error) &&
      fill_record(settings, settings->entries->first, false, settings, error) &&
      fill_boundaries(settings, error) && shape_settle(settings, error) &&
      case_settle_adaptation(settings, error) && list_force_names(settings, error)) {
    if (!case_gives(settings, "time.end")) settings->time.end = HUGE_VAL;
    return settings;
  }
  case_destroy(settings);
  return NULL;
}
