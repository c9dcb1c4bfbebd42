#include "case/case.h"

#include <assert.h>
#include <string.h>

#include "base/text.h"
#include "case/constants.h"
#include "case/ini_text.h"
#include "case/lists.h"
#include "case/shape.h"
#include "case/value.h"

typedef struct CaseText {
  Case settings;
  KeyTable keys;
  Parameter parameter[MAX_KEYS]; /* by row */
  Entries entries;
  const char *origin, *standard;
  Pool pool;
} CaseText;

static bool read_entries(CaseText *text, const char *bytes, size_t size, Overrides overrides,
                         Error *error) {
  char *const decoded = text_decode(bytes, size, &text->pool, error);
  if (!decoded) return failed_at(error, "%s: not a case file", text->origin);
  if (strlen(decoded) > MAX_CASE_BYTES)
    return refuse(error, "%s: a case file may have at most %d bytes", text->origin, MAX_CASE_BYTES);
  if (!ini_text_read(decoded, text->origin, &text->entries, error)) return false;
  for (int k = 0; k < overrides.count; k++)
    if (!entries_override(&text->entries, overrides.assignment[k], error)) return false;
  return true;
}

/* Only the names in a user's mesh keep their letter case, and the last override may bring one. */
static bool gather_entries(CaseText *text, const char *bytes, size_t size, Overrides overrides,
                           SystemKeys *system_keys, Error *error) {
  key_table_start(&text->keys);
  text->entries = (Entries){.keys = &text->keys, .pool = &text->pool};
  if (!system_keys(&text->keys, NULL, error) || !read_entries(text, bytes, size, overrides, error))
    return false;
  if (!shape_is_imported(&text->entries)) {
    text->entries = (Entries){.keys = &text->keys, .folds_names = true, .pool = &text->pool};
    if (!read_entries(text, bytes, size, overrides, error)) return false;
  }
  const Entry *equations = entries_find(&text->entries, "model.equations");
  if (equations && !system_keys(&text->keys, equations->value, error))
    return failed_at(error, "%s: %s", equations->place, equations->name);
  if (!entries_check_exclusive(&text->entries, error)) return false;
  text->standard = entries_text(&text->entries, error);
  if (!text->standard) return false;
  return strlen(text->standard) <= MAX_CASE_BYTES ||
         refuse(error, "%s: a case may have at most %d bytes", text->origin, MAX_CASE_BYTES);
}

/* Where a key's value goes, in a Case or a BoundaryKeys. */
static void *member_of(CaseText *text, const Key *key, void *record) {
  if (key->owner == OWNED_BY_ALL || key->offset > 0) return (char *)record + key->offset;
  if (key->total_of)
    return &((BoundaryKeys *)record)
                ->totals.of[scope_find_quantity(&text->settings.scope, key->total_of)];
  if (key->section == SECTION_MODEL) return &text->parameter[key->row];
  Formulas *formulas = key->section == SECTION_INITIAL  ? &text->settings.initial.values
                       : key->section == SECTION_SOURCE ? &text->settings.source
                                                        : &((BoundaryKeys *)record)->values;
  return &formulas->of[scope_find_quantity(&text->settings.scope, key->name)];
}

/* `entry` is NULL if the key is not given. */
static bool fill_member(CaseText *text, const Key *key, const Entry *entry, void *record,
                        Error *error) {
  if (key->owner == OWNED_BY_OTHERS && !(entry && key->tolerated))
    return !entry ||
           refuse(error,
                  "%s: %s: the %s equations take no %s; remove it, or change model.equations",
                  entry->place, entry->name, text->settings.model.equations, key->name);
  if (!entry && key->required)
    return refuse(error, "%s: %s.%s is missing; give %s", text->origin, section_name(key->section),
                  key->name, key->meaning);
  return value_read(key, &text->settings.scope, entry ? entry->value : key->fallback,
                    member_of(text, key, record), &text->pool, error) ||
         (entry && failed_at(error, "%s: %s", entry->place, entry->name));
}

/* Fills a Case, or else the BoundaryKeys of one section, from the entries that start at `entry`.
 * They are in the order of the table, so one pass meets them all. */
