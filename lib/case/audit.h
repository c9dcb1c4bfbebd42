/* Warnings about keys that a case gives, and that have no effect. */
#pragma once

#include "case/case.h"

/* Names the case that a state holds, in place of a file. */
#define STORED_CASE "its case"

typedef struct {
  const Case *settings;
  void (*warn)(const void *context, const char *message); /* one line, with the place */
  const void *context;
} Audit;

/* Warns that "section.key" has no effect, if it is given. `causes` are the beginnings of the keys
 * that make it so, between blanks. It passes over two kinds of key that --set did not give: those
 * of a state, which were judged in their case file; and those whose cause --set has changed, as
 * that is how one case serves several runs. */
void audit_key(const Audit *audit, const char *name, const char *causes, const char *reason);

/* The same for several names between blanks. */
void audit_keys(const Audit *audit, const char *names, const char *causes, const char *reason);

/* And for all the keys of a section. */
void audit_section(const Audit *audit, const char *title, const char *causes, const char *reason);

/* Whether --set gave the key. */
bool case_sets(const Case *settings, const char *name);

/* The keys of other equations, and the constants that nothing uses. */
void audit_entries(const Audit *audit);
