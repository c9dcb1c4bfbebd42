/* The groups of edges or faces in a mesh file, and the boundaries that they become. */
#pragma once

#include "draft/draft.h"
#include "draft/lookup.h"

enum { MAX_GROUPS = 10000 };

typedef struct {
  Lookup index; /* by the number of the group; it has no slots if the file names none */
  const char **name;
  const char *why_none; /* if the file's format may have lost its groups: how, and the remedy */
} GroupNames;

/* A reader gives each segment the number of its group. This turns those into boundaries, in the
 * order of the numbers, and notes what the case asks of each. */
bool groups_label(const Case *settings, const GroupNames *names, Draft *draft, Error *error);
