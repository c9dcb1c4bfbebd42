#include "run/steady_run.h"

#include <string.h>

#include "analysis/distance.h"
#include "base/progress.h"
#include "check/keys.h"
#include "dg/range.h"
#include "io/input.h"
#include "run/adaptive_loop.h"
#include "run/record.h"
#include "run/remesh.h"
#include "run/start.h"
#include "scheme/slow_flow.h"
#include "steady/continuation.h"
#include "steady/diagnosis.h"

/* Of the reference: the residual at which the indicators show where to refine. */
static const double FIT_TO_REFINE = 1e-5;

enum { OWN_COLUMNS = 4 };

typedef struct {
  Run *run;
  AdaptiveLoop *loop;
  Continuation continuation;
  Record record;
  Row columns; /* that the history has beyond a run's */
  int markings, iterations;
  double cells_before; /* the last change of the mesh */
  double saved_at;     /* in wall seconds */
  double distance;     /* from the steady state, when it was last measured */
  Pool pool;
} SteadyRun;

/* Without its viscosity a flow may have no steady state to mark. */
static void choose_first_model(State *state) {
  const Marking rule = state->settings->adapt.model;
  if (rule != MARK_FIXED)
    state_set_model(state,
                    rule == MARK_FULL || (rule != MARK_SIMPLE && state->physics.epsilon > 0));
}

/* Where the folder's continuation left off, if it had begun. */
static bool read_start(const Run *run, ContinuationStart *from, Error *error) {
  History *history = history_read(folder_file(&run->folder, RESULT_HISTORY, 0).text, error);
  if (!history) return false;
  const double *step = history_column(history, "step"), *cfl = history_column(history, "cfl"),
               *degree = history_column(history, "degree");
  const bool is_steady = step && cfl && degree;
  for (size_t r = 0; is_steady && r < history->rows; r++)
    if (step[r] == run->simulation->state.step && step[r] > 0 && cfl[r] > 0 && degree[r] >= 0 &&
        degree[r] <= run->simulation->state.settings->scheme.degree)
      *from = (ContinuationStart){(int)degree[r], cfl[r], .smears = degree[r] == 0};
  history_destroy(history);
  return is_steady || refuse(error, "it holds a run in time; use another folder");
}

static bool make_ready(Run *run, Error *error) {
  State *state = &run->simulation->state;
  Defaults defaults = state->settings->defaults;
  /* A steady state that has the plain flux, as those of the first releases do, keeps it. */
  const bool keeps_flux =
      defaults.purpose == FOR_STEADY_STATE && run->simulation->phase != PHASE_MESH;
  defaults.purpose = FOR_STEADY_STATE;
  case_adopt_defaults(state->settings, defaults);
  Ranks *ranks = run->options.ranks;
  if (!check_keys_for_steady_state(state->settings, error) ||
      !ranks_agree(ranks, newton_check_memory(state, (double)mesh_cell_total(state->mesh), error),
                   error))
    return false;
  if (run->resumed)
    return ranks_agree(ranks, read_start(run, &(ContinuationStart){0}, error), error);
  Simulation *simulation = run->simulation;
  if (!(simulation->phase == PHASE_MESH ? initialise_from_case(simulation, error)
                                        : simulation_require(simulation, PHASE_SOLUTION, error)))
    return false;
  /* The sums of a run tell of its path through time, which a steady state has not. */
  simulation_forget_past(simulation);
  take_up_foreign_solution(state);
  choose_first_model(state);
  if (!keeps_flux) state->physics.upwinding = STEADY_UPWINDING_TO_BE_FOUND;
  state_keep_as_previous(state);
  return true;
}

static bool prepare(Run *run, Error *error) {
  return make_ready(run, error) ||
         failed_at(error, "%s",
                   run->resumed ? run->options.folder : input_name(run->options.input));
}

static void fill_columns(SteadyRun *steady) {
  const Continuation *continuation = &steady->continuation;
  Row *row = &steady->columns;
  row->count = 0;
  row_add(row, "residual", "root mean square of the scaled change in one explicit local step",
          continuation_norm(continuation));
  row_add(row, "cfl", "length of the next pseudo-time step, in explicit local steps",
          continuation->time.cfl);
  row_add(row, "degree", "degree at which the residual is taken",
          continuation_degree(continuation));
  row_add(row, "linear_iterations", "iterations of GMRES in this step",
          continuation->time.last.linear.iterations);
}

