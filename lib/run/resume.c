#include "run/resume.h"

#include <string.h>

#include "equations/systems.h"
#include "io/state_file.h"

/* Of equal states the first counts: a checkpoint has the newest case. last-good.nc is not here,
 * since it may lack the marking of its step. */
static const Result RESUMABLE[] = {RESULT_CHECKPOINT, RESULT_FINAL, RESULT_SNAPSHOT, RESULT_FRAME};
enum { RESUMABLE_COUNT = sizeof RESUMABLE / sizeof *RESUMABLE };

bool folder_can_resume(const Folder *folder) {
  for (int k = 0; k < RESUMABLE_COUNT && !folder->starting; k++)
    if (folder->last[RESUMABLE[k]] >= 0) return true;
  return false;
}

static State *read_latest(const Folder *folder, Error *error) {
  State *latest = NULL;
  for (int k = 0; k < RESUMABLE_COUNT; k++) {
    const int number = folder->last[RESUMABLE[k]];
    if (number < 0) continue;
    State *state =
        state_read_for(folder_file(folder, RESUMABLE[k], number).text,
                       (Job){WORK_SOLVER, folder->ranks}, STAGE_SOLUTION, (Overrides){0}, error);
    if (state && latest && state->ledger.step <= latest->ledger.step) {
      state_destroy(state);
      continue;
    }
    state_destroy(latest);
    latest = state;
    if (!state) break;
  }
  return latest;
}

static Case *copy_case(const Case *settings, const char *origin, Overrides overrides,
                       Error *error) {
  const char *text = case_text(settings);
  return case_parse(text, strlen(text), origin, overrides, system_keys, error);
}

static bool check_other_keys(const Case *before, const Case *after, Error *error) {
  static const char *const same_schedule[] = {"time.end=1", "time.snapshots="};
  const Overrides overrides = {sizeof same_schedule / sizeof *same_schedule, same_schedule};
  Case *a = copy_case(before, "case", overrides, error);
  Case *b = a ? copy_case(after, "case", overrides, error) : NULL;
  const char *key = b ? case_first_difference(a, b, "") : NULL;
  const bool same = b && (!key || refuse(error, "%s has changed", key));
  case_destroy(a);
  case_destroy(b);
  return same;
}

/* A snapshot that is added in the past would also renumber those that were written. */
static bool check_snapshots(Numbers before, Numbers after, double now, Error *error) {
  int kept = 0;
  for (int k = 0; k < after.count; k++) {
    if (kept < before.count && after.value[k] == before.value[kept])
      kept++;
    else if (after.value[k] < now)
      return refuse(error, "time.snapshots adds %g, and the run is already at t = %g",
                    after.value[k], now);
  }
  return kept == before.count || refuse(error, "time.snapshots has lost %g", before.value[kept]);
}

static bool check_change(const State *state, const Case *after, Error *error) {
  const Case *before = state->settings;
  return check_other_keys(before, after, error) &&
         (after->time.end >= before->time.end ||
          refuse(error, "time.end is earlier than it was")) &&
         check_snapshots(before->time.snapshots, after->time.snapshots, state->ledger.time, error);
}

static Case *wanted_case(const State *latest, const char *input, Overrides overrides,
                         Error *error) {
  if (!input) return copy_case(latest->settings, "the run's case", overrides, error);
  State *given = state_read_or_generate(input, mesh_ranks(latest->mesh), overrides, error);
  if (!given) return NULL;
  Case *settings = given->settings;
  given->settings = NULL;
  state_destroy(given);
  return settings;
}

State *resume_state(const Folder *folder, const char *input, Overrides overrides, Error *error) {
  State *state = read_latest(folder, error);
  Case *wanted = state ? wanted_case(state, input, overrides, error) : NULL;
  if (wanted && check_change(state, wanted, error)) {
    case_adopt_defaults(wanted, state->settings->defaults);
    case_destroy(state->settings);
    state->settings = wanted;
    return state;
  }
  if (wanted) {
    const Error cause = *error;
    error_set(error, cause.status, "cannot resume the run in %s: %s; " START_AFRESH, folder->path,
              cause.message);
  }
  case_destroy(wanted);
  state_destroy(state);
  return NULL;
}
