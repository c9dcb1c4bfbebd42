/* Boundary patches, which are sets of outer facets, and the isometry that lays one on another. */
#pragma once

#include "draft/facets.h"
#include "mesh/map.h"

typedef struct {
  double place; /* the key: of its middle, along a slant */
  int facet;
} PatchEntry;

/* Some of the outer facets, in the order of their places. */
typedef struct {
  int count;
  PatchEntry *entry;
  Extent extent;
} Patch;

/* The outer facets of one boundary; or, if that is NONE, those on the line or plane
 * x[direction] = level. */
typedef struct {
  int boundary, direction;
  double level;
} Choice;

/* From the draft's pool, and sorted. */
bool patch_gather(const Facets *facets, Choice choice, Patch *patch, Error *error);

/* A patch needs room for what is added, and is sorted before any other use. */
void patch_add(Patch *patch, const Facets *facets, int facet);
void patch_sort(Patch *patch);

/* The outer facet of the patch that lies on this one and faces it, or NONE. */
int patch_facing(const Facets *facets, const Patch *patch, int facet);

/* What may take one patch to the other, besides a shift. */
typedef struct {
  const Rotation *given; /* is tried before all else; or NULL */
  bool any_rotation;     /* about a fixed axis; the least is taken */
} Motions;

/* Refuses two patches unless each facet of the first faces one of the second after some isometry.
 */
bool patches_match(const Facets *facets, const Patch patch[2], Motions motions, Isometry *isometry,
                   Error *error);

/* Makes partners of the facets, and moves the points of the second patch to where the isometry puts
 * those of the first. */
bool patches_join(Facets *facets, const Patch patch[2], const Isometry *isometry, Error *error);
