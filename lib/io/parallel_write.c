#include "io/parallel_write.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pnetcdf.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* What a rank hands over in one collective call: 1 MiB of values, in so many runs of rows. */
enum { MOST_VALUES = 1 << 17, MOST_RUNS = 1 << 12 };

typedef struct {
  int runs;
  MPI_Offset start[MOST_RUNS][2], count[MOST_RUNS][2]; /* by rows and columns */
  MPI_Offset *starts[MOST_RUNS], *counts[MOST_RUNS];   /* the same, as PnetCDF takes them */
  double value[MOST_VALUES];
} Runs;

/* A rank that has failed goes on with the collective calls, and keeps its first failure. */
typedef struct {
  Ranks *ranks;
  int id;
  int status, cause; /* PnetCDF's, and errno */
  Runs *runs;
} File;

static void note(File *file, int status) {
  if (file->status == NC_NOERR) {
    file->status = status;
    file->cause = errno;
  }
  errno = 0;
}

/* MPI does not pass on why a write has failed. */
static bool agree(const File *file, Error *error) {
  const int cause = file->cause;
  const bool is_of_disk = cause == ENOSPC || cause == EDQUOT || cause == EFBIG || cause == EIO;
  return ranks_agree(
      file->ranks,
      file->status == NC_NOERR ||
          fail(error, "%s", is_of_disk ? strerror(cause) : ncmpi_strerror(file->status)),
      error);
}

static void add_rows(Runs *runs, GlobalIndex first, int count, int columns) {
  const int last = runs->runs - 1;
  if (last >= 0 && runs->start[last][0] + runs->count[last][0] == first) {
    runs->count[last][0] += count;
    return;
  }
  const int k = runs->runs++;
  runs->start[k][0] = first;
  runs->count[k][0] = count;
  runs->count[k][1] = columns;
  runs->starts[k] = runs->start[k];
  runs->counts[k] = runs->count[k];
}

/* Loads as many places as fit, from `next` on, and returns the first that is left. */
static int load_runs(Runs *runs, const SharedVariable *variable, const SharedAxis *axis, int next) {
  const int columns = layout_columns(variable->support, variable->layout);
  const int end = (int)fmin(axis->count, next + (int)(MOST_VALUES / columns));
  double *value = runs->value;
  for (runs->runs = 0; next < end && runs->runs < MOST_RUNS;) {
    const Place *place = &axis->place[next];
    int count = 1;
    while (next + count < end && place[count].own == place->own + count &&
           place[count].row == place->row + count)
      count++;
    rows_load(variable->support, variable->layout, place->own, count, value);
    add_rows(runs, place->row, count, columns);
    value += count * columns;
    next += count;
  }
  return next;
}

static void put_variable(File *file, const SharedVariable *variable) {
  const SharedAxis *axis = &variable->support.share->axis[variable->layout->rows];
  Runs *runs = file->runs;
  int id = -1;
  note(file, ncmpi_inq_varid(file->id, variable->name, &id));
  for (int next = 0; ranks_any(file->ranks, next < axis->count);) {
    next = load_runs(runs, variable, axis, next);
    note(file, ncmpi_put_varn_double_all(file->id, id, runs->runs, runs->starts, runs->counts,
                                         runs->value));
  }
}

static bool put_variables(File *file, const char *name, const SharedVariable *variables, int count,
                          Error *error) {
  MPI_Info hints = MPI_INFO_NULL;
  MPI_Info_create(&hints);
  /* Data sieving would need locks, which some file systems lack. */
  MPI_Info_set(hints, "romio_ds_write", "disable");
  note(file, ncmpi_open(MPI_COMM_WORLD, name, NC_WRITE, hints, &file->id));
  MPI_Info_free(&hints);
  if (!agree(file, error)) return false;
  for (int v = 0; v < count; v++) put_variable(file, &variables[v]);
  /* The leading rank can flush only what its own machine holds. */
  if (agree(file, error)) note(file, ncmpi_sync(file->id));
  note(file, ncmpi_close(file->id));
  return agree(file, error);
}

static bool enter_folder_of(const char *path, const char *name) {
  char folder[PATH_MAX];
  snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
  return chdir(folder) == 0 && access(name, W_OK) == 0;
}

/* MPI sees only the last part of the path. It would take what comes before a colon for the type of
 * the file system, and Open MPI 4 overruns a buffer on a long path. */
bool write_in_parallel(Ranks *ranks, const char *path, const SharedVariable *variables, int count,
                       Error *error) {
  const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
  Pool pool = {0};
  File file = {.ranks = ranks, .runs = POOL_TAKE(&pool, Runs, 1)};
  const int home = open(".", O_PATH | O_CLOEXEC);
  const bool ready = pool_check(&pool, error) &&
                     ((home >= 0 && enter_folder_of(path, name)) ||
                      fail(error, "rank %d cannot reach %s (%s); use a folder that all ranks share",
                           ranks->index, path, strerror(errno)));
  bool written =
      ranks_agree(ranks, ready, error) && put_variables(&file, name, variables, count, error);
  if (home >= 0) {
    if (fchdir(home) != 0 && written)
      written = fail(error, "cannot return to the working folder: %s", strerror(errno));
    close(home);
  }
  pool_release(&pool);
  return ranks_agree(ranks, written, error);
}
