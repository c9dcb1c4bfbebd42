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

static Path list_path(const RunTable *table) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s/ladder.tsv", table->folder.path);
  return path;
}

Path run_table_folder(const RunTable *table, int level, LevelModel model) {
  Path path;
  snprintf(path.text, sizeof path.text, "%s/%s-%d", table->folder.path,
           model == FULL_MODEL ? "full" : "run", level + 1);
  return path;
}

Path run_table_final(const RunTable *table, int level, LevelModel model) {
  const Path run = run_table_folder(table, level, model);
  return folder_file(&(Folder){.path = run.text}, RESULT_FINAL, 0);
}

static bool read_row(RunTable *table, char *line) {
  double value[COLUMNS];
  for (int k = 0; k < COLUMNS; k++) {
    const char *word = strsep(&line, " ");
    if (!word || !text_number(word, &value[k])) return false;
  }
  const int level = table->count;
  if (level == MAX_RUNS || value[0] != level + 1 || value[2] < 0 ||
      value[1] <= (level > 0 ? table->fineness[level - 1] : 0))
    return false;
  table->fineness[level] = value[1];
  table->seconds[table->count++] = value[2];
  return true;
}

static bool read_list(RunTable *table, const char *path, Error *error) {
  Pool pool = {0};
  FileBytes file;
  char *rest = file_read(path, &file, &pool, error)
                   ? text_decode(file.bytes, file.size, &pool, error)
                   : NULL;
  bool good = rest && text_next_line(&rest);
  for (char *line = good ? text_next_line(&rest) : NULL; good && line; line = text_next_line(&rest))
    good = !*text_trim(line) || read_row(table, line);
  pool_release(&pool);
  return good || refuse(error, "%s is no list of runs; " START_AFRESH, path);
}

bool run_table_open(RunTable *table, const char *path, bool to_be_cleared, Error *error) {
  *table = (RunTable){0};
  if (!folder_open(&table->folder, path, NULL, error)) return false;
  if (to_be_cleared) return true;
  const Path list = list_path(table);
  if (access(list.text, F_OK) == 0) return read_list(table, list.text, error);
  return !folder_held_results(&table->folder) ||
         refuse(error, "%s holds the results of a single run; " START_AFRESH, path);
}

void run_table_close(RunTable *table) { folder_close(&table->folder); }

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

bool run_table_clear(RunTable *table, int levels, Error *error) {
  table->count = 0;
  for (int level = levels - 1; level >= 0; level--)
    if (!remove_run(run_table_folder(table, level, FULL_MODEL), error) ||
        !remove_run(run_table_folder(table, level, MODEL_OF_THE_CASE), error))
      return false;
  return remove_results(&table->folder, error) && run_table_save(table, error);
}

static bool print_list(const void *context, FILE *stream, Error *error) {
  (void)error;
  const RunTable *table = context;
  fprintf(stream, "%s\n", HEADER);
  for (int level = 0; level < table->count; level++)
    table_print_row(stream, COLUMNS,
                    (double[]){level + 1, table->fineness[level], table->seconds[level]});
  return true;
}

bool run_table_save(RunTable *table, Error *error) {
  return folder_make(&table->folder, error) &&
         output_print(list_path(table).text, print_list, table, error);
}

bool run_table_publish(const RunTable *table, int level, Error *error) {
  const Path from = run_table_final(table, level, MODEL_OF_THE_CASE);
  const Path to = folder_file(&table->folder, RESULT_FINAL, 0);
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
