/* Tables: tab-separated, with the columns' names on the first line. Write errors stay in the
 * stream, for whoever closes it. */
#pragma once

#include <stdio.h>

#include "base/pool.h"

typedef struct {
  char text[32];
} NumberText;

/* The fewest digits that read back as the same number; or NaN, Inf or -Inf. */
NumberText number_text(double value);

void table_print_row(FILE *stream, int count, const double *value);

/* A table that several files may add rows to. Set the first two members, and leave the rest 0. */
typedef struct {
  FILE *stream;
  const char *wanted; /* the names of the columns to print, between commas; NULL for all */
  int count;          /* of the columns; 0 until the first file has named them */
  const char **name;
  int *place;       /* of each among the columns of the present file, or NONE */
  int shown, *pick; /* the columns that are printed */
  Pool pool;
} Table;

/* Call it before each file's rows. The first call prints the line of names, and later ones refuse
 * other columns, but not another order. Only drag and what follows it may be lacking, and is then
 * NaN, or be left over. */
bool table_use_columns(Table *table, int count, const char *const *name, Error *error);

/* Takes a value for each column, wanted or not. */
void table_add_row(const Table *table, const double *value);

void table_release(Table *table);
