#include "run/run.h"

#include <string.h>

#include "analysis/walls.h"
#include "base/interrupt.h"
#include "base/progress.h"
#include "columns/steadiness.h"
#include "io/state_file.h"
#include "run/adaptive_loop.h"
#include "run/record.h"
#include "run/resume.h"
#include "run/start.h"
#include "run/steady_run.h"
#include "time/schedule.h"

static bool check_frames(const Case *settings, Error *error) {
  enum { MOST_FRAMES = 1000000000 }; /* an int numbers them */
  return !(settings->time.end / settings->output.frame_interval > MOST_FRAMES) ||
         case_refuse(settings, "output.frame_interval", error,
                     "it gives more than %d frames; make it longer", MOST_FRAMES);
}

static bool make_ready(State *state, Error *error) {
  if (state->phase == PHASE_MESH) return initialise_from_case(state, error);
  if (!state_require(state, PHASE_SOLUTION, error) || !prepare_first_step(state, error))
    return false;
  return state->ledger.time <= state->settings->time.end ||
         refuse(error, "the state is at t = %g, beyond time.end; go on with --set time.end=T",
                state->ledger.time);
}

RunOptions usual_run_options(Aim aim) {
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
  run->state = run->resumed
                   ? resume_state(&run->folder, options.input, options.overrides, error)
                   : state_read_or_generate(options.input, options.ranks, options.overrides, error);
  if (!ranks_agree(options.ranks, run->state, error)) return false;
  if (options.aim == AIM_STEADY_STATE)
    return steady_run_prepare(run, error) ||
           failed_at(error, "%s", run->resumed ? options.folder : input_name(options.input));
  return case_require_end(run->state->settings, error) &&
         check_frames(run->state->settings, error) &&
         (run->resumed || make_ready(run->state, error) ||
          failed_at(error, "%s", input_name(options.input)));
}

/* The place of no key is the case's origin, which for a state's own case is not the input. */
bool run_made_mesh(const Run *run) {
  return !run->resumed &&
         strcmp(case_place(run->state->settings, ""), input_name(run->options.input)) == 0;
}

void run_close(Run *run) {
  state_destroy(run->state);
  folder_close(&run->folder);
}

static void judge_steadiness(Run *run) {
  run->residual = steady_residual(run->state);
  run->steady = steady_is_reached(run->state, run->residual);
}

/* One turn of the adaptive loop: dyma-step | dyma-reconstruct | dyma-estimate | dyma-mark |
 * dyma-refine. No state is saved within a turn, so only a steady one has flags that are still to be
 * carried out. */
static bool take_turn(Run *run, AdaptiveLoop *loop, Error *error) {
  const State *state = run->state;
  const double end = state->settings->time.end;
  const int every = state->settings->adapt.every;
  if (!loop_step(loop, end, error)) return false;
  if (every > 0 && fmod(state->ledger.step, every) != 0 && state->ledger.time < end) return true;
  if (every != 0 && estimate_is_due(state)) {
    if (!loop_reconstruct(loop, error) || !loop_estimate(loop, error)) return false;
    loop_mark(loop);
  }
  judge_steadiness(run);
  return run->steady || loop_refine(loop, error);
}

static bool take_timed_turn(Run *run, AdaptiveLoop *loop, Error *error) {
  Profile *profile = loop_profile(loop);
  const double since = wall_seconds(), waited = ranks_traffic(run->options.ranks).seconds;
  const bool taken = take_turn(run, loop, error);
  profile->last_turn = wall_seconds() - since;
  profile->waiting += ranks_traffic(run->options.ranks).seconds - waited;
  return taken;
}

static void check_step(Run *run, const Scheme *scheme) {
  const Case *settings = run->state->settings;
  const double time = run->state->ledger.time;
  doubt_entropy(&run->doubts, scheme);
  if (snapshot_at(settings, time) >= 0 || frame_at(settings, time) >= 0)
    doubt_range(&run->doubts, scheme);
}

Pause run_pause(const Run *run, double saved_at) {
  const bool overdue = wall_seconds() - saved_at >= run->options.checkpoint_seconds;
  return (Pause)ranks_largest(run->options.ranks, interrupt_caught() ? STOP
                                                  : overdue          ? SAVE
                                                                     : GO_ON);
}

static bool take_turns(Run *run, AdaptiveLoop *loop, Record *record, Progress *progress,
                       Error *error) {
  const RunOptions *options = &run->options;
  const Ledger *ledger = &run->state->ledger;
  const double start = ledger->time, end = run->state->settings->time.end;
  double saved_at = wall_seconds();
  while (ledger->time < end && !run->steady) {
    const Pause wish = run_pause(run, saved_at);
    if (wish == STOP)
      return record_checkpoint(record, error) &&
             fail(error, "stopped at t = %g, with a checkpoint in %s; continue with --resume",
                  ledger->time, options->folder);
    if (wish == SAVE) {
      if (!record_checkpoint(record, error)) return false;
      saved_at = wall_seconds();
    }
    const double before = ledger->time;
    if (marking_has_tolerance(run->state->settings->adapt.model))
      run->slipping = slipping_wall_share(run->state);
    if (!take_timed_turn(run, loop, error) ||
        !record_step(record, run->residual, run->steady || ledger->time >= end, error)) {
      record_failure(record, error);
      return false;
    }
    check_step(run, loop_scheme(loop));
    run->mean_slipping +=
        (run->slipping - run->mean_slipping) * (ledger->time - before) / (ledger->time - start);
    progress_update(progress, ledger->time, ledger->step, (ledger->time - start) / (end - start));
  }
  return true;
}

bool run_review(Run *run, Error *error) {
  run->state->is_steady = run->options.aim == AIM_STEADY_STATE;
  Scheme *scheme = scheme_create(run->state, error);
  const bool done = scheme && doubt_result(&run->doubts, scheme, error);
  scheme_destroy(scheme);
  return done;
}

bool run_to_end(Run *run, Error *error) {
  if (run->options.aim == AIM_STEADY_STATE) return steady_run_solve(run, error);
  /* A reference run has its model from the first step on, whatever state it starts from. */
  const Marking rule = run->state->settings->adapt.model;
  if (rule == MARK_FULL || rule == MARK_SIMPLE)
    state_set_model(run->state, rule == MARK_FULL ? 1 : 0);
  AdaptiveLoop *loop = loop_create(run->state, error);
  if (!loop) return false;
  Profile *profile = loop_profile(loop);
  profile_book(profile, TIMER_START, run->opened);
  Record record = {.folder = &run->folder, .state = run->state, .profile = profile};
  Progress progress = progress_start(run->options.ranks);
  if (run->resumed) judge_steadiness(run);
  /* A state from dyma-mark starts with its refinement. */
  const bool done = (run->steady || loop_refine(loop, error)) &&
                    (run->resumed ? record_resume : record_start)(&record, error) &&
                    take_turns(run, loop, &record, &progress, error) &&
                    doubt_result(&run->doubts, loop_scheme(loop), error) &&
                    record_finish(&record, error);
  progress_end(&progress);
  record_close(&record);
  run->profile = *profile;
  loop_destroy(loop);
  return done;
}
