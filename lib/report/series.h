/* States as a series in time for ParaView: NAME.pvd, which lists NAME-0000.vtu onwards beside it.
 */
#pragma once

#include "base/command.h"

/* Whether a path, which may be NULL, ends in .pvd. */
bool series_is_named(const char *path);

/* Takes the state files in any order. It reads all of them before it writes anything. It then
 * removes an earlier .pvd of that name, and writes the new one last. */
bool series_write(Words states, const char *path, Error *error);
