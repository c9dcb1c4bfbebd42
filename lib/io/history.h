/* History files: the summary rows of a run, as NetCDF. */
#pragma once

#include "columns/monitor.h"
#include "io/input.h"

typedef struct {
  int columns;
  size_t rows;
  const char **name;
  double **value; /* by column and row */
  Pool pool;
} History;

/* The caller owns the history, which does not need the input afterwards. */
History *history_read(const char *path, Error *error);
History *history_read_from(const Input *input, Error *error);
void history_destroy(History *history);

/* The values of a column, or NULL if there is none of that name. */
const double *history_column(const History *history, const char *name);

typedef struct HistoryWriter HistoryWriter;

/* Starts a history with the columns of a row. The first flush replaces the file at
 * `path`, and later ones append to it. It is a valid history at every moment. */
HistoryWriter *history_writer_create(const char *path, const Case *settings, const Row *row,
                                     Error *error);

/* Rows wait in memory until many have gathered or history_flush is called. */
bool history_append(HistoryWriter *writer, const Row *row, Error *error);
bool history_flush(HistoryWriter *writer, Error *error);

/* Drops the rows that still wait. */
void history_writer_destroy(HistoryWriter *writer);
