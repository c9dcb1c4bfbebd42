/* The columns of a state at a point or in a cell: what tables list and figures can show. */
#pragma once

#include "simulation/simulation.h"

enum { MAX_COLUMNS = 40 + 2 * MAX_QUANTITIES };

typedef enum {
  COLUMN_POSITION,       /* by direction */
  COLUMN_QUANTITY,       /* by quantity */
  COLUMN_MODEL,          /* by process */
  COLUMN_LEVEL,          /* of refinement */
  COLUMN_RECONSTRUCTION, /* by quantity */
  COLUMN_RATE,           /* by Rate */
  COLUMN_MEAN,           /* over time, by quantity */
  COLUMN_RMS,            /* of the fluctuation about that mean, by quantity */
  COLUMN_MAGNITUDE       /* of a difference: the Euclidean norm over the conserved fields */
} ColumnKind;

typedef struct {
  const char *name; /* static text */
  ColumnKind kind;
  int index;
} Column;

static inline bool column_is_average(Column column) {
  return column.kind == COLUMN_MEAN || column.kind == COLUMN_RMS;
}

typedef struct {
  int count;
  Column column[MAX_COLUMNS];
} Columns;

/* The index of the column of that name, or NONE. */
int columns_find(const Columns *columns, const char *name);

/* Those of a solution or a difference, beginning with the coordinates. The second adds what later
 * phases have brought. Both end with the averages over time, if the case asks for them. */
Columns columns_of_solution(const Simulation *simulation);
Columns columns_of(const Simulation *simulation);

/* Those, and the magnitude of a difference that has all conserved fields. */
Columns columns_of_figure(const Simulation *simulation);

/* Only the first field and the derived quantities. */
Columns columns_of_probe(const Simulation *simulation);

/* These fill in a value for each of any list of the state's columns. The second gives the cell's
 * centre, the means of the conserved fields, and the quantities that follow from those means. */
void columns_at(const Simulation *simulation, const Columns *columns, Location location,
                double *value);
void columns_of_cell(const Simulation *simulation, const Columns *columns, int cell, double *value);
