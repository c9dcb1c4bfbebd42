/* A plane mesh as a generator or a file gives it: points, cells and named edges, in any order and
 * orientation. mesh_build makes a Mesh of it. A zeroed Draft is empty and ready. */
#pragma once

#include "meshgen/generate.h"

enum { TRIANGLE = 3, QUADRILATERAL = 4, MAX_ELEMENT_NODES = 9 };

/* The nodes are indices of points: the corners, in order round the cell; then, if it is quadratic,
 * the middle of the edge that starts at each corner; then perhaps a quadrilateral's centre. */
typedef struct {
  int corners, nodes;
  int node[MAX_ELEMENT_NODES];
  long number; /* in its file, for messages; 0 if it comes from none */
} Element;

typedef struct {
  int end[2];
  int boundary; /* or NONE */
} Segment;

typedef struct {
  const char *name;
  bool in_use; /* the case names it, so it prevails on an edge that has two names */
} Label;

typedef struct {
  int point_count, element_count, segment_count, boundary_count;
  Point *point;
  Element *element;
  Segment *segment; /* those that are no outer edge are ignored */
  const Label *boundary;
  size_t point_room, element_room, segment_room;
  Admit *admit; /* or NULL */
  const void *context;
  Pool pool; /* for whatever should last as long as the draft */
} Draft;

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

/* Shifts the middles of the last quadrilateral's first and third edges. It adds four points. */
void draft_bend_last(Draft *draft, Point first, Point third);

/* The boundary of the outer edges that no segment names. */
#define UNNAMED_BOUNDARY "unnamed"

/* The boundaries of a generated mesh. The first four are numbered as the sides of a cell are. */
enum { LEFT, RIGHT, BOTTOM, TOP, BODY, GENERATED_BOUNDARIES };
extern const Label GENERATED_LABELS[GENERATED_BOUNDARIES];
