/* What lets a user tell that an aerofoil's file was read as it was meant. */
#pragma once

#include "base/pool.h"
#include "case/case.h"

/* One line from the pool, with the thickness and the camber. */
const char *aerofoil_summary(const Case *settings, Pool *pool, Error *error);
