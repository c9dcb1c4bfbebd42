/* The keys that were given, as text and with their places, before any value is read. */
#pragma once

#include "case/key_table.h"

enum { MAX_CONSTANTS = 500, MAX_BOUNDARY_SECTIONS = 1000 };

/* The place of a key that was set on the command line. */
extern const char OVERRIDE_PLACE[];

/* What stands between the brackets of a section. */
typedef struct {
  Section section;
  const char *boundary; /* the NAME of [boundary.NAME], or NULL */
  const char *title;    /* all of it, in standard form */
} Heading;

/* A key with its value. A boundary section counts even when it is empty, so it has an entry of its
 * own, with no key and an empty value. */
typedef struct Entry {
  Heading heading;
  const Key *key;
  const char *name;  /* "title.key", or the title alone */
  const char *value; /* as spelling_standard gives it */
  const char *place; /* "FILE:LINE" or "--set" */
  struct Entry *next;
} Entry;

/* A list in the order of the table of keys, with constants and boundaries by name. */
typedef struct Entries {
  Entry *first;
  Entry *overridden; /* the keys that --set has given or taken away */
  int boundary_count;
  int constant_count;
  const KeyTable *keys;
  bool folds_names; /* the names of boundaries are put in lower case, as all else is */
  Pool *pool;       /* borrowed; the texts that the functions below are given must lie in it */
} Entries;

/* Reads "section" or "boundary.NAME", which it changes in place. */
bool heading_parse(Heading *heading, char *text, const Entries *entries, Error *error);

/* The ']' that ends a heading, given from after its '['; or NULL. A name may hold pairs of them. */
char *heading_end(char *text);

/* The key of this name, which is in lower case. In [constants] that is a new one. */
const Key *entries_key(Entries *entries, Section section, const char *name, Error *error);

/* Notes that a section was given. */
bool entries_open(Entries *entries, Heading heading, const char *place, Error *error);

/* Adds a key of a file, and refuses one that is there already. Changes `value` in place. */
bool entries_add(Entries *entries, Heading heading, const Key *key, char *value, const char *place,
                 Error *error);

/* Carries out "section.key=value", and drops the keys that it excludes. */
bool entries_override(Entries *entries, const char *assignment, Error *error);

/* Refuses two keys that exclude each other. */
bool entries_check_exclusive(const Entries *entries, Error *error);

const Entry *entries_find(const Entries *entries, const char *name);

/* The entries as a case file, from the pool. */
const char *entries_text(const Entries *entries, Error *error);

/* Constants count only where they are used, which is not looked at here. */
const char *entries_first_difference(const Entries *a, const Entries *b, const char *prefix);