/* The first row of the history has the residual at the scheme's degree. */
static bool start(SteadyRun *steady, Error *error) {
  Run *run = steady->run;
  Continuation *continuation = &steady->continuation;
  const ContinuationStart warm = warm_start(&run->simulation->state);
  if (!continuation_open(continuation, loop_scheme(steady->loop), error) ||
      !continuation_find_reference(continuation, !run->resumed, error) ||
      !continuation_start(continuation, warm, error))
    return false;
  ContinuationStart from =
      continuation_is_at_initial_data(continuation) ? cold_start(&run->simulation->state) : warm;
  if (!ranks_agree(run->options.ranks,
                   row_create(&steady->columns, OWN_COLUMNS, &steady->pool, error) &&
                       (!run->resumed || read_start(run, &from, error)),
                   error))
    return false;
  continuation->time.cfl = from.cfl;
  state_keep_as_previous(&run->simulation->state);
  fill_columns(steady);
  if (!(run->resumed ? record_resume : record_start)(&steady->record, error)) return false;
  if (run->options.watch) run->options.watch(&run->simulation->state, &steady->columns);
  return (from.degree == warm.degree && !from.smears) ||
         continuation_start(continuation, from, error);
}

static bool save_if_wanted(SteadyRun *steady, Error *error) {
  const Run *run = steady->run;
  const Pause pause = run_pause(run, steady->saved_at);
  if (pause == GO_ON) return true;
  if (!record_checkpoint(&steady->record, error)) return false;
  steady->saved_at = wall_seconds();
  return pause == SAVE ||
         fail(error,
              "stopped after %.0f iterations, with a checkpoint in %s; continue with --resume",
              run->simulation->state.step, run->options.folder);
}

static bool iterate(SteadyRun *steady, double share, Error *error) {
  State *state = &steady->run->simulation->state;
  if (!continuation_step(&steady->continuation, share, error)) return false;
  steady->iterations++;
  state->step++;
  steady->run->simulation->phase = PHASE_SOLUTION;
  state_keep_as_previous(state);
  fill_columns(steady);
  if (steady->run->options.watch) steady->run->options.watch(state, &steady->columns);
  return record_step(&steady->record, NAN, true, error);
}

typedef enum { OUT_OF_ITERATIONS, STALLED, DRIFTING } Ending;

static bool give_up(SteadyRun *steady, Ending ending, Error *error) {
  Continuation *continuation = &steady->continuation;
  State *state = &steady->run->simulation->state;
  if (!continuation_retreat(continuation, error)) return false;
  state_keep_as_previous(state);
  const double share = continuation_norm(continuation) / continuation->reference;
  if (ending == STALLED)
    diagnose(&continuation->time, error);
  else if (ending == DRIFTING)
    error_set(error, STATUS_FAILED,
              "the residual no longer falls, but the flow or its force may still be %.2g of its "
              "size from rest; see with dyma-run whether it drifts, or start from the steady state "
              "of a case nearby",
              steady->distance);
  else
    error_set(error, STATUS_FAILED, "that is all that --iterations allows; go on with --resume");
  error_locate(error, "no steady state after %.0f iterations, at %.2g of the first residual",
               state->step, share);
  record_failure(&steady->record, error);
  return false;
}

/* Until the residual is small, or has stalled. Ends at the best solution. */
static bool iterate_to(SteadyRun *steady, double share, Convergence *status, Error *error) {
  Continuation *continuation = &steady->continuation;
  while ((*status = continuation_status(continuation, share)) == CONVERGING) {
    if (steady->iterations >= steady->run->options.most_iterations)
      return record_checkpoint(&steady->record, error) && give_up(steady, OUT_OF_ITERATIONS, error);
    if (!save_if_wanted(steady, error) || !iterate(steady, share, error)) return false;
  }
  if (*status == STAGNATED && isinf(continuation->ceiling)) return give_up(steady, STALLED, error);
  if (continuation->best_norm < continuation_norm(continuation) &&
      !continuation_retreat(continuation, error))
    return false;
  state_keep_as_previous(&steady->run->simulation->state);
  return true;
}

static bool force_distance_to(State *state, const FlowScales *scales, Vec *other, double *distance,
                              Error *error) {
  State there = *state;
  there.u = other;
  Load own, others;
  if (!flow_load(state, scales, &own, error) || !flow_load(&there, scales, &others, error))
    return false;
  *distance = force_distance(state, scales, own, others.force);
  return true;
}

/* By a full Newton update. One that has met only a part of its equation has gone a part of the way.
 */
static bool measure_distance(SteadyRun *steady, Error *error) {
  State *state = &steady->run->simulation->state;
  const Newton *newton = steady->continuation.time.newton;
  const double left = pseudo_time_predict(&steady->continuation.time);
  const FlowScales scales = flow_scales(state, newton->residual.trial);
  double of_force = 0;
  if (state->settings->output.forces &&
      !force_distance_to(state, &scales, newton->residual.trial, &of_force, error))
    return false;
  steady->distance =
      left < 1 ? fmax(field_distance(state, &scales), of_force) / (1 - left) : HUGE_VAL;
  return true;
}

/* A residual in the units of sound, and of each cell's own step, can be small in a slow flow or in
 * thin cells that are still far from rest. */
