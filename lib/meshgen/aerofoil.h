/* The section of mesh.naca or mesh.file. */
#pragma once

#include "case/case.h"
#include "meshgen/profile.h"

typedef struct {
  Profile profile;
  const char *origin; /* for messages */
  Layout layout;
} Aerofoil;

/* If it succeeds, the caller releases the profile. */
bool aerofoil_create(const Case *settings, Aerofoil *aerofoil, Pool *pool, Error *error);
