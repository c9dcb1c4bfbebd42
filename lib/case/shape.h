/* The keys of [mesh] taken together: which of them each shape needs, and which it allows. */
#pragma once

#include "case/case.h"
#include "case/entries.h"

/* Whether the mesh, and so the names of its boundaries, will come from a file. */
bool shape_is_imported(const Entries *entries);

/* Chooses the default shape, checks its keys, and makes mesh.file start from the case file's
 * folder. What takes geometry to check is left to mesh_generate. */
bool shape_settle(Case *settings, Error *error);
