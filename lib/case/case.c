#include "case/case.h"

#include <string.h>

#include "base/text.h"
#include "case/ini_text.h"
#include "case/value.h"

typedef struct CaseText {
  Case settings;
  Entries entries;
  const char *origin, *standard;
  Pool pool;
} CaseText;

static bool gather_entries(CaseText *text, const char *bytes, size_t size, Overrides overrides,
                           Error *error) {
  char *const decoded = text_decode(bytes, size, &text->pool, error);
  if (!decoded) return failed_at(error, "%s: not a case file", text->origin);
  if (strlen(decoded) > MAX_CASE_BYTES)
    return refuse(error, "%s: a case file may have at most %d bytes", text->origin, MAX_CASE_BYTES);
  if (!ini_text_read(decoded, text->origin, &text->entries, error)) return false;
  for (int k = 0; k < overrides.count; k++)
    if (!entries_override(&text->entries, overrides.assignment[k], error)) return false;
  if (!entries_check_rivals(&text->entries, error)) return false;
  text->standard = entries_text(&text->entries, error);
  if (!text->standard) return false;
  return strlen(text->standard) <= MAX_CASE_BYTES ||
         refuse(error, "%s: a case may have at most %d bytes", text->origin, MAX_CASE_BYTES);
}

/* Fills a Case, or else the BoundaryKeys of one section, from the entries that start at `entry`.
 * They are in the order of the table, so one pass meets them all. */
static bool fill_record(CaseText *text, const Entry *entry, bool boundary, void *record,
                        Error *error) {
  for (const Key *key = KEYS; key < KEYS + KEY_COUNT; key++) {
    if ((key->section == SECTION_BOUNDARY) != boundary) continue;
    while (entry && entry->heading.section < key->section) entry = entry->next;
    if (entry && entry->key == key) {
      if (!value_read(key, entry->value, record, &text->pool, error))
        return failed_at(error, "%s: %s", entry->place, entry->name);
      entry = entry->next;
    } else if (key->required) {
      return refuse(error, "%s: %s.%s is missing; give %s", text->origin,
                    section_name(key->section), key->name, key->meaning);
    } else if (!value_read(key, key->fallback, record, &text->pool, error)) {
      return false;
    }
  }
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
    if (!fill_record(text, entry->next, true, keys, error)) return false;
  }
  return true;
}

static bool conflict(const Case *settings, const char *name, const char *cause, Error *error) {
  return refuse(error, "%s: %s: %s", case_place(settings, name), name, cause);
}

static bool settle_mesh(Case *settings, Error *error) {
  const bool has_y = settings->mesh.y.count > 0;
  if (!entries_find(&settings->text->entries, "mesh.shape"))
    settings->mesh.shape = has_y ? SHAPE_BOX : SHAPE_INTERVAL;
  const Numbers cells = settings->mesh.cells;
  if (settings->mesh.shape == SHAPE_INTERVAL) {
    if (has_y) return conflict(settings, "mesh.y", "an interval has no y; use shape = box", error);
    if (cells.count > 1)
      return conflict(settings, "mesh.cells", "an interval takes one number; for a box, give y too",
                      error);
    return !settings->mesh.periodic[1] ||
           conflict(settings, "mesh.periodic", "an interval has no y; use periodic = x", error);
  }
  if (!has_y) return conflict(settings, "mesh.shape", "a box needs mesh.y, as in y = 0, 1", error);
  const double total = cells.value[0] * cells.value[cells.count - 1];
  return total <= MAX_MESH_CELLS ||
         refuse(error, "%s: mesh.cells: %.0f cells in all are out of range; the limit is %d",
                case_place(settings, "mesh.cells"), total, MAX_MESH_CELLS);
}

static bool check_adapt(const Case *settings, Error *error) {
  const Marking rule = settings->adapt.model;
  if (settings->adapt.every == 0 && (rule == MARK_BULK || rule == MARK_MAXIMUM))
    return conflict(settings, "adapt.every",
                    "0 leaves no estimate to mark by; use 1 or more, or set adapt.model to full, "
                    "simple or fixed",
                    error);
  if (rule != MARK_MAXIMUM) return true;
  if (settings->adapt.tol > 1)
    return conflict(settings, "adapt.tol",
                    "with model = maximum it is a share of the largest indicator, so at most 1",
                    error);
  const bool tol_given = entries_find(&settings->text->entries, "adapt.tol");
  return settings->adapt.tol >= settings->adapt.tol_coarsen ||
         refuse(error,
                "%s: adapt.tol (%g) is below adapt.tol_coarsen (%g); with model = maximum "
                "it must be at least that",
                case_place(settings, tol_given ? "adapt.tol" : "adapt.tol_coarsen"),
                settings->adapt.tol, settings->adapt.tol_coarsen);
}

Case *case_parse(const char *bytes, size_t size, const char *origin, Overrides overrides,
                 Error *error) {
  CaseText *text = POOL_NEW(CaseText, error);
  if (!text) return NULL;
  Case *settings = &text->settings;
  settings->text = text;
  text->entries.pool = &text->pool;
  text->origin = pool_copy_text(&text->pool, origin);
  if (pool_check(&text->pool, error) && gather_entries(text, bytes, size, overrides, error) &&
      fill_record(text, text->entries.first, false, settings, error) &&
      fill_boundaries(text, error) && settle_mesh(settings, error) && check_adapt(settings, error))
    return settings;
  case_destroy(settings);
  return NULL;
}

void case_destroy(Case *settings) {
  if (!settings) return;
  for (const Key *key = KEYS; key < KEYS + KEY_COUNT; key++) {
    if (key->section != SECTION_BOUNDARY)
      value_release(key, settings);
    else
      for (int k = 0; k < settings->boundary_count; k++) value_release(key, &settings->boundary[k]);
  }
  pool_release(&settings->text->pool);
}

const char *case_text(const Case *settings) { return settings->text->standard; }

const char *case_first_difference(const Case *a, const Case *b, const char *prefix) {
  return entries_first_difference(&a->text->entries, &b->text->entries, prefix);
}

const char *case_place(const Case *settings, const char *name) {
  const Entry *entry = entries_find(&settings->text->entries, name);
  return entry ? entry->place : settings->text->origin;
}
