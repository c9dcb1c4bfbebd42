/* The functions that formulas may call. */
#pragma once

#include "base/vec.h"

typedef struct {
  const char *name;
  /* It has one of these two. */
  double (*unary)(double);
  double (*binary)(double, double);
  /* Its derivatives by the first and by the second argument, as formulas in those: a and b. */
  const char *slope[2];
  Vec (*on_vectors)(Vec a, Vec b); /* optional: the same in all lanes at once */
  bool takes_any_number;           /* of arguments, two at a time */
} Function;

extern const Function FUNCTIONS[];
extern const int FUNCTION_COUNT;

/* NULL for an unknown name. */
const Function *function_named(const char *name);
