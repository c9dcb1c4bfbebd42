#include "run/time_run.h"

#include "analysis/wall_layers.h"
#include "base/progress.h"
#include "check/keys.h"
#include "columns/steadiness.h"
#include "io/input.h"
#include "run/adaptive_loop.h"
#include "run/record.h"
#include "run/start.h"
#include "time/schedule.h"

static bool make_ready(Simulation *simulation, Error *error) {
  State *state = &simulation->state;
  if (simulation->phase == PHASE_MESH) return initialise_from_case(simulation, error);
  if (!simulation_require(simulation, PHASE_SOLUTION, error) ||
      !prepare_first_step(simulation, error))
    return false;
  return state->time <= state->settings->time.end ||
         refuse(error, "the state is at t = %g, beyond time.end; go on with --set time.end=T",
                state->time);
}

static bool prepare(Run *run, Error *error) {
  return check_keys_for_time(run->simulation->state.settings, error) &&
         (run->resumed || make_ready(run->simulation, error) ||
          failed_at(error, "%s", input_name(run->options.input)));
}

static void judge_steadiness(Run *run) {
  run->residual = steady_residual(&run->simulation->state);
  run->steady = steady_is_reached(run->simulation, run->residual);
}

/* One turn of the adaptive loop: dyma-step | dyma-reconstruct | dyma-estimate | dyma-mark |
 * dyma-refine. No state is saved within a turn, so only a steady one has flags that are still to be
 * carried out. */
static bool take_turn(Run *run, AdaptiveLoop *loop, Error *error) {
  const State *state = &run->simulation->state;
  const double end = state->settings->time.end;
  const int every = state->settings->adapt.every;
  if (!loop_step(loop, end, error)) return false;
  if (every > 0 && fmod(state->step, every) != 0 && state->time < end) return true;
  if (every != 0 && estimate_is_due(state, &run->simulation->marks)) {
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
  const Case *settings = run->simulation->state.settings;
  const double time = run->simulation->state.time;
  doubt_entropy(&run->doubts, scheme, &run->simulation->controller);
  if (snapshot_at(settings, time) >= 0 || frame_at(settings, time) >= 0)
    doubt_range(&run->doubts, scheme);
}

static bool take_turns(Run *run, AdaptiveLoop *loop, Record *record, Progress *progress,
                       Error *error) {
  const RunOptions *options = &run->options;
  const State *state = &run->simulation->state;
  const double start = state->time, end = run->simulation->state.settings->time.end;
  double saved_at = wall_seconds();
  while (state->time < end && !run->steady) {
    const Pause wish = run_pause(run, saved_at);
    if (wish == STOP)
      return record_checkpoint(record, error) &&
             fail(error, "stopped at t = %g, with a checkpoint in %s; continue with --resume",
                  state->time, options->folder);
    if (wish == SAVE) {
      if (!record_checkpoint(record, error)) return false;
      saved_at = wall_seconds();
    }
    const double before = state->time;
    if (marking_has_tolerance(run->simulation->state.settings->adapt.model))
      run->slipping = slipping_wall_share(&run->simulation->state);
    if (!take_timed_turn(run, loop, error) ||
        !record_step(record, run->residual, run->steady || state->time >= end, error)) {
      record_failure(record, error);
      return false;
    }
    check_step(run, loop_scheme(loop));
    run->mean_slipping +=
        (run->slipping - run->mean_slipping) * (state->time - before) / (state->time - start);
    progress_update(progress, state->time, state->step, (state->time - start) / (end - start));
  }
  return true;
}

static bool solve(Run *run, Error *error) {
  /* A reference run has its model from the first step on, whatever state it starts from. */
  const Marking rule = run->simulation->state.settings->adapt.model;
  if (rule == MARK_FULL || rule == MARK_SIMPLE)
    state_set_model(&run->simulation->state, rule == MARK_FULL ? 1 : 0);
  AdaptiveLoop *loop = loop_create(run->simulation, error);
  if (!loop) return false;
  Profile *profile = loop_profile(loop);
  profile_book(profile, TIMER_START, run->opened);
  Record record = {.folder = &run->folder, .simulation = run->simulation, .profile = profile};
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

const Aim TO_END_TIME = {FOR_TIME, prepare, solve};
