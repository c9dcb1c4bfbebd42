/* State files: NetCDF, as docs/files.md describes. A path of NULL or "-" is standard input or
 * standard output. */
#pragma once

#include "dg/state.h"

/* Reads a state that has at least what `needed` brings, and changes its case by the overrides.
 * Refuses an override of a key that the state's contents already rest on. STAGE_MESH admits any
 * state, and a difference too. The caller owns the state. */
State *state_read(const char *path, Stage needed, Overrides overrides, Error *error);

/* Reads a state file as state_read does, or a case file, for which it makes the mesh. */
State *state_read_or_generate(const char *path, Overrides overrides, Error *error);

/* The file appears whole or not at all. Equal states give equal bytes. */
bool state_write(const State *state, const char *path, Error *error);
