/* The plane that a figure shows: a cut through a 3D mesh, normal to an axis, or all of a 2D one. */
#pragma once

#include "analysis/locate.h"
#include "state/state.h"

typedef struct {
  int normal;    /* the axis */
  double place;  /* along it */
  double gap;    /* what lies this near the plane is in it; 0 below 3D */
  char name[32]; /* such as "z = 0.5"; empty below 3D */
} Slice;

/* From a text such as "z=0.5", or with NULL the plane of x and y through the middle of the box
 * `whole` round the mesh. Refuses a text below 3D, and a plane outside that box. */
bool slice_choose(Slice *slice, const char *text, const State *state, Extent whole, Error *error);

/* The axis that is coordinate k of the slice, and a point in those coordinates. */
static inline int slice_axis(const Slice *slice, int k) {
  return side_direction(2 * slice->normal, k);
}

static inline Point slice_project(const Slice *slice, Point at) {
  return point_on_side(2 * slice->normal, at);
}

static inline bool slice_meets(const Slice *slice, Extent box) {
  return slice->place >= box.low.x[slice->normal] - slice->gap &&
         slice->place <= box.high.x[slice->normal] + slice->gap;
}

/* A plane that lies on faces shows the cells above it, and those below where the mesh ends. */

/* Finds a point that is given in the slice's coordinates. It first tries the cell that `location`
 * names, if any. */
bool slice_locate(const Slice *slice, const Mesh *mesh, const Locator *locator, Point in_plane,
                  Location *location);

enum { MOST_CUT_STEPS = 24 };

/* Straight pieces, with their ends in the coordinates of a side. */
typedef struct {
  int count;
  Point end[2 * MOST_CUT_STEPS * MOST_CUT_STEPS][2];
} Cut;

/* Where the plane crosses a side of a hexahedron, traced on a lattice with so many steps each way.
 */
void slice_cut(const Slice *slice, const Mesh *mesh, int cell, int side, int steps, Cut *cut);

/* False on a boundary and on either side of a periodic face, where a figure of the mesh ends. */
bool side_is_inner(const Mesh *mesh, int cell, int side);
