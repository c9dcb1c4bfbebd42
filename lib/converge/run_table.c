#include "converge/run_table.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "io/output.h"
#include "report/table.h"

static const char HEADER[] = "run\tfineness\tseconds";
enum { COLUMNS = 3 };

static Path list_path(const Logbook *book) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s/ladder.tsv", book->folder.path);
  return path;
}

Path logbook_run(const Logbook *book, int rung, RungModel model) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s/%s-%d", book->folder.path,
           model == FULL_MODEL ? "full" : "run", rung + 1);
  return path;
}

Path logbook_final(const Logbook *book, int rung, RungModel model) {
  const Path run = logbook_run(book, rung, model);
  return folder_file(&(Folder){.path = run.text}, RESULT_FINAL, 0);
}

static bool read_row(Logbook *book, char *line) {
  double value[COLUMNS];
  for (int k = 0; k < COLUMNS; k++) {
    const char *word = strsep(&line, " ");
    if (!word || !text_number(word, &value[k])) return false;
  }
  const int rung = book->count;
  if (rung == MAX_RUNGS || value[0] != rung + 1 || value[2] < 0 ||
      value[1] <= (rung > 0 ? book->fineness[rung - 1] : 0))
    return false;
  book->fineness[rung] = value[1];
  book->seconds[book->count++] = value[2];
  return true;
}

static bool read_list(Logbook *book, const char *path, Error *error) {
  Pool pool = {0};
  FileBytes file;
  char *rest = file_read(path, &file, &pool, error)
                   ? text_decode(file.bytes, file.size, &pool, error)
                   : NULL;
  bool good = rest && text_next_line(&rest);
  for (char *line = good ? text_next_line(&rest) : NULL; good && line; line = text_next_line(&rest))
    good = !*text_trim(line) || read_row(book, line);
  pool_release(&pool);
  return good || refuse(error, "%s is no list of runs; " START_AFRESH, path);
}

bool logbook_open(Logbook *book, const char *path, bool to_be_cleared, Error *error) {
  *book = (Logbook){0};
  if (!folder_open(&book->folder, path, NULL, error)) return false;
  if (to_be_cleared) return true;
  const Path list = list_path(book);
  if (access(list.text, F_OK) == 0) return read_list(book, list.text, error);
  return !folder_held_results(&book->folder) ||
         refuse(error, "%s holds the results of a single run; " START_AFRESH, path);
}

void logbook_close(Logbook *book) { folder_close(&book->folder); }

static bool remove_results(const Folder *folder, Error *error) {
  return folder->descriptor < 0 || (folder_start(folder, error) && folder_started(folder, error));
}

static bool remove_run(Path path, Error *error) {
  Folder folder;
  const bool done = folder_open(&folder, path.text, NULL, error) && remove_results(&folder, error);
  folder_close(&folder);
  rmdir(path.text); /* unless it holds other files */
  return done;
}

bool logbook_clear(Logbook *book, int rungs, Error *error) {
  book->count = 0;
  for (int rung = rungs - 1; rung >= 0; rung--)
    if (!remove_run(logbook_run(book, rung, FULL_MODEL), error) ||
        !remove_run(logbook_run(book, rung, MODEL_OF_THE_CASE), error))
      return false;
  return remove_results(&book->folder, error) && logbook_save(book, error);
}

static bool print_list(const void *context, FILE *stream, Error *error) {
  (void)error;
  const Logbook *book = context;
  fprintf(stream, "%s\n", HEADER);
  for (int rung = 0; rung < book->count; rung++)
    table_print_row(stream, COLUMNS,
                    (double[]){rung + 1, book->fineness[rung], book->seconds[rung]});
  return true;
}

bool logbook_save(Logbook *book, Error *error) {
  return folder_make(&book->folder, error) &&
         output_print(list_path(book).text, print_list, book, error);
}

bool logbook_publish(const Logbook *book, int rung, Error *error) {
  const Path from = logbook_final(book, rung, MODEL_OF_THE_CASE);
  const Path to = folder_file(&book->folder, RESULT_FINAL, 0);
  Output output;
  if (!output_begin(&output, to.text, error)) return false;
  const int file = open(from.text, O_RDONLY | O_CLOEXEC);
  const bool copied = (file >= 0 && copy_fully(file, output.draft)) ||
                      fail(error, "cannot copy %s to %s: %s", from.text, to.text, strerror(errno));
  if (file >= 0) close(file);
  if (copied) return output_commit(&output, error);
  output_discard(&output);
  return false;
}
