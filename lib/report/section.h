/* A section of a boundary in 3D: its table, along the curves in which a slice cuts it. */
#pragma once

#include "analysis/boundary_table.h"
#include "report/slice.h"

/* Replaces the rows by the ends of short pieces of those curves, in pairs. It interpolates between
 * each face's Gauss points. No rows are left if the slice does not cross the boundary. */
bool section_replace_rows(BoundaryTable *table, const State *state, const Slice *slice,
                          Error *error);
