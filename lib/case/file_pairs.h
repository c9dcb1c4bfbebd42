/* Among the pairs of mesh.periodic, one without names stands for those that the mesh file lists.
 * It is the default for such a file. */
#pragma once

#include "case/case.h"

static const NamePair PAIRS_OF_FILE = {{"", ""}};

static inline bool means_pairs_of_file(NamePair pair) { return !*pair.name[0]; }
