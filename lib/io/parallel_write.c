#include "io/parallel_write.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netcdf.h>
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
  int status, cause; /* the library's, and errno */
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

/* Stops at the first failure on any rank. */
static bool put_variable(File *file, const SharedVariable *variable, Error *error) {
  const SharedAxis *axis = &variable->support.share->axis[variable->layout->rows];
  Runs *runs = file->runs;
  int id = -1;
  note(file, ncmpi_inq_varid(file->id, variable->name, &id));
  for (int next = 0; agree(file, error);) {
    if (!ranks_any(file->ranks, next < axis->count)) return true;
    next = load_runs(runs, variable, axis, next);
    note(file, ncmpi_put_varn_double_all(file->id, id, runs->runs, runs->starts, runs->counts,
                                         runs->value));
  }
  return false;
}

static bool put_together(File *file, const char *name, const SharedVariable *variables, int count,
                         Error *error) {
  MPI_Info hints = MPI_INFO_NULL;
  MPI_Info_create(&hints);
  /* With data sieving the ranks would wait for each other's locks. */
  MPI_Info_set(hints, "romio_ds_write", "disable");
  note(file, ncmpi_open(MPI_COMM_WORLD, name, NC_WRITE, hints, &file->id));
  MPI_Info_free(&hints);
  if (!agree(file, error)) return false;
  bool good = true;
  for (int v = 0; good && v < count; v++) good = put_variable(file, &variables[v], error);
  /* The leading rank can flush only what its own machine holds. */
  if (good) note(file, ncmpi_sync(file->id));
  note(file, ncmpi_close(file->id));
  return good && agree(file, error);
}

static void put_variable_alone(File *file, const SharedVariable *variable) {
  const SharedAxis *axis = &variable->support.share->axis[variable->layout->rows];
  Runs *runs = file->runs;
  int id = -1;
  note(file, nc_inq_varid(file->id, variable->name, &id));
  for (int next = 0; next < axis->count && file->status == NC_NOERR;) {
    next = load_runs(runs, variable, axis, next);
    const double *value = runs->value;
    for (int k = 0; k < runs->runs; k++) {
      const size_t start[] = {runs->start[k][0], 0},
                   size[] = {runs->count[k][0], runs->count[k][1]};
      note(file, nc_put_vara_double(file->id, id, start, size, value));
      value += size[0] * size[1];
    }
  }
}

static void put_alone(File *file, const char *name, const SharedVariable *variables, int count) {
  note(file, nc_open(name, NC_WRITE, &file->id));
  if (file->status != NC_NOERR) return;
  for (int v = 0; v < count; v++) put_variable_alone(file, &variables[v]);
  note(file, nc_close(file->id));
  const int descriptor = open(name, O_WRONLY | O_CLOEXEC);
  note(file, descriptor >= 0 && fsync(descriptor) == 0 ? NC_NOERR : NC_EFILE);
  if (descriptor >= 0) close(descriptor);
}

/* With NetCDF. Each rank opens the file after the last has closed it, which NFS keeps consistent.
 */
static bool put_in_turn(File *file, const char *name, const SharedVariable *variables, int count,
                        Error *error) {
  for (int turn = 0; turn < file->ranks->count; turn++) {
    if (turn == file->ranks->index) put_alone(file, name, variables, count);
    if (!agree(file, error)) return false;
  }
  return true;
}

/* Each rank tries a byte of its own, and so waits for no other. */
static bool can_lock(const Ranks *ranks, const char *name) {
  struct flock lock = {
      .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = ranks->index, .l_len = 1};
  const int descriptor = open(name, O_RDWR | O_CLOEXEC);
  if (descriptor < 0) return false;
  const bool locked = fcntl(descriptor, F_SETLKW, &lock) == 0;
  close(descriptor);
  return locked;
}

/* ROMIO aborts the job if a lock fails, and no hint keeps it from taking them: on NFS it locks even
 * to read the header, and under Open MPI 5 for strided writes on any file system. */
static bool put_variables(File *file, const char *name, const SharedVariable *variables, int count,
                          Error *error) {
  const bool lacks_locks = ranks_any(file->ranks, !can_lock(file->ranks, name));
  return (lacks_locks ? put_in_turn : put_together)(file, name, variables, count, error);
}

/* PnetCDF prints its failures to standard output, where a table or a state may be due. Returns a
 * descriptor for restore_output. */
static int silence_output(void) {
  fflush(stdout);
  const int kept = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  const int sink = kept >= 0 ? open("/dev/null", O_WRONLY | O_CLOEXEC) : -1;
  if (sink < 0) return kept;
  dup2(sink, STDOUT_FILENO);
  close(sink);
  return kept;
}

static void restore_output(int kept) {
  if (kept < 0) return;
  fflush(stdout);
  dup2(kept, STDOUT_FILENO);
  close(kept);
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
  const int output = silence_output();
  bool written =
      ranks_agree(ranks, ready, error) && put_variables(&file, name, variables, count, error);
  restore_output(output);
  if (home >= 0) {
    if (fchdir(home) != 0 && written)
      written = fail(error, "cannot return to the working folder: %s", strerror(errno));
    close(home);
  }
  pool_release(&pool);
  return ranks_agree(ranks, written, error);
}
