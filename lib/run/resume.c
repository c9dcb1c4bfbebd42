#include "run/resume.h"

#include <string.h>

#include "equations/systems.h"
#include "io/state_file.h"
#include "run/input_files.h"

/* Of equal states the first counts: a checkpoint has the newest case. last-good.nc is not here,
 * since it may lack the marking of its step. */
static const Result RESUMABLE[] = {RESULT_CHECKPOINT, RESULT_FINAL, RESULT_SNAPSHOT, RESULT_FRAME};
enum { RESUMABLE_COUNT = sizeof RESUMABLE / sizeof *RESUMABLE };

bool folder_can_resume(const Folder *folder) {
  for (int k = 0; k < RESUMABLE_COUNT && !folder->starting; k++)
    if (folder->last[RESUMABLE[k]] >= 0) return true;
  return false;
}

static Simulation *read_latest(const Folder *folder, Error *error) {
  Simulation *latest = NULL;
  for (int k = 0; k < RESUMABLE_COUNT; k++) {
    const int number = folder->last[RESUMABLE[k]];
    if (number < 0) continue;
    Simulation *read = simulation_read_for(folder_file(folder, RESUMABLE[k], number).text,
                                           (Job){WORK_SOLVER, folder->ranks}, PHASE_SOLUTION,
                                           (Overrides){0}, error);
    if (read && latest && read->state.step <= latest->state.step) {
      simulation_destroy(read);
      continue;
    }
    simulation_destroy(latest);
    latest = read;
    if (!read) break;
  }
  return latest;
}

static Case *copy_case(const Case *settings, const char *origin, Overrides overrides,
                       Error *error) {
  const char *text = case_text(settings);
  return case_parse(text, strlen(text), origin, overrides, system_keys, error);
}

/* A file whose contents can be compared may have any path. */
static bool check_other_keys(const Case *before, const Case *after, bool any_path, Error *error) {
  static const char *const made_alike[] = {"time.end=1", "time.snapshots=", "mesh.file=any.msh"};
  const bool skips_path = any_path && before->mesh.file && after->mesh.file;
  const Overrides overrides = {skips_path ? 3 : 2, made_alike};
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

/* `given` is the state that has the case `after`, or NULL. */
static bool check_change(const State *state, const Case *after, const State *given, Error *error) {
  const Case *before = state->settings;
  return check_other_keys(before, after, given, error) &&
         (!given || check_same_files(state, given, error)) &&
         (after->time.end >= before->time.end ||
          refuse(error, "time.end is earlier than it was")) &&
         check_snapshots(before->time.snapshots, after->time.snapshots, state->time, error);
}

static bool cannot_resume(const Folder *folder, Error *error) {
  const Error cause = *error;
  if (cause.status != STATUS_BAD_INPUT) return false;
  return refuse(error, "cannot resume the run in %s: %s; " START_AFRESH, folder->path,
                cause.message);
}

/* Exchanges the state's case for `*wanted`, if the run can go on with that. */
static bool take_case(const Folder *folder, State *state, Case **wanted, const State *given,
                      Error *error) {
  if (!check_change(state, *wanted, given, error)) return cannot_resume(folder, error);
  Case *before = state->settings;
  case_adopt_defaults(*wanted, before->defaults);
  state->settings = *wanted;
  *wanted = before;
  return true;
}

static bool take_own_case(const Folder *folder, State *state, Overrides overrides, Error *error) {
  Case *wanted = copy_case(state->settings, "the run's case", overrides, error);
  const bool taken = wanted && take_case(folder, state, &wanted, NULL, error);
  case_destroy(wanted);
  return taken;
}

static bool take_given_case(const Folder *folder, State *state, const char *input,
                            Overrides overrides, Error *error) {
  Simulation *given = simulation_read_or_generate(input, folder->ranks, overrides, error);
  const bool taken =
      given && take_case(folder, state, &given->state.settings, &given->state, error);
  simulation_destroy(given);
  return taken;
}

Simulation *resume_simulation(const Folder *folder, const char *input, Overrides overrides,
                              Error *error) {
  Simulation *latest = read_latest(folder, error);
  if (latest && (input ? take_given_case(folder, &latest->state, input, overrides, error)
                       : take_own_case(folder, &latest->state, overrides, error)))
    return latest;
  simulation_destroy(latest);
  return NULL;
}
