/* The systems of table.h, by name, and the keys that they bring to a case. */
#pragma once

#include "case/read.h"
#include "equations/physics.h"

typedef struct {
  const Equations *equations;
  const struct Kernels *kernels; /* below 3D */
} System;

extern const System *const SYSTEMS[];
extern const int SYSTEM_COUNT;

/* Refuses an unknown name with a suggestion. */
const System *system_named(const char *name, Error *error);

/* The case's system in a dimension. The physics keeps nothing of the case. */
bool physics_create(Physics *physics, const Case *settings, int dim, Pool *pool, Error *error);

/* For case_parse. */
SystemKeys system_keys;
