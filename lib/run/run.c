#include "run/run.h"

#include <string.h>

#include "base/interrupt.h"
#include "base/progress.h"
#include "io/state_file.h"
#include "run/resume.h"

RunOptions usual_run_options(const Aim *aim) {
  return (RunOptions){
      .aim = aim, .checkpoint_seconds = 300, .tolerance = 1e-10, .most_iterations = 1000};
}

bool run_open(Run *run, RunOptions options, Error *error) {
  *run = (Run){.options = options, .opened = wall_seconds()};
  if (!folder_open(&run->folder, options.folder, options.ranks, error)) return false;
  if (options.earlier == EARLIER_KEEP && folder_held_results(&run->folder))
    return refuse(error, "%s holds results; continue them with --resume, or " START_AFRESH,
                  options.folder);
  run->resumed = options.earlier == EARLIER_RESUME && folder_can_resume(&run->folder);
  if (options.earlier == EARLIER_RESUME && !run->resumed && !run->folder.starting &&
      folder_held_results(&run->folder))
    return refuse(error, "%s holds results, but no state to resume; " START_AFRESH, options.folder);
  run->simulation =
      run->resumed
          ? resume_simulation(&run->folder, options.input, options.overrides, error)
          : simulation_read_or_generate(options.input, options.ranks, options.overrides, error);
  return ranks_agree(options.ranks, run->simulation, error) && options.aim->prepare(run, error);
}

/* The place of no key is the case's origin, which for a state's own case is not the input. */
bool run_made_mesh(const Run *run) {
  return !run->resumed && strcmp(case_place(run->simulation->state.settings, ""),
                                 input_name(run->options.input)) == 0;
}

void run_close(Run *run) {
  simulation_destroy(run->simulation);
  folder_close(&run->folder);
}

Pause run_pause(const Run *run, double saved_at) {
  const bool overdue = wall_seconds() - saved_at >= run->options.checkpoint_seconds;
  return (Pause)ranks_largest(run->options.ranks, interrupt_caught() ? STOP
                                                  : overdue          ? SAVE
                                                                     : GO_ON);
}

bool run_review(Run *run, Error *error) {
  run->simulation->state.is_steady = run->options.aim->purpose == FOR_STEADY_STATE;
  Scheme *scheme = scheme_create(&run->simulation->state, error);
  const bool done = scheme && doubt_result(&run->doubts, scheme, error);
  scheme_destroy(scheme);
  return done;
}

bool run_to_end(Run *run, Error *error) { return run->options.aim->solve(run, error); }
