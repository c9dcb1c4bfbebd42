/* The names that formulas may use. They replace muparser's own, of which one is random and
 * another, its pi, has only 13 digits. */
#pragma once

typedef enum { VARIABLE_X, VARIABLE_Y, VARIABLE_T, VARIABLE_COUNT } Variable;

typedef enum { TERM_VARIABLE, TERM_CONSTANT, TERM_UNARY, TERM_BINARY, TERM_VARIADIC } TermKind;

typedef struct {
  const char *name;
  TermKind kind;
  union {
    Variable variable;
    double constant;
    double (*unary)(double);
    double (*binary)(double, double);
    double (*variadic)(const double *, int);
  };
} Term;

extern const Term TERMS[];
extern const int TERM_COUNT;

/* NULL for an unknown name. */
const Term *term_named(const char *name);
const char *term_nearest(const char *name);
