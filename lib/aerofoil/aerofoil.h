/* The section of mesh.naca or mesh.file. */
#pragma once

#include "aerofoil/profile.h"
#include "case/case.h"

typedef struct {
  Profile profile;
  const char *origin; /* for messages */
  Layout layout;
} Aerofoil;

/* If it succeeds, the caller releases the profile. */
bool aerofoil_create(const Case *settings, Aerofoil *aerofoil, Pool *pool, Error *error);
