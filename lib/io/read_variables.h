/* Reads the variables of an open state file, and refuses any of the wrong shape or with a value out
 * of its range. The caller adds the file's name to a message. */
#pragma once

#include "io/state_format.h"

bool has_variable(int dataset, const char *name);
bool has_axis(int dataset, Axis axis);

/* Of an axis that this process is to hold whole, and of one that ranks share. */
bool read_length(int dataset, Axis axis, int *length, Error *error);
bool read_shared_length(int dataset, Axis axis, GlobalIndex *length, Error *error);

/* Into their places in memory. */
bool read_variables(int dataset, Support support, const Variables *variables, Error *error);

/* The rows that the slab names. */
bool read_slab(int dataset, const char *name, Support support, const Layout *layout, Slab *slab,
               Error *error);
