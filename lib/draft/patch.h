/* Sets of outer facets, and the isometry that lays one on another. */
#pragma once

#include "draft/facets.h"
#include "mesh/map.h"

typedef struct {
  double place; /* of its middle, along a slant */
  int facet;
} RimEntry;

/* Some of the outer facets, in the order of their places. */
typedef struct {
  int count;
  RimEntry *entry;
  Extent extent;
} Rim;

/* Points of a facet are the same if they are closer than this. */
double facet_reach(const Facets *facets, int facet);

/* A rim needs room for what is added, and is sorted before any other use. */
void rim_add(Rim *rim, const Facets *facets, int facet);
void rim_sort(Rim *rim);

/* The outer facet of the rim that lies on this one and faces it, or NONE. */
int rim_facing(const Facets *facets, const Rim *rim, int facet);

/* What may take one rim to the other, besides a shift. */
typedef struct {
  const Rotation *given; /* is tried before all else; or NULL */
  bool any_rotation;     /* about a fixed axis; the least is taken */
} Motions;

/* Refuses two rims unless each facet of the first faces one of the second after some isometry. */
bool rims_match(const Facets *facets, const Rim rim[2], Motions motions, Isometry *isometry,
                Error *error);

/* Makes partners of the facets, and moves the points of the second rim to where the isometry puts
 * those of the first. */
bool rims_join(Facets *facets, const Rim rim[2], const Isometry *isometry, Error *error);
