#include "io/history.h"

#include <endian.h>
#include <errno.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "io/dataset.h"
#include "io/defaults.h"
#include "io/output.h"

/* The rows lie along the unlimited dimension, whose coordinate is the column of the same name. */
static const char ROW_DIMENSION[] = "time";

enum { BLOCK_ROWS = 1024, ROW_COUNT_OFFSET = 4 /* in a classic file, after its signature */ };

static bool unreadable(int status, Error *error) {
  return refuse(error, "the history is damaged (%s)", nc_strerror(status));
}

static bool is_column(int dataset, int variable, int row_dimension) {
  int rank = 0, dimension = -1;
  return nc_inq_varndims(dataset, variable, &rank) == NC_NOERR && rank == 1 &&
         nc_inq_vardimid(dataset, variable, &dimension) == NC_NOERR && dimension == row_dimension;
}

static bool read_column(History *history, int dataset, int variable, Error *error) {
  const int c = history->columns++;
  char *name = POOL_TAKE(&history->pool, char, NC_MAX_NAME + 1);
  history->name[c] = name;
  history->value[c] = POOL_TAKE(&history->pool, double, history->rows);
  if (!pool_check(&history->pool, error)) return false;
  int status = nc_inq_varname(dataset, variable, name);
  /* By count, since a run may be adding rows. */
  if (status == NC_NOERR)
    status = nc_get_vara_double(dataset, variable, &(size_t){0}, &history->rows, history->value[c]);
  if (status != NC_NOERR) return unreadable(status, error);
  return dataset_check_unpacked(dataset, variable, error) || failed_at(error, "variable %s", name);
}

static bool read_columns(History *history, const Input *input, Error *error) {
  if (input->content != CONTENT_HISTORY)
    return refuse(error, "this is not a history; dyma-run writes one as history.nc");
  const int dataset = input->dataset;
  int dimension = -1, variables = 0;
  int status = nc_inq_dimid(dataset, ROW_DIMENSION, &dimension);
  if (status == NC_NOERR) status = nc_inq_dimlen(dataset, dimension, &history->rows);
  if (status == NC_NOERR) status = nc_inq_nvars(dataset, &variables);
  if (status != NC_NOERR) return unreadable(status, error);
  const double bytes = (double)history->rows * variables * sizeof(double);
  if (!memory_check(need_of(bytes), "its rows", "thin them out with ncks -d time,,,10", error))
    return false;
  history->name = POOL_TAKE(&history->pool, const char *, variables);
  history->value = POOL_TAKE(&history->pool, double *, variables);
  if (!pool_check(&history->pool, error)) return false;
  for (int v = 0; v < variables; v++)
    if (is_column(dataset, v, dimension) && !read_column(history, dataset, v, error)) return false;
  return history_column(history, ROW_DIMENSION) || unreadable(NC_ENOTVAR, error);
}

History *history_read_from(const Input *input, Error *error) {
  History *history = POOL_NEW(History, error);
  if (history && read_columns(history, input, error)) return history;
  error_locate(error, "%s", input->name);
  history_destroy(history);
  return NULL;
}

History *history_read(const char *path, Error *error) {
  Input input;
  if (!input_open(&input, path, error)) return NULL;
  History *history = history_read_from(&input, error);
  input_close(&input);
  return history;
}

void history_destroy(History *history) {
  if (history) pool_release(&history->pool);
}

const double *history_column(const History *history, const char *name) {
  const int column = column_index(name, history->columns, history->name);
  return column == NONE ? NULL : history->value[column];
}

/* The library writes only the header. It may put out new rows and their count in one call, and a
 * full disk or a kill would then leave a file that counts rows which it lacks. So the rows are
 * appended here, as the classic format has them: big-endian, one after another. */
struct HistoryWriter {
  Output output;
  bool drafting; /* until the first flush */
  int file;      /* outlives the output */
  off_t end;     /* of the rows that the header counts */
  int columns;
  uint32_t written, waiting;
  uint64_t *block;
  Pool pool;
};