static bool fill_record(CaseText *text, const Entry *entry, bool boundary, void *record,
                        Error *error) {
  for (const Key *key = text->keys.key; key < text->keys.key + text->keys.count; key++) {
    if ((key->section == SECTION_BOUNDARY) != boundary) continue;
    while (entry && entry->heading.section < key->section) entry = entry->next;
    const bool given = entry && entry->key == key;
    if (!fill_member(text, key, given ? entry : NULL, record, error)) return false;
    if (given) entry = entry->next;
  }
  return true;
}

/* A reservoir's totals, of which it needs all, take the place of the values. */
static bool settle_reservoir(const CaseText *text, const Entry *section, BoundaryKeys *keys,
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
  for (const Key *key = text->keys.key; key < text->keys.key + text->keys.count; key++)
    if (key->total_of && key->owner == OWNED_BY_THE_EQUATIONS &&
        !keys->totals.of[scope_find_quantity(&text->settings.scope, key->total_of)])
      return refuse(error, "%s: %s: a reservoir needs %s too", total->place, total->name,
                    key->name);
  keys->values = keys->totals;
  return true;
}

static bool fill_boundaries(CaseText *text, Error *error) {
  BoundaryKeys *boundary = POOL_TAKE(&text->pool, BoundaryKeys, text->entries.boundary_count);
  if (!pool_check(&text->pool, error)) return false;
  text->settings.boundary = boundary;
  for (const Entry *entry = text->entries.first; entry; entry = entry->next) {
    if (entry->key) continue;
    BoundaryKeys *keys = &boundary[text->settings.boundary_count++];
    keys->name = entry->heading.boundary;
    if (!fill_record(text, entry->next, true, keys, error) ||
        !settle_reservoir(text, entry, keys, error))
      return false;
  }
  return true;
}

static bool gives_mesh_shares(const Case *settings) {
  return case_gives(settings, "adapt.mesh_fraction") ||
         case_gives(settings, "adapt.mesh_tol_coarsen");
}

static bool check_mesh_marking(const Case *settings, Error *error) {
  if (settings->adapt.mesh == REFINE_BULK && case_gives(settings, "adapt.mesh_balance") &&
      gives_mesh_shares(settings))
    return case_refuse(settings, "adapt.mesh_balance", error,
                       "give either this, or adapt.mesh_fraction and adapt.mesh_tol_coarsen");
  if (settings->adapt.mesh != REFINE_NONE && settings->adapt.every == 0)
    return case_refuse(settings, "adapt.every", error,
                       "0 leaves no estimate to adapt the mesh by; use 1 or more, or set "
                       "adapt.mesh to none");
  return settings->adapt.mesh != REFINE_MAXIMUM ||
         settings->adapt.mesh_tol >= settings->adapt.mesh_tol_coarsen ||
         case_refuse(settings, "adapt.mesh_tol", error,
                     "with mesh = maximum it must be at least adapt.mesh_tol_coarsen (%g)",
                     settings->adapt.mesh_tol_coarsen);
}

static bool check_model_marking(const Case *settings, Error *error) {
  const Marking rule = settings->adapt.model;
  if (settings->adapt.every == 0 && marking_adapts(rule))
    return case_refuse(
        settings, "adapt.every", error,
        "0 leaves no estimate to mark by; use 1 or more, or set adapt.model to full, "
        "simple or fixed");
  if (rule != MARK_MAXIMUM) return true;
  if (settings->adapt.tol > 1)
    return case_refuse(settings, "adapt.tol", error,
                       "with model = maximum it is a share of the largest indicator, so at most 1");
  const bool tol_given = case_gives(settings, "adapt.tol");
  return settings->adapt.tol >= settings->adapt.tol_coarsen ||
         refuse(error,
                "%s: adapt.tol (%g) is below adapt.tol_coarsen (%g); with model = maximum "
                "it must be at least that",
                case_place(settings, tol_given ? "adapt.tol" : "adapt.tol_coarsen"),
                settings->adapt.tol, settings->adapt.tol_coarsen);
}

/* The rule of a case that names none. A key that balanced does not use means bulk. */
static Marking implied_rule(const Case *settings) {
  if (case_gives(settings, "adapt.tol") || case_gives(settings, "adapt.tol_coarsen") ||
      case_gives(settings, "adapt.fraction"))
    return MARK_BULK;
  return case_gives(settings, "adapt.balance") ? MARK_BALANCED : settings->defaults.model;
}

