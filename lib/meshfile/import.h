/* A mesh from a file, in any of the formats. */
#pragma once

#include "case/case.h"
#include "draft/draft.h"

/* Fills an empty draft from mesh.file, with quadrilaterals or hexahedra alone. */
bool imported_draft(const Case *settings, Draft *draft, Error *error);
