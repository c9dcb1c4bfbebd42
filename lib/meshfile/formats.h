/* The formats of mesh files, which their contents tell apart. */
#pragma once

#include "base/file.h"
#include "meshfile/groups.h"

/* Each fills the draft, with the numbers of groups for boundaries. What the caller needs only for
 * groups_label comes from `scratch`. The message names the file. */
bool gmsh_read(const char *path, FileBytes file, Draft *draft, GroupNames *names, Pool *scratch,
               Error *error);
bool su2_read(const char *path, char *text, Draft *draft, GroupNames *names, Pool *scratch,
              Error *error);

/* What the formats start with. */
#define GMSH_MARK "$MeshFormat"
#define SU2_MARK "NDIME"
