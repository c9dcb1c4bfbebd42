/* What lies across each facet of a draft: an edge of an anticlockwise quadrilateral, or a face of a
 * right-handed hexahedron. Facet 4e + k of a plane element e runs from its corner k to the next.
 * Facet 6e + k of a solid one is its side k, with the corners anticlockwise from outside. */
#pragma once

#include "draft/draft.h"

typedef struct {
  Draft *draft;
  int count;
  int each, corners; /* the facets of an element, and the corners of a facet */
  int *partner;      /* the same facet in the neighbour, or NONE for an outer facet */
  /* The partner's corner at the facet's first; NULL in a plane, where it is 1. */
  unsigned char *turn;
  int *boundary; /* of an outer facet; the draft's boundary_count if no segment names it */
  int *under;    /* by segment: its facet, or NONE */
} Facets;

/* The arrays come from the draft's pool. Opens the mesh along thin walls. Refuses cells that
 * overlap at a facet, and a facet with two names that are both in use. */
bool facets_find(Facets *facets, Draft *draft, Error *error);

/* Makes partners of two facets. */
void facets_join(Facets *facets, int facet, int other, int turn);

/* The turns that are possible start with this, and end before the number of corners. */
static inline int facets_first_turn(const Facets *facets) { return facets->turn ? 0 : 1; }

/* The partner's corner at corner k. */
static inline int facing_corner(const Facets *facets, int turn, int k) {
  return (turn + facets->corners - k) % facets->corners;
}

/* From the cell's side to that of its partner. */
Orientation facet_orientation(const Facets *facets, int facet);

/* Of an outer facet. */
static inline const Label *facet_label(const Facets *facets, int facet) {
  return &facets->draft->boundary[facets->boundary[facet]];
}

static inline Element facet_element(const Facets *facets, int facet) {
  return draft_element(facets->draft, facet / facets->each);
}

/* The side of its cell that a facet becomes. */
static inline int facet_side(const Facets *facets, int facet) {
  static const int SIDE_OF_EDGE[QUADRILATERAL] = {2, 1, 3, 0};
  return facets->draft->is_solid ? facet % MAX_SIDES : SIDE_OF_EDGE[facet % QUADRILATERAL];
}

/* The index of the point at a corner, and its place. */
int facet_corner(const Facets *facets, int facet, int k);

static inline Point facet_point(const Facets *facets, int facet, int k) {
  return facets->draft->point[facet_corner(facets, facet, k)];
}

/* The mean of its corners. */
Point facet_middle(const Facets *facets, int facet);

/* For messages: its middle, and what it is called. */
PointText facet_place(const Facets *facets, int facet);

static inline const char *facets_noun(const Facets *facets) {
  return facets->draft->is_solid ? "face" : "edge";
}
