/* The metric terms of a space's batches. */
#pragma once

#include "space/space.h"

/* Fills in the geometry of every cell batch and face batch, from the space's pool. */
bool geometry_compute(Space *space, Error *error);
