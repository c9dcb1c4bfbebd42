/* Slabs of a state that lies on several ranks, whose file is that of the whole. Each rank reads its
 * own rows. The leading rank writes all, and never holds more of the others' than a slab. */
#pragma once

#include "io/variable.h"

/* Whether a variable's rows lie on several ranks. */
bool layout_is_shared(Support support, const Layout *layout);

/* As slab_advance, for the next slab that has rows of this rank; and as slab_store, for those.
 * `next` is the first of its rows that is still to come, and starts at 0. */
bool slab_advance_to_own(Slab *slab, Support support, const Layout *layout, int next);
void slab_store_own(const Slab *slab, Support support, const Layout *layout, int *next);

/* As slab_load, on the leading rank. Collective. */
void slab_collect(Slab *slab, Support support, const Layout *layout, int *next);
