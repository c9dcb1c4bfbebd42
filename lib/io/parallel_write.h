/* All ranks write their own rows into one file, with PnetCDF; or in turn, where the file system has
 * no locks. */
#pragma once

#include "io/share.h"

typedef struct {
  const char *name;
  Support support; /* with a share of its rows */
  const Layout *layout;
} SharedVariable;

/* The file has its header and its full length, and no process has it open in NetCDF. Collective;
 * all ranks agree on an error, to which the caller adds the output's name.
 *
 * The symbol is weak, so that the tools which never have ranks do not load PnetCDF. The Makefile
 * links it into the others. */
__attribute__((weak)) bool write_in_parallel(Ranks *ranks, const char *path,
                                             const SharedVariable *variables, int count,
                                             Error *error);
