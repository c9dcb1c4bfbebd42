#include "run/record.h"

#include "analysis/steady.h"
#include "base/progress.h"
#include "io/state_file.h"
#include "time/schedule.h"

static bool save(Record *record, Result kind, int number, Error *error) {
  const double since = wall_seconds();
  const bool saved =
      history_flush(record->history, error) &&
      state_write(record->state, folder_file(record->folder, kind, number).text, error);
  profile_book(record->profile, TIMER_RECORD, since);
  return saved;
}

static bool save_scheduled(Record *record, Error *error) {
  const State *state = record->state;
  const int snapshot = snapshot_at(state->settings, state->ledger.time);
  const int frame = frame_at(state->settings, state->ledger.time);
  return (snapshot < 0 || save(record, RESULT_SNAPSHOT, snapshot, error)) &&
         (frame < 0 || save(record, RESULT_FRAME, frame, error));
}

static const Row *current_row(Record *record, double residual, Error *error) {
  if (!record->monitor) record->monitor = monitor_create(record->state, error);
  record->mesh = record->state->mesh;
  return record->monitor ? monitor_row(record->monitor, residual, error) : NULL;
}

static void drop_monitor(Record *record) {
  monitor_destroy(record->monitor);
  record->monitor = NULL;
}

static bool open_history(Record *record, const Row *row, Error *error) {
  const Path path = folder_file(record->folder, RESULT_HISTORY, 0);
  record->history = history_writer_create(path.text, record->state->settings, row, error);
  return record->history != NULL;
}

static bool add_row(Record *record, double residual, Error *error) {
  const double since = wall_seconds();
  const Row *row = current_row(record, residual, error);
  const bool added = row && history_append(record->history, row, error);
  profile_book(record->profile, TIMER_RECORD, since);
  return added;
}

bool record_checkpoint(Record *record, Error *error) {
  return save(record, RESULT_CHECKPOINT, 0, error);
}

bool record_start(Record *record, Error *error) {
  const Row *row = current_row(record, steady_residual(record->state), error);
  return row && folder_make(record->folder, error) && folder_start(record->folder, error) &&
         open_history(record, row, error) && history_append(record->history, row, error) &&
         record_checkpoint(record, error) && folder_started(record->folder, error) &&
         save_scheduled(record, error);
}

/* Rows after the state's step are left out, since the run will come to them again. The values of
 * `row` are overwritten. */
static bool copy_rows(Record *record, const History *earlier, const Row *row, Error *error) {
  Pool pool = {0};
  const double **column = POOL_TAKE(&pool, const double *, row->count);
  bool good = pool_check(&pool, error);
  for (int c = 0; good && c < row->count; c++) {
    column[c] = history_column(earlier, row->name[c]);
    good = column[c] ||
           refuse(error, "the history in %s lacks the column %s; start again with --force",
                  record->folder->path, row->name[c]);
  }
  const double *step = history_column(earlier, "step");
  for (size_t r = 0; good && r < earlier->rows && step[r] <= record->state->ledger.step; r++) {
    for (int c = 0; c < row->count; c++) row->value[c] = column[c][r];
    good = history_append(record->history, row, error);
  }
  pool_release(&pool);
  return good;
}

bool record_resume(Record *record, Error *error) {
  Folder *folder = record->folder;
  History *earlier = history_read(folder_file(folder, RESULT_HISTORY, 0).text, error);
  const Row *row = earlier ? current_row(record, NAN, error) : NULL;
  const bool copied = row && folder_make(folder, error) && open_history(record, row, error) &&
                      copy_rows(record, earlier, row, error);
  history_destroy(earlier);
  /* The run may have been killed between the snapshot and the frame of one time. */
  return copied && record_checkpoint(record, error) && folder_remove(folder, RESULT_FINAL, error) &&
         folder_remove(folder, RESULT_LAST_GOOD, error) && save_scheduled(record, error);
}

void record_close(Record *record) {
  drop_monitor(record);
  history_writer_destroy(record->history);
  record->history = NULL;
}

bool record_step(Record *record, double residual, bool last, Error *error) {
  /* At every step, because a later mesh may come to have the address of the one that is gone. */
  if (record->state->mesh != record->mesh) drop_monitor(record);
  const Case *settings = record->state->settings;
  const Ledger *ledger = &record->state->ledger;
  const double steps_per_row = fmax(settings->adapt.every, 1) * settings->output.history_every;
  const bool due = last || fmod(ledger->step, steps_per_row) == 0;
  return (!due || add_row(record, residual, error)) && save_scheduled(record, error);
}

bool record_finish(Record *record, Error *error) {
  return save(record, RESULT_FINAL, 0, error) &&
         folder_remove(record->folder, RESULT_CHECKPOINT, error);
}

void record_failure(Record *record, Error *error) {
  error->status = STATUS_FAILED;
  const Error cause = *error;
  Error later;
  if (save(record, RESULT_LAST_GOOD, 0, &later))
    error_set(error, cause.status, "%s (the last good state is %s)", cause.message,
              folder_file(record->folder, RESULT_LAST_GOOD, 0).text);
}
