#include "io/results.h"

#include "io/state_file.h"

bool results_read(Results *results, const char *path, Error *error) {
  *results = (Results){0};
  Input input;
  if (!input_open(&input, path, error)) return false;
  if (input.content == CONTENT_HISTORY)
    results->history = history_read_from(&input, error);
  else
    results->simulation =
        simulation_read_from(&input, (Job){.work = WORK_STATE}, PHASE_MESH, (Overrides){0}, error);
  input_close(&input);
  return results->simulation || results->history;
}

void results_release(Results *results) {
  simulation_destroy(results->simulation);
  history_destroy(results->history);
}
