/* History files: the summary rows of a run, as NetCDF. */
#pragma once

#include "analysis/summary.h"
#include "io/input.h"

typedef struct {
  int columns;
  size_t rows;
  const char *name[MAX_SUMMARY_COLUMNS];
  const char *meaning[MAX_SUMMARY_COLUMNS];
  double *value[MAX_SUMMARY_COLUMNS]; /* by column and row */
  Pool pool;
} History;

/* The caller owns the history, which does not need the input afterwards. */
History *history_read(const char *path, Error *error);
History *history_read_from(const Input *input, Error *error);
void history_destroy(History *history);

/* The values of a column, or NULL if there is none of that name. */
const double *history_column(const History *history, const char *name);

/* One row. Its text belongs to the history. */
Summary history_row(const History *history, size_t row);

typedef struct HistoryWriter HistoryWriter;

/* Starts a history with the columns of the state's summary. The first flush replaces the file at
 * `path`, and later ones append to it. It is a valid history at every moment. */
HistoryWriter *history_writer_create(const char *path, const State *state, Error *error);

/* Rows wait in memory until many have gathered or history_flush is called. */
bool history_append(HistoryWriter *writer, const Summary *row, Error *error);
bool history_flush(HistoryWriter *writer, Error *error);

/* Drops the rows that still wait. */
void history_writer_destroy(HistoryWriter *writer);
