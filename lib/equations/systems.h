/* The systems of table.h, by name, and the keys that they bring to a case. */
#pragma once

#include "equations/equations.h"

typedef struct {
  const Equations *equations;
  const struct Kernels *kernels;
} System;

extern const System *const SYSTEMS[];
extern const int SYSTEM_COUNT;

/* Refuses an unknown name with a suggestion. */
const System *system_named(const char *name, Error *error);

/* For case_parse. */
SystemKeys system_keys;
