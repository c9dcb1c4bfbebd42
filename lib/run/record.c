#include "run/record.h"

#include "base/progress.h"
#include "columns/steadiness.h"
#include "io/state_file.h"
#include "time/schedule.h"

/* Work on the folder and the history, which the leading rank does for all. */
#define BY_LEAD(record, work, error)                                                               \
  ranks_agree((record)->folder->ranks, !ranks_lead((record)->folder->ranks) || (work), error)

/* Books the time of a public function. */
static bool timed(const Record *record, double since, bool done) {
  record->profile->seconds[TIMER_RECORD] += wall_seconds() - since;
  return done;
}

static bool save(Record *record, Result kind, int number, Error *error) {
  record->profile->calls[TIMER_RECORD]++;
  return BY_LEAD(record, history_flush(record->history, error), error) &&
         simulation_write(record->simulation, folder_file(record->folder, kind, number).text,
                          error);
}

static bool save_scheduled(Record *record, Error *error) {
  const State *state = &record->simulation->state;
  if (state->is_steady) return true;
  const int snapshot = snapshot_at(state->settings, state->time);
  const int frame = frame_at(state->settings, state->time);
  return (snapshot < 0 || save(record, RESULT_SNAPSHOT, snapshot, error)) &&
         (frame < 0 || save(record, RESULT_FRAME, frame, error));
}

static void drop_monitor(Record *record) {
  monitor_destroy(record->monitor);
  record->monitor = NULL;
}

/* A column that both have takes its value from `more`. */
static const Row *with_more_columns(Record *record, const Row *row, Error *error) {
  const Row *more = record->more;
  Row *all = &record->row;
  if (!row || !more) return row;
  if (!all->value && !row_create(all, row->count + more->count, &record->pool, error)) return NULL;
  all->count = 0;
  for (int c = 0; c < row->count; c++)
    if (row_column(more, row->name[c]) == NONE)
      row_add(all, row->name[c], row->meaning[c], row->value[c]);
  row_append(all, more);
  return all;
}

static const Row *current_row(Record *record, double residual, Error *error) {
  if (record->mesh_changes != record->simulation->mesh_changes) drop_monitor(record);
  if (!record->monitor) record->monitor = monitor_create(record->simulation, error);
  record->mesh_changes = record->simulation->mesh_changes;
  return record->monitor
             ? with_more_columns(record, monitor_row(record->monitor, residual, error), error)
             : NULL;
}

static bool open_history(Record *record, const Row *row, Error *error) {
  const Path path = folder_file(record->folder, RESULT_HISTORY, 0);
  record->history =
      history_writer_create(path.text, record->simulation->state.settings, row, error);
  return record->history != NULL;
}

static bool add_row(Record *record, double residual, Error *error) {
  const Row *row = current_row(record, residual, error);
  record->profile->calls[TIMER_RECORD]++;
  return row && BY_LEAD(record, history_append(record->history, row, error), error);
}

bool record_checkpoint(Record *record, Error *error) {
  const double since = wall_seconds();
  return timed(record, since, save(record, RESULT_CHECKPOINT, 0, error));
}

static bool start_folder(Record *record, const Row *row, Error *error) {
  return folder_make(record->folder, error) && folder_start(record->folder, error) &&
         open_history(record, row, error) && history_append(record->history, row, error);
}

bool record_start(Record *record, Error *error) {
  const double since = wall_seconds();
  const Row *row = current_row(record, steady_residual(&record->simulation->state), error);
  return timed(record, since,
               row && BY_LEAD(record, start_folder(record, row, error), error) &&
                   save(record, RESULT_CHECKPOINT, 0, error) &&
                   BY_LEAD(record, folder_started(record->folder, error), error) &&
                   save_scheduled(record, error));
}

static bool check_columns(const Record *record, const History *earlier, const Row *row,
                          Error *error) {
  const char *folder = record->folder->path;
  for (int c = 0; c < earlier->columns; c++)
    if (row_column(row, earlier->name[c]) == NONE)
      return refuse(error,
                    "the history in %s has the column %s, which this run would lose; resume it "
                    "with the tool that started it, and on one rank if it has bounds",
                    folder, earlier->name[c]);
  return history_column(earlier, "step") ||
         refuse(error, "the history in %s lacks the column step; restore it, or " START_AFRESH,
                folder);
}

/* Rows after the state's step are left out, since the run will come to them again. The values of
 * `row` are overwritten. Columns that an older release did not record are NaN. */
static bool copy_rows(Record *record, const History *earlier, const Row *row, Error *error) {
  Pool pool = {0};
  const double **column = POOL_TAKE(&pool, const double *, row->count);
  bool good = pool_check(&pool, error);
  for (int c = 0; good && c < row->count; c++) column[c] = history_column(earlier, row->name[c]);
  const double *step = history_column(earlier, "step");
  for (size_t r = 0; good && r < earlier->rows && step[r] <= record->simulation->state.step; r++) {
    for (int c = 0; c < row->count; c++) row->value[c] = column[c] ? column[c][r] : (double)NAN;
    good = history_append(record->history, row, error);
  }
  pool_release(&pool);
  return good;
}

static bool carry_history_on(Record *record, const Row *row, Error *error) {
  History *earlier = history_read(folder_file(record->folder, RESULT_HISTORY, 0).text, error);
  const bool copied = earlier && check_columns(record, earlier, row, error) &&
                      folder_make(record->folder, error) && open_history(record, row, error) &&
                      copy_rows(record, earlier, row, error);
  history_destroy(earlier);
  return copied;
}

static bool remove_endings(const Folder *folder, Error *error) {
  return folder_remove(folder, RESULT_FINAL, error) &&
         folder_remove(folder, RESULT_LAST_GOOD, error);
}

bool record_resume(Record *record, Error *error) {
  const double since = wall_seconds();
  const Row *row = current_row(record, NAN, error);
  /* The run may have been killed between the snapshot and the frame of one time. */
  return timed(record, since,
               row && BY_LEAD(record, carry_history_on(record, row, error), error) &&
                   save(record, RESULT_CHECKPOINT, 0, error) &&
                   BY_LEAD(record, remove_endings(record->folder, error), error) &&
                   save_scheduled(record, error));
}

void record_close(Record *record) {
  drop_monitor(record);
  history_writer_destroy(record->history);
  record->history = NULL;
  pool_release(&record->pool);
}

bool record_step(Record *record, double residual, bool last, Error *error) {
  const double since = wall_seconds();
  const Case *settings = record->simulation->state.settings;

  const double steps_per_row = fmax(settings->adapt.every, 1) * settings->output.history_every;
  const bool due = last || fmod(record->simulation->state.step, steps_per_row) == 0;
  return timed(record, since,
               (!due || add_row(record, residual, error)) && save_scheduled(record, error));
}

bool record_finish(Record *record, Error *error) {
  const double since = wall_seconds();
  return timed(record, since,
               save(record, RESULT_FINAL, 0, error) &&
                   BY_LEAD(record, folder_remove(record->folder, RESULT_CHECKPOINT, error), error));
}

void record_failure(Record *record, Error *error) {
  ranks_agree(record->folder->ranks, false, error);
  error->status = STATUS_FAILED;
  const Error cause = *error;
  Error later;
  if (save(record, RESULT_LAST_GOOD, 0, &later))
    error_set(error, cause.status, "%s (the last good state is %s)", cause.message,
              folder_file(record->folder, RESULT_LAST_GOOD, 0).text);
}
