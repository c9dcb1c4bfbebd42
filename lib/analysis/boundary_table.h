/* The values along one boundary, at its faces' Gauss points: what tables list and figures show. */
#pragma once

#include "analysis/coefficients.h"

/* The columns are the coordinates, below 3D the distance, and the normal; the equations' own; the
 * time, if it is wanted; and the coefficients, if the case has a free stream. */
enum { MAX_TABLE_COLUMNS = 2 * MAX_DIM + MAX_BOUNDARY_COLUMNS + 1 + POINT_COEFFICIENTS };

typedef struct {
  int face;
  bool is_first; /* of a piece of the boundary */
  double value[MAX_TABLE_COLUMNS];
} BoundaryRow;

typedef struct {
  int columns, place_columns; /* all, and those before the equations' own */
  const char *name[MAX_TABLE_COLUMNS];
  size_t rows;
  /* In the order of the perimeter; in 3D of the cells, and of each face's points. */
  BoundaryRow *row;
  Pool pool;
} BoundaryTable;

/* Of a solution that lies on one rank; it is not changed, and not needed afterwards. */
BoundaryTable *boundary_table_create(State *state, const char *boundary, bool with_time,
                                     Error *error);
void boundary_table_destroy(BoundaryTable *table);
