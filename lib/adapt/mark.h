/* Chooses the cells that get the full model in the next step. */
#pragma once

#include "dg/state.h"

/* The stage that a rule needs: the references and `fixed` do without indicators. */
static inline Stage marking_needs(Marking rule) {
  return rule == MARK_BULK || rule == MARK_MAXIMUM ? STAGE_ESTIMATED : STAGE_SOLUTION;
}

typedef struct Marker Marker;

/* Borrows the state. */
Marker *marker_create(State *state, Error *error);
void marker_destroy(Marker *marker);

void mark(Marker *marker);
