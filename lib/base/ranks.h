/* MPI. A program that never calls this does not load it. */
#pragma once

#include "base/error.h"

/* Starts MPI, unless it is running, and has it end with the program. It takes some hundredths of a
 * second, and must be called from the main thread. */
bool ranks_start(Error *error);
