#include "case/audit.h"

#include <string.h>

#include "case/constants.h"

static bool starts_with_any(const char *name, const char *beginnings) {
  for (const char *word = beginnings; *word; word += strspn(word, " ")) {
    const size_t length = strcspn(word, " ");
    if (strncmp(name, word, length) == 0) return true;
    word += length;
  }
  return false;
}

static bool is_passed_over(const Entries *entries, const Entry *entry, const char *causes) {
  if (strcmp(entry->place, OVERRIDE_PLACE) == 0) return false;
  for (const Entry *changed = entries->overridden; changed; changed = changed->next)
    if (starts_with_any(changed->name, causes)) return true;
  return strstr(entry->place, STORED_CASE ":") == entry->place;
}

bool case_sets(const Case *settings, const char *name) {
  return strcmp(case_place(settings, name), OVERRIDE_PLACE) == 0;
}

void audit_key(const Audit *audit, const char *name, const char *causes, const char *reason) {
  const Entries *entries = audit->settings->entries;
  const Entry *entry = entries_find(entries, name);
  if (!entry || is_passed_over(entries, entry, causes)) return;
  char message[ERROR_LENGTH];
  snprintf(message, sizeof message, "%s: %s has no effect: %s", entry->place, name, reason);
  audit->warn(audit->context, message);
}

void audit_keys(const Audit *audit, const char *names, const char *causes, const char *reason) {
  for (const char *word = names; *word; word += strspn(word, " ")) {
    const int length = (int)strcspn(word, " ");
    char name[64];
    snprintf(name, sizeof name, "%.*s", length, word);
    audit_key(audit, name, causes, reason);
    word += length;
  }
}

void audit_section(const Audit *audit, const char *title, const char *causes, const char *reason) {
  for (const Entry *entry = audit->settings->entries->first; entry; entry = entry->next)
    if (entry->key && strcmp(entry->heading.title, title) == 0)
      audit_key(audit, entry->name, causes, reason);
}

void audit_entries(const Audit *audit) {
  const Entries *entries = audit->settings->entries;
  for (const Entry *entry = entries->first; entry; entry = entry->next) {
    if (!entry->key) continue;
    if (entry->key->owner == OWNED_BY_OTHERS)
      audit_key(audit, entry->name, "model.equations", "it belongs to other equations");
    if (entry->heading.section == SECTION_CONSTANTS && !constant_is_used(entries, entry->key->name))
      audit_key(audit, entry->name, "model mesh initial source boundary time",
                "no number or formula of the case uses it");
  }
}
