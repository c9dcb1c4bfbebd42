/* A plane or solid mesh as a generator or a file gives it: points, cells and named edges or faces,
 * in any order and orientation. mesh_build makes a Mesh of it. A zeroed Draft is plane, empty and
 * ready. */
#pragma once

#include "case/case.h"
#include "draft/element.h"
#include "draft/isometry.h"

/* An edge or, in a solid draft, a face. */
typedef struct {
  int corners;
  int corner[QUADRILATERAL]; /* in order round it */
  int boundary;              /* or NONE */
  int link_side;             /* or 0 */
  int entity;                /* Gmsh's number of its curve or surface */
} Segment;

/* A link is a pair of curves or surfaces that a file declares periodic: an original (0) and its
 * copy (1). */
typedef struct {
  int entity[2];
  bool rotates;
  Rotation rotation; /* as the file gives it */
  bool is_lost;      /* the file does not tell where a side lies */
} Link;

static inline int link_side(int link, int side) { return 1 + 2 * link + side; }

/* How the case names a boundary. Any use makes it prevail on an edge that has two names. Its edges
 * inside the mesh become a thin wall if it is used as a wall, or as a boundary and has no others.
 */
typedef enum { UNUSED, AS_PERIODIC, AS_BOUNDARY, AS_WALL } Use;

typedef struct {
  const char *name;
  Use use;
} Label;

typedef struct {
  bool is_solid;
  int point_count, element_count, segment_count, boundary_count;
  Point *point;
  char *packed;          /* the elements, each without the room for nodes that it cannot have */
  Segment *segment;      /* those that are no side of a cell are ignored */
  const Label *boundary; /* and one more, UNNAMED_BOUNDARY */
  bool imported;         /* from a file, so its surfaces may overlap */
  bool is_cut;           /* its cells are the parts of the file's */
  int link_count;
  Link *link;
  const Periodicity *periodic; /* what the case asks to be joined */
  size_t point_room, element_room, segment_room;
  Admit *admit; /* or NULL */
  const void *context;
  Pool pool; /* for whatever should last as long as the draft */
} Draft;

static inline int draft_dim(const Draft *draft) { return draft->is_solid ? MAX_DIM : 2; }

static inline size_t draft_element_bytes(const Draft *draft) {
  return offsetof(Element, node) +
         (draft->is_solid ? MAX_SOLID_NODES : MAX_PLANE_NODES) * sizeof(int);
}

/* An element's nodes, where they lie. */
static inline int *draft_nodes(const Draft *draft, int e) {
  return (int *)(draft->packed + e * draft_element_bytes(draft) + offsetof(Element, node));
}

Element draft_element(const Draft *draft, int e);
void draft_set_element(Draft *draft, int e, Element element);

/* Empties a draft, which then takes solids. */
void draft_make_solid(Draft *draft);

/* Doubles, so that no request can overflow. */
typedef struct {
  double points, elements, segments;
} DraftSize;

/* Makes room for so many more, or refuses a mesh that would pass the limit on cells or is not
 * admitted. The functions that add take that room for granted. */
bool draft_reserve(Draft *draft, DraftSize more, Error *error);
void draft_release(Draft *draft);

/* Returns its index. */
int draft_add_point(Draft *draft, Point at);
void draft_add_element(Draft *draft, Element element);
void draft_add_quadrilateral(Draft *draft, int a, int b, int c, int d);
void draft_add_segment(Draft *draft, int from, int to, int boundary);
void draft_add_face(Draft *draft, const int *corner, int corners, int boundary);

/* Shifts the middles of the last quadrilateral's first and third edges. It adds four points. */
void draft_bend_last(Draft *draft, Point first, Point third);

/* The boundary of the outer edges that no segment names. */
#define UNNAMED_BOUNDARY "unnamed"