/* Column c becomes variable c. */
static void define_columns(Dataset *dataset, const Row *row) {
  int dimension = -1, variable = -1;
  dataset_note(dataset, nc_def_dim(dataset->id, ROW_DIMENSION, NC_UNLIMITED, &dimension));
  for (int c = 0; c < row->count; c++) {
    dataset_note(dataset,
                 nc_def_var(dataset->id, row->name[c], NC_DOUBLE, 1, &dimension, &variable));
    dataset_put_text(dataset, variable, "long_name", row->meaning[c]);
  }
  dataset_note(dataset, nc_enddef(dataset->id));
}

static bool cannot_write(const HistoryWriter *writer, Error *error) {
  return fail(error, "cannot write %s: %s", writer->output.name, strerror(errno));
}

static bool write_header(HistoryWriter *writer, const Case *settings, const Row *row,
                         Error *error) {
  writer->file = dup(writer->output.draft);
  if (writer->file < 0) return cannot_write(writer, error);
  Dataset dataset = dataset_create(writer->file, FORMAT_CDF2, CONTENT_HISTORY, case_text(settings));
  defaults_write(&dataset, settings);
  define_columns(&dataset, row);
  dataset_close(&dataset);
  writer->end = lseek(writer->file, 0, SEEK_END);
  return dataset_check(&dataset, writer->output.name, error);
}

HistoryWriter *history_writer_create(const char *path, const Case *settings, const Row *row,
                                     Error *error) {
  HistoryWriter *writer = POOL_NEW(HistoryWriter, error);
  if (!writer) return NULL;
  const char *own_path = pool_copy_text(&writer->pool, path);
  writer->block = POOL_TAKE(&writer->pool, uint64_t, (size_t)BLOCK_ROWS * row->count);
  if (!pool_check(&writer->pool, error) || !output_begin(&writer->output, own_path, error)) {
    pool_release(&writer->pool);
    return NULL;
  }
  writer->drafting = true;
  writer->columns = row->count;
  if (write_header(writer, settings, row, error)) return writer;
  history_writer_destroy(writer);
  return NULL;
}

static bool write_at(int file, off_t offset, const void *bytes, size_t size) {
  return lseek(file, offset, SEEK_SET) == offset && write_fully(file, bytes, size);
}

/* The rows are on the disk before the header counts them. After a failure they still wait. */
static bool write_block(HistoryWriter *writer, Error *error) {
  if (writer->waiting == 0) return true;
  const size_t size = (size_t)writer->waiting * writer->columns * sizeof *writer->block;
  const uint32_t count = htobe32(writer->written + writer->waiting);
  if (!write_at(writer->file, writer->end, writer->block, size) ||
      (!writer->drafting && fdatasync(writer->file) != 0) ||
      !write_at(writer->file, ROW_COUNT_OFFSET, &count, sizeof count))
    return cannot_write(writer, error);
  writer->end += (off_t)size;
  writer->written += writer->waiting;
  writer->waiting = 0;
  return true;
}

bool history_append(HistoryWriter *writer, const Row *row, Error *error) {
  if (writer->waiting == BLOCK_ROWS && !write_block(writer, error)) return false;
  uint64_t *entry = &writer->block[(size_t)writer->waiting++ * writer->columns];
  memcpy(entry, row->value, writer->columns * sizeof *entry);
  for (int c = 0; c < writer->columns; c++) entry[c] = htobe64(entry[c]);
  return true;
}

bool history_flush(HistoryWriter *writer, Error *error) {
  if (!write_block(writer, error)) return false;
  if (!writer->drafting) return fsync(writer->file) == 0 || cannot_write(writer, error);
  writer->drafting = false;
  return output_commit(&writer->output, error);
}

void history_writer_destroy(HistoryWriter *writer) {
  if (!writer) return;
  if (writer->file >= 0) close(writer->file);
  if (writer->drafting) output_discard(&writer->output);
  pool_release(&writer->pool);
}
