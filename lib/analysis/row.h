/* A row of numbers, each with the name and the meaning of its column. */
#pragma once

#include "base/pool.h"

typedef struct {
  int count;
  const char **name, **meaning;
  double *value;
} Row;

/* An empty row, with room for so many columns. */
bool row_create(Row *row, int most, Pool *pool, Error *error);

/* These borrow the texts. */
void row_add(Row *row, const char *name, const char *meaning, double value);
void row_append(Row *row, const Row *more);

/* The index of a column, or NONE: in a row, and in any list of names. */
int row_column(const Row *row, const char *name);
int column_index(const char *column, int count, const char *const *name);
