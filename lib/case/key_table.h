/* All that is known about a key on its own, and the table that holds a row for each. */
#pragma once

#include "case/formula.h"

typedef enum {
  SECTION_CONSTANTS,
  SECTION_MODEL,
  SECTION_MESH,
  SECTION_INITIAL,
  SECTION_SOURCE,
  SECTION_BOUNDARY,
  SECTION_SCHEME,
  SECTION_TIME,
  SECTION_ADAPT,
  SECTION_OUTPUT,
  SECTION_COUNT
} Section;

/* Each with the type of the member that it fills. */
typedef enum {
  KEY_WORD,            /* const char * */
  KEY_TEXT,            /* const char *, which keeps its case and its blanks */
  KEY_CHOICE,          /* an enum, in the order of the choices */
  KEY_PERIODICITY,     /* Periodicity */
  KEY_NUMBER,          /* double */
  KEY_INTEGER,         /* int */
  KEY_WHOLE,           /* double, for a whole number that has no default */
  KEY_VECTOR,          /* Numbers, at most MAX_DIM */
  KEY_COUNTS,          /* Numbers, at most MAX_DIM and whole */
  KEY_INTERVAL,        /* Numbers, two and ascending */
  KEY_SEQUENCE,        /* Numbers, ascending */
  KEY_POINTS,          /* Numbers, with or without parentheses round each point */
  KEY_FORMULA,         /* const Formula *, in x, y and z */
  KEY_FORMULA_IN_TIME, /* const Formula *, in x, y, z and t */
  KEY_FLUX,            /* const Formula *, in the solution */
  KEY_SOURCE,          /* const Formula *, in x, y, z, t and the solution */
} KeyType;

typedef enum { UNBOUNDED, INCLUSIVE, EXCLUSIVE } BoundKind;

typedef struct {
  BoundKind kind;
  double value;
} Bound;

/* Keys of one group say the same thing in different ways, so only one of them may be given. */
typedef struct {
  const char *group; /* or NULL */
  const char
      *given; /* or NULL: another key of the section, without which they may stand together */
} Exclusion;

typedef enum { OWNED_BY_ALL, OWNED_BY_THE_EQUATIONS, OWNED_BY_OTHERS } KeyOwner;

enum { MAX_CHOICES = 8, MAX_KEYS = 256 };

typedef struct {
  Section section;
  const char *name;
  KeyType type;
  size_t offset; /* of its member in Case or BoundaryKeys; 0 for a system's parameter or quantity */
  const char *total_of; /* or NULL: the quantity whose value in a reservoir it gives */
  const char *meaning;
  const char *fallback; /* the default as it would be written, or NULL */
  bool required;
  Bound low, high; /* of each number */
  const char *choices[MAX_CHOICES + 1];
  Exclusion exclusion;
  bool tolerated; /* other equations accept it with a warning, so that one case serves several */
  /* The table sets these. */
  KeyOwner owner;
  int row;
} Key;

/* In the order of the sections. */
typedef struct {
  int count;
  Key key[MAX_KEYS];
  Scope scope; /* of which the case's system fills in the quantities */
} KeyTable;

/* Adds a row at the end of its section. If the table has the name already, only the case's own
 * system replaces it, and in its place. */
void key_table_add(KeyTable *table, Key key, KeyOwner owner);

const char *section_name(Section section);

/* These take names in lower case, and refuse an unknown one with a suggestion. */
bool section_find(const char *name, Section *section, Error *error);
const Key *key_find(const KeyTable *table, Section section, const char *name, Error *error);
