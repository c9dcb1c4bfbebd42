/* A variable of a state file: its name and shape there, and where its numbers lie in memory. */
#pragma once

#include "space/space.h"

/* The file's dimensions. */
typedef enum {
  AXIS_NONE,
  AXIS_CELL,
  AXIS_VERTEX,
  AXIS_FACE,
  AXIS_CORNER,
  AXIS_ROLE, /* MINUS, PLUS */
  AXIS_NODE,
  AXIS_POINT,
  AXIS_ROOT_CELL,
  AXIS_ROOT_VERTEX,
  AXIS_ROOT_FACE,
  AXIS_DIRECTION,
  AXIS_MIDDLE, /* as middle_point has them */
  AXIS_COUNT
} Axis;

/* The values that a variable may have. */
typedef enum {
  RANGE_FINITE,
  RANGE_NOT_NEGATIVE,
  RANGE_WHOLE,
  RANGE_SHARE,
  /* The rest are integers in the file. */
  RANGE_FLAG,
  RANGE_INDEX,        /* or NONE */
  RANGE_GLOBAL_INDEX, /* likewise, but never stored in an int */
  RANGE_LEVEL,
  RANGE_PART,
  RANGE_ORIENTATION,
  RANGE_CHANGE /* of level */
} ValueRange;

typedef enum {
  /* Entry (row, column) is element `column` of the array at data + row * stride bytes. */
  STORED_DOUBLES,
  STORED_INTS,

  STORED_POINTS,  /* of which it is coordinate `first` */
  STORED_CORNERS, /* ints, which the file has anticlockwise, first at the back */
  /* It is entry first + column of a cell or a face, in an array with `stride` Vecs per batch. */
  STORED_BY_CELL,
  STORED_BY_FACE,
  /* The rest is only written, for other programs to show. */
  SHOWN_MEAN,   /* of the nodal values that STORED_BY_CELL would name */
  SHOWN_CENTRE, /* coordinate `first` of a cell's centre */
  SHOWN_NODE,   /* and of a node in the reference cell */
  SHOWN_ZERO
} Storage;

/* How a variable appears in the file, and where it lies in memory. */
typedef struct {
  Axis rows, columns;
  ValueRange range;
  Storage storage;
  void *data;
  int stride, first;
  /* By cell batch, the lanes that have values; the rest are written as 0. NULL if all have. */
  const LaneSet *lanes;
  /* The axis whose rows its values name, if that may be longer than an int counts. */
  Axis points_to;
  const GlobalIndex *number; /* in the file, of each index that is stored; NULL if they are alike */
} Layout;

typedef struct {
  char name[48], meaning[128];
  Layout layout;
  const char *stand_in; /* the variable to read where the file lacks this one, or NULL */
  bool omitted;         /* it equals its stand-in, and is not written */
  bool optional;        /* an earlier release did not write it; it is 0 where the file lacks it */
} Variable;

/* A row of the file, and the cell, face or vertex of the piece that it holds. */
typedef struct {
  GlobalIndex row;
  int own;
} Place;

typedef struct {
  GlobalIndex length; /* of the file's axis; 0 if that is not shared */
  int count;
  Place *place; /* by rising row */
} SharedAxis;

/* A piece's part in the file; see share.h. */
typedef struct {
  SharedAxis axis[AXIS_COUNT];
  Pool pool;
} Share;

/* What the variables lie on. The space is NULL for the mesh's own, and the share for a whole mesh.
 */
typedef struct {
  const Mesh *mesh;
  const Space *space;
  const Share *share;
} Support;

const char *axis_name(Axis axis);
GlobalIndex axis_length(Support support, Axis axis); /* 1 for AXIS_NONE */

static inline int layout_columns(Support support, const Layout *layout) {
  return (int)axis_length(support, layout->columns);
}

static inline int layout_rank(const Layout *layout) {
  return (layout->rows != AXIS_NONE) + (layout->columns != AXIS_NONE);
}

static inline bool layout_is_stored(const Layout *layout) { return layout->storage < SHOWN_MEAN; }

static inline bool layout_is_integer(const Layout *layout) { return layout->range >= RANGE_FLAG; }

/* NULL for a value within the range, and otherwise what the range demands. */
const char *range_demand(ValueRange range, double value);

/* Numbers pass between memory and the file in slabs of whole rows. */
enum { SLAB_SIZE = 1 << 13 };

typedef struct {
  size_t start[2], count[2]; /* by rows and columns */
  double value[SLAB_SIZE];
} Slab;

/* Moves on to the next rows, and is false after the last. Start with start[0] and count[0] at 0. */
bool slab_advance(Slab *slab, Support support, const Layout *layout);

/* All columns of some rows, and of one. */
void rows_load(Support support, const Layout *layout, int first, int count, double *values);
void row_store(Support support, const Layout *layout, int row, const double *values);

void slab_load(Slab *slab, Support support, const Layout *layout);
void slab_store(const Slab *slab, Support support, const Layout *layout);

/* Whether a variable outgrows its ints, or NetCDF's 64-bit offset format. A state keeps both for as
 * long as it can, since SciPy reads neither 64-bit integers nor CDF-5. */
bool needs_64_bit_indices(Support support, const Layout *layout);
bool needs_cdf5(Support support, const Layout *layout);
