/* The systems of table.h, by name, and the keys that they bring to a case. */
#pragma once

#include "case/read.h"
#include "equations/equations.h"

typedef struct {
  const Equations *equations;
  const struct Kernels *kernels; /* below 3D */
} System;

extern const System *const SYSTEMS[];
extern const int SYSTEM_COUNT;

/* Refuses an unknown name with a suggestion. */
const System *system_named(const char *name, Error *error);

/* Refuses a dimension that the system or this build lacks. */
const struct Kernels *system_kernels(const System *system, int dim, Error *error);

/* For case_parse. */
SystemKeys system_keys;