static bool solve(SteadyRun *steady, double share, Error *error) {
  const double further = 0.1;
  for (Convergence status;;) {
    if (!iterate_to(steady, share, &status, error) || !measure_distance(steady, error))
      return false;
    if (steady->distance < steady_distance(share)) return true;
    if (status == STAGNATED) return give_up(steady, DRIFTING, error);
    continuation_further(&steady->continuation, further);
  }
}

/* Those that bring the mesh to its finest level, for which a rough solution is enough. */
static int rough_markings(const Case *settings) {
  return settings->adapt.mesh == REFINE_NONE ? 0 : settings->adapt.levels;
}

/* Marks could take turns for ever. So after the first markings cells are only switched on and
 * refined, and in the end the marks are taken to stand; those of the mesh, as soon as it hardly
 * grows. Returns whether the model has changed. */
static bool restrain_marks(const SteadyRun *steady) {
  State *state = &steady->run->simulation->state;
  const int free_markings = 1 + rough_markings(state->settings);
  const bool is_free = steady->markings < free_markings;
  const bool is_over = steady->markings > 2 * free_markings + 2;
  const double hardly = 1.01;
  const bool mesh_stands =
      is_over || (double)mesh_cell_total(state->mesh) < hardly * steady->cells_before;
  bool has_changed = false;
  for (int b = 0; b < state->space->batches; b++) {
    Vec *flags = &steady->run->simulation->marks.flags[b];
    if (!is_free) *flags = mesh_stands ? vec_of(0) : vec_max(*flags, vec_of(0));
    for (int p = 0; p < MAX_PROCESSES; p++) {
      const Vec was = state->last_model[p][b];
      Vec *model = &state->model[p][b];
      if (!is_free) *model = is_over ? was : vec_max(*model, was);
      has_changed |= mask_any(vec_positive(vec_abs(*model - was)));
    }
  }
  return ranks_any(steady->run->options.ranks, has_changed);
}

/* Leaves the indicators in the state, if nothing changes. */
static bool adapt(SteadyRun *steady, bool *has_changed, Error *error) {
  State *state = &steady->run->simulation->state;
  Continuation *continuation = &steady->continuation;
  *has_changed = false;
  if (state->settings->adapt.every == 0) return true;
  if (!loop_reconstruct(steady->loop, error) || !loop_estimate(steady->loop, error)) return false;
  loop_mark(steady->loop);
  *has_changed = restrain_marks(steady);
  steady->markings++;
  ContinuationStart from = warm_start(state);
  if (refinement_is_flagged(steady->run->simulation)) {
    *has_changed = true;
    steady->cells_before = (double)mesh_cell_total(state->mesh);
    continuation_close(continuation);
    if (!loop_refine(steady->loop, error) ||
        !continuation_open(continuation, loop_scheme(steady->loop), error))
      return false;
  } else {
    from.cfl = fmax(from.cfl, continuation->time.cfl);
  }
  steady->run->simulation->phase = *has_changed ? PHASE_SOLUTION : PHASE_ESTIMATED;
  if (*has_changed) state_keep_as_previous(state);
  return !*has_changed || continuation_start(continuation, from, error);
}

static bool solve_and_adapt(SteadyRun *steady, Error *error) {
  const double tolerance = steady->run->options.tolerance;
  const int rough = rough_markings(steady->run->simulation->state.settings);
  for (bool has_changed;;) {
    const bool is_rough = steady->markings < rough;
    Convergence status;
    if (!(is_rough ? iterate_to(steady, fmax(FIT_TO_REFINE, tolerance), &status, error)
                   : solve(steady, tolerance, error)) ||
        !adapt(steady, &has_changed, error))
      return false;
    if (has_changed) continue;
    if (!is_rough) return true;
    steady->markings = rough;
  }
}

static bool run_to_steady_state(Run *run, Error *error) {
  run->simulation->state.is_steady = true;
  SteadyRun steady = {.run = run, .loop = loop_create(run->simulation, error)};
  if (!steady.loop) return false;
  steady.saved_at = wall_seconds();
  steady.record = (Record){.folder = &run->folder,
                           .simulation = run->simulation,
                           .profile = loop_profile(steady.loop),
                           .more = &steady.columns};
  const bool done = start(&steady, error) && solve_and_adapt(&steady, error) &&
                    doubt_result(&run->doubts, loop_scheme(steady.loop), error) &&
                    record_finish(&steady.record, error);
  if (done) {
    run->steady = true;
    run->residual = continuation_norm(&steady.continuation);
    run->first_residual = steady.continuation.reference;
  }
  record_close(&steady.record);
  continuation_close(&steady.continuation);
  loop_destroy(steady.loop);
  pool_release(&steady.pool);
  return done;
}

const Aim TO_STEADY_STATE = {FOR_STEADY_STATE, prepare, run_to_steady_state};