void case_adopt_defaults(Case *settings, Defaults defaults) {
  settings->defaults = defaults;
  if (!case_gives(settings, "scheme.stepper")) settings->scheme.stepper = defaults.stepper;
  if (!case_gives(settings, "scheme.slope"))
    settings->scheme.slope = defaults.purpose == FOR_STEADY_STATE ? SLOPE_VAN_ALBADA : SLOPE_MC;
  const bool gives_cfl = case_gives(settings, "time.cfl");
  settings->time.cfl_is_free = !gives_cfl && settings->scheme.stepper == STEPPER_AUTO;
  if (!gives_cfl) settings->time.cfl = settings->time.cfl_is_free ? BRISK_CFL : CAUTIOUS_CFL;
  if (!case_gives(settings, "adapt.model")) settings->adapt.model = implied_rule(settings);
  settings->adapt.balances_mesh =
      settings->adapt.mesh == REFINE_BULK && !gives_mesh_shares(settings) &&
      (defaults.model == MARK_BALANCED || case_gives(settings, "adapt.mesh_balance"));
  if (case_gives(settings, "adapt.every")) return;
  const bool is_free =
      settings->adapt.model == MARK_BALANCED && settings->adapt.bounds == ANSWER_NO;
  settings->adapt.every = is_free ? EVERY_AS_NEEDED : 1;
}

static bool settle_adaptation(Case *settings, Error *error) {
  case_adopt_defaults(settings, (Defaults){MARK_BALANCED, STEPPER_AUTO, FOR_TIME});
  return check_model_marking(settings, error) && check_mesh_marking(settings, error);
}

static bool settle_output(Case *settings, Pool *pool, Error *error) {
  return !settings->output.forces ||
         list_names(settings->output.forces, &settings->output.force_names, pool, error);
}

Case *case_parse(const char *bytes, size_t size, const char *origin, Overrides overrides,
                 SystemKeys *system_keys, Error *error) {
  CaseText *text = POOL_NEW(CaseText, error);
  if (!text) return NULL;
  Case *settings = &text->settings;
  settings->text = text;
  text->origin = pool_copy_text(&text->pool, origin);
  if (pool_check(&text->pool, error) &&
      gather_entries(text, bytes, size, overrides, system_keys, error) &&
      constants_read(&text->entries, &text->keys, &settings->scope, error) &&
      fill_record(text, text->entries.first, false, settings, error) &&
      fill_boundaries(text, error) &&
      shape_settle(settings, &text->keys, text->origin, &text->pool, error) &&
      settle_adaptation(settings, error) && settle_output(settings, &text->pool, error)) {
    if (!case_gives(settings, "time.end")) settings->time.end = HUGE_VAL;
    return settings;
  }
  case_destroy(settings);
  return NULL;
}

void case_destroy(Case *settings) {
  if (settings) pool_release(&settings->text->pool);
}

Parameter case_parameter(const Case *settings, const char *name) {
  Error unused;
  const Key *key = key_find(&settings->text->keys, SECTION_MODEL, name, &unused);
  assert(key && key->owner == OWNED_BY_THE_EQUATIONS);
  return settings->text->parameter[key->row];
}

const Entries *case_entries(const Case *settings) { return &settings->text->entries; }

const char *case_text(const Case *settings) { return settings->text->standard; }

const char *case_first_difference(const Case *a, const Case *b, const char *prefix) {
  const char *written = entries_first_difference(&a->text->entries, &b->text->entries, prefix);
  return written ? written
                 : constants_first_effect(&a->text->entries, &a->scope, &b->scope, prefix);
}

bool case_gives(const Case *settings, const char *name) {
  return entries_find(&settings->text->entries, name) != NULL;
}

bool case_require_end(const Case *settings, Error *error) {
  return case_gives(settings, "time.end") ||
         refuse(error,
                "%s: time.end is missing; give it, as with --set time.end=T, or use dyma-steady "
                "for a steady state",
                settings->text->origin);
}

const char *case_place(const Case *settings, const char *name) {
  const Entry *entry = entries_find(&settings->text->entries, name);
  return entry ? entry->place : settings->text->origin;
}
