/* What lies across each edge of a draft of anticlockwise quadrilaterals. Edge 4e + k of element e
 * runs from its corner k to the next. */
#pragma once

#include "meshgen/draft.h"

typedef struct {
  Draft *draft;
  int count;
  int *partner;   /* the same edge in the neighbour, or NONE for an outer edge */
  int *boundary;  /* of an outer edge; the draft's boundary_count if no segment names it */
  int *link_side; /* of an outer edge, or 0; NULL if the draft has no links */
} Edges;

/* The arrays come from the draft's pool. Opens the mesh along thin walls. Refuses cells that
 * overlap at an edge, and an edge with two names that are both in use. */
bool edges_find(Edges *edges, Draft *draft, Error *error);

/* The name of a boundary, or UNNAMED_BOUNDARY for the draft's boundary_count. */
const char *edges_boundary_name(const Edges *edges, int boundary);

/* Whether the case names a boundary, which may be the unnamed one. */
bool edges_is_used(const Edges *edges, int boundary);

/* The point at which an edge starts (0) or ends (1). */
static inline int edge_end(const Edges *edges, int edge, int end) {
  return edges->draft->element[edge / QUADRILATERAL].node[(edge + end) % QUADRILATERAL];
}

/* Half way between its ends. */
Point edge_middle(const Edges *edges, int edge);
