/* A piece's part in a state file, which is that of the whole mesh. Each rank reads and writes its
 * own rows. */
#pragma once

#include "io/variable.h"

/* These fill in an axis: with so many rows in turn, of a piece's cells or otherwise; and with an
 * unrefined piece's faces, all of them or only those whose minus cells it has. */
bool share_rows(Share *share, Axis axis, GlobalIndex length, GlobalIndex first, int count,
                Error *error);
bool share_cells(Share *share, const Mesh *mesh, Error *error);
bool share_root_faces(Share *share, const Mesh *mesh, bool only_given, Error *error);

/* As slab_advance, for the next slab that has rows of this rank; and as slab_store, for those.
 * `next` is the first of its places that is still to come, and starts at 0. */
bool slab_advance_to_own(Slab *slab, Support support, const Layout *layout, int next);
void slab_store_own(const Slab *slab, Support support, const Layout *layout, int *next);

/* Whether a variable's rows lie on several ranks. */
static inline bool layout_is_shared(Support support, const Layout *layout) {
  return support.share && support.share->axis[layout->rows].length > 0;
}
