#include "analysis/row.h"

#include <string.h>

#include "mesh/mesh.h"

bool row_create(Row *row, int most, Pool *pool, Error *error) {
  *row = (Row){.name = POOL_TAKE(pool, const char *, most),
               .meaning = POOL_TAKE(pool, const char *, most),
               .value = POOL_TAKE(pool, double, most)};
  return pool_check(pool, error);
}

void row_add(Row *row, const char *name, const char *meaning, double value) {
  row->name[row->count] = name;
  row->meaning[row->count] = meaning;
  row->value[row->count++] = value;
}

void row_append(Row *row, const Row *more) {
  for (int c = 0; c < more->count; c++)
    row_add(row, more->name[c], more->meaning[c], more->value[c]);
}

int column_index(const char *column, int count, const char *const *name) {
  for (int c = 0; c < count; c++)
    if (!strcmp(column, name[c])) return c;
  return NONE;
}

int row_column(const Row *row, const char *name) {
  return column_index(name, row->count, row->name);
}
