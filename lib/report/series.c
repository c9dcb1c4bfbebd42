#include "report/series.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/text.h"
#include "io/output.h"
#include "io/state_file.h"
#include "report/table.h"
#include "report/vtk.h"

static const char ENDING[] = ".pvd";

/* What tells the states of a run apart, and from those of other runs. */
typedef struct {
  double time, step, e_model, e_disc;
} Signature;

typedef struct {
  const char *source, *target;
  Signature signature;
} Frame;

typedef struct {
  int count;
  Frame *frame;
  Pool pool;
} Series;

bool series_is_named(const char *path) {
  const char *dot = path ? strrchr(path, '.') : NULL;
  return dot && strcasecmp(dot, ENDING) == 0;
}

static bool check_name(const char *path, Error *error) {
  for (const char *rest = basename(path); *rest;) {
    const char *start = rest;
    const Character character = text_take_printable(&rest);
    if (*start == '\n' || strlen(character.utf8) != (size_t)(rest - start) ||
        *character.utf8 != *start)
      return refuse(error, "a .pvd file can name its parts only in printable UTF-8; rename it");
  }
  return output_check(path, error);
}

/* NAME.pvd and NAME.PVD would list the same parts. */
static bool check_other_spellings(const char *path, Pool *pool, Error *error) {
  enum { LETTERS = sizeof ENDING - 2 };
  char *other = pool_copy_text(pool, path);
  if (!pool_check(pool, error)) return false;
  struct stat own = {0}, found;
  (void)stat(path, &own);
  for (int capitals = 0; capitals < 1 << LETTERS; capitals++) {
    for (int k = 0; k < LETTERS; k++)
      other[strlen(path) - LETTERS + k] =
          (char)(capitals >> k & 1 ? toupper(ENDING[k + 1]) : ENDING[k + 1]);
    if (stat(other, &found) == 0 && found.st_ino != own.st_ino)
      return refuse(error, "%s would replace the parts of %s; choose another name", path, other);
  }
  return true;
}

/* An earlier collection of this name would list its own parts among the new ones, until those are
 * all written, and for good if that fails. A link to it stays. */
static bool remove_collection(const char *path, Error *error) {
  char file[PATH_MAX];
  struct stat status;
  return !realpath(path, file) || stat(file, &status) != 0 || !S_ISREG(status.st_mode) ||
         unlink(file) == 0 || fail(error, "cannot replace %s: %s", path, strerror(errno));
}

static Signature signature_of(const Simulation *simulation) {
  return (Signature){.time = simulation->state.time,
                     .step = simulation->state.step,
                     .e_model = simulation->indicators.model,
                     .e_disc = simulation->indicators.disc};
}

static bool is_same_state(Signature a, Signature b) {
  return a.time == b.time && a.step == b.step && a.e_model == b.e_model && a.e_disc == b.e_disc;
}

static bool read_frame(Frame *frame, const char *source, Error *error) {
  if (input_is_pipe(source))
    return refuse(error, "%s: a series is read twice, so give files and not pipes", source);
  Simulation *simulation = simulation_read(source, PHASE_MESH, (Overrides){0}, error);
  if (!simulation) return false;
  *frame = (Frame){.source = source, .signature = signature_of(simulation)};
  const bool has_time = simulation->phase != PHASE_MESH;
  simulation_destroy(simulation);
  return has_time || refuse(error, "%s: a mesh alone has no time; write it to a .vtu file", source);
}

static int by_time(const void *a, const void *b) {
  const Frame *first = a, *second = b;
  if (first->signature.time != second->signature.time)
    return first->signature.time < second->signature.time ? -1 : 1;
  return strcmp(first->source, second->source);
}

/* A run may save one state as a frame, as a snapshot and as final.nc. */
static bool drop_repeats(Series *series, Error *error) {
  int kept = 1;
  for (int k = 1; k < series->count; k++) {
    const Frame *last = &series->frame[kept - 1], *next = &series->frame[k];
    if (last->signature.time != next->signature.time)
      series->frame[kept++] = *next;
    else if (!is_same_state(last->signature, next->signature))
      return refuse(error, "%s and %s are different states at t = %g; give those of one run",
                    last->source, next->source, last->signature.time);
  }
  series->count = kept;
  return true;
}

static bool plan(Series *series, Words states, const char *path, Error *error) {
  series->frame = POOL_TAKE(&series->pool, Frame, states.count);
  if (!pool_check(&series->pool, error)) return false;
  for (; series->count < states.count; series->count++)
    if (!read_frame(&series->frame[series->count], states.word[series->count], error)) return false;
  qsort(series->frame, series->count, sizeof *series->frame, by_time);
  if (!drop_repeats(series, error)) return false;
  const int stem = (int)(strlen(path) - strlen(ENDING));
  for (int k = 0; k < series->count; k++)
    series->frame[k].target = pool_format(&series->pool, "%.*s-%04d.vtu", stem, path, k);
  return pool_check(&series->pool, error);
}

static bool write_frame(const Frame *frame, Error *error) {
  Simulation *simulation = simulation_read(frame->source, PHASE_MESH, (Overrides){0}, error);
  const bool done =
      simulation &&
      (is_same_state(signature_of(simulation), frame->signature) ||
       fail(error, "%s was replaced while the series was written; try again", frame->source)) &&
      vtk_write(simulation, frame->target, error);
  simulation_destroy(simulation);
  return done;
}

static bool print_collection(const void *context, FILE *stream, Error *error) {
  (void)error;
  const Series *series = context;
  fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
        stream);
  for (int k = 0; k < series->count; k++) {
    fprintf(stream, "<DataSet timestep=\"%s\" part=\"0\" file=\"",
            number_text(series->frame[k].signature.time).text);
    for (const char *c = basename(series->frame[k].target); *c; c++)
      fprintf(stream, strchr("&<>\"", *c) ? "&#%d;" : "%c", *c);
    fputs("\"/>\n", stream);
  }
  fputs("</Collection>\n</VTKFile>\n", stream);
  return true;
}

bool series_write(Words states, const char *path, Error *error) {
  if (states.count == 0) return refuse(error, "%s: give a run's folder, or state files", path);
  Series series = {0};
  bool good = check_name(path, error) && check_other_spellings(path, &series.pool, error) &&
              plan(&series, states, path, error) && remove_collection(path, error);
  for (int k = 0; good && k < series.count; k++) good = write_frame(&series.frame[k], error);
  good = good && output_print(path, print_collection, &series, error);
  pool_release(&series.pool);
  return good;
}
