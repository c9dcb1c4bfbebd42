#include "run/steady_run.h"

#include <string.h>

#include "adapt/mark.h"
#include "analysis/distance.h"
#include "base/interrupt.h"
#include "base/progress.h"
#include "dg/boundary_kind.h"
#include "dg/data.h"
#include "dg/range.h"
#include "run/adaptive_loop.h"
#include "run/record.h"
#include "run/refine.h"
#include "run/start.h"
#include "steady/continuation.h"
#include "steady/diagnosis.h"

/* Of the reference: the residual at which the indicators show where to refine. */
static const double FIT_TO_REFINE = 1e-5;

enum { OWN_COLUMNS = 4 };

typedef struct {
  Run *run;
  Solver *solver;
  Search search;
  Record record;
  Row columns; /* that the history has beyond a run's */
  int markings, iterations;
  double cells_before; /* the last change of the mesh */
  double saved_at;     /* in wall seconds */
  double distance;     /* from the steady state, when it was last measured */
  Pool pool;
} Course;

static bool check_data(const State *state, Error *error) {
  const Case *settings = state->settings;
  bool uses_time = formulas_use(&settings->source, ON_TIME);
  for (int k = 0; k < settings->boundary_count; k++)
    uses_time |= boundary_uses_time(&settings->boundary[k]);
  return !uses_time ||
         refuse(error, "the source or the boundary data uses t, and so has no steady state; give "
                       "it its final value, with --set if need be");
}

/* The sums of a run tell of its path through time, which a steady state has not. */
static void forget_the_past(State *state) {
  const Ledger past = state->ledger;
  state->ledger = (Ledger){.time = past.time,
                           .start_time = past.time,
                           .estimated_until = past.time,
                           .amplitude = past.amplitude,
                           .data_range = past.data_range,
                           .reference_density = past.reference_density,
                           .reference_speed = past.reference_speed,
                           .reference_length = past.reference_length};
  state->has_mean = false;
  state->stage = STAGE_SOLUTION;
}

/* Without its viscosity a flow may have no steady state to mark. */
static void choose_first_model(State *state) {
  const Marking rule = state->settings->adapt.model;
  if (rule != MARK_FIXED)
    state_set_model(state,
                    rule == MARK_FULL || (rule != MARK_SIMPLE && state->physics.epsilon > 0));
}

/* Where the folder's search left off, if it had begun. */
static bool read_footing(const Run *run, Footing *footing, Error *error) {
  History *history = history_read(folder_file(&run->folder, RESULT_HISTORY, 0).text, error);
  if (!history) return false;
  const double *step = history_column(history, "step"), *cfl = history_column(history, "cfl"),
               *degree = history_column(history, "degree");
  const bool is_steady = step && cfl && degree;
  for (size_t r = 0; is_steady && r < history->rows; r++)
    if (step[r] == run->state->ledger.step && step[r] > 0 && cfl[r] > 0 && degree[r] >= 0 &&
        degree[r] <= run->state->settings->scheme.degree)
      *footing = (Footing){(int)degree[r], cfl[r]};
  history_destroy(history);
  return is_steady || refuse(error, "it holds a run in time; use another folder");
}

bool steady_run_prepare(Run *run, Error *error) {
  State *state = run->state;
  Defaults defaults = state->settings->defaults;
  defaults.purpose = FOR_STEADY_STATE;
  case_adopt_defaults(state->settings, defaults);
  Ranks *ranks = run->options.ranks;
  if (!check_data(state, error) ||
      !ranks_agree(ranks, newton_check_memory(state, (double)mesh_cell_total(state->mesh), error),
                   error))
    return false;
  if (run->resumed) return ranks_agree(ranks, read_footing(run, &(Footing){0}, error), error);
  if (!(state->stage == STAGE_MESH ? initialise_from_case(state, error)
                                   : state_require(state, STAGE_SOLUTION, error)))
    return false;
  forget_the_past(state);
  take_up_foreign_solution(state);
  choose_first_model(state);
  state_keep_as_previous(state);
  return true;
}

static void fill_columns(Course *course) {
  const Newton *newton = course->search.newton;
  Row *row = &course->columns;
  row->count = 0;
  row_add(row, "residual", "root mean square of the scaled change in one explicit local step",
          newton->norm);
  row_add(row, "cfl", "length of the next pseudo-time step, in explicit local steps", newton->cfl);
  row_add(row, "degree", "degree at which the residual is taken", newton->residual.degree);
  row_add(row, "linear_iterations", "iterations of GMRES in this step",
          newton->last.linear.iterations);
}

/* The first row of the history has the residual at the scheme's degree. */
static bool start(Course *course, Error *error) {
  Run *run = course->run;
  Search *search = &course->search;
  const Footing warm = warm_footing(run->state);
  if (!search_open(search, solver_scheme(course->solver), error) ||
      !search_find_reference(search, error) || !search_start(search, warm, error))
    return false;
  Footing footing = search_is_at_initial_data(search) ? cold_footing() : warm;
  if (!ranks_agree(run->options.ranks,
                   row_create(&course->columns, OWN_COLUMNS, &course->pool, error) &&
                       (!run->resumed || read_footing(run, &footing, error)),
                   error))
    return false;
  search->newton->cfl = footing.cfl;
  state_keep_as_previous(run->state);
  fill_columns(course);
  if (!(run->resumed ? record_resume : record_start)(&course->record, error)) return false;
  if (run->options.watch) run->options.watch(run->state, &course->columns);
  return footing.degree == warm.degree || search_start(search, footing, error);
}

static bool save_if_wanted(Course *course, Error *error) {
  const Run *run = course->run;
  const Pause pause = run_pause(run, course->saved_at);
  if (pause == GO_ON) return true;
  if (!record_checkpoint(&course->record, error)) return false;
  course->saved_at = wall_seconds();
  return pause == SAVE ||
         fail(error,
              "stopped after %.0f iterations, with a checkpoint in %s; continue with --resume",
              run->state->ledger.step, run->options.folder);
}

static bool iterate(Course *course, double share, Error *error) {
  State *state = course->run->state;
  if (!search_step(&course->search, share, error)) return false;
  course->iterations++;
  state->ledger.step++;
  state->stage = STAGE_SOLUTION;
  state_keep_as_previous(state);
  fill_columns(course);
  if (course->run->options.watch) course->run->options.watch(state, &course->columns);
  return record_step(&course->record, NAN, true, error);
}

typedef enum { OUT_OF_ITERATIONS, STALLED, DRIFTING } Ending;

static bool give_up(Course *course, Ending ending, Error *error) {
  Search *search = &course->search;
  State *state = course->run->state;
  if (!search_retreat(search, error)) return false;
  state_keep_as_previous(state);
  const double share = search->newton->norm / search->reference;
  if (ending == STALLED)
    diagnose(search->newton, error);
  else if (ending == DRIFTING)
    error_set(error, STATUS_FAILED,
              "the residual no longer falls, but the flow or its force may still be %.2g of its "
              "size from rest; see with dyma-run whether it drifts, or start from the steady state "
              "of a case nearby",
              course->distance);
  else
    error_set(error, STATUS_FAILED, "that is all that --iterations allows; go on with --resume");
  error_locate(error, "no steady state after %.0f iterations, at %.2g of the first residual",
               state->ledger.step, share);
  record_failure(&course->record, error);
  return false;
}

/* Until the residual is small, or has stalled. Ends at the best solution. */
static bool iterate_to(Course *course, double share, Prospect *prospect, Error *error) {
  Search *search = &course->search;
  while ((*prospect = search_prospect(search, share)) == SEARCH_GOES_ON) {
    if (course->iterations >= course->run->options.most_iterations)
      return record_checkpoint(&course->record, error) && give_up(course, OUT_OF_ITERATIONS, error);
    if (!save_if_wanted(course, error) || !iterate(course, share, error)) return false;
  }
  if (*prospect == SEARCH_HAS_STALLED && isinf(search->ceiling))
    return give_up(course, STALLED, error);
  if (search->best_norm < search->newton->norm && !search_retreat(search, error)) return false;
  state_keep_as_previous(course->run->state);
  return true;
}

/* Leaves the state's solution as it was. */
static bool force_distance_to(State *state, const FlowScales *scales, Vec *other, double *distance,
                              Error *error) {
  Forces *forces = forces_create(state, error);
  bool found = forces && forces_update(forces, error);
  if (found) {
    const Load load = flow_load(state, scales, forces);
    Vec *own = state->u;
    state->u = other;
    found = forces_update(forces, error);
    state->u = own;
    if (found)
      *distance = force_distance(state, scales, load, flow_load(state, scales, forces).force);
  }
  forces_destroy(forces);
  return found;
}

/* By a full Newton update. One that has met only a part of its equation has gone a part of the way.
 */
static bool measure_distance(Course *course, Error *error) {
  State *state = course->run->state;
  Newton *newton = course->search.newton;
  const double left = newton_predict(newton);
  const FlowScales scales = flow_scales(state, newton->residual.trial);
  double of_force = 0;
  if (state->settings->output.forces &&
      !force_distance_to(state, &scales, newton->residual.trial, &of_force, error))
    return false;
  course->distance =
      left < 1 ? fmax(field_distance(state, &scales), of_force) / (1 - left) : HUGE_VAL;
  return true;
}

/* A residual in the units of sound, and of each cell's own step, can be small in a slow flow or in
 * thin cells that are still far from rest. */
static bool solve(Course *course, double share, Error *error) {
  const double further = 0.1;
  for (Prospect prospect;;) {
    if (!iterate_to(course, share, &prospect, error) || !measure_distance(course, error))
      return false;
    if (course->distance < steady_distance(share)) return true;
    if (prospect == SEARCH_HAS_STALLED) return give_up(course, DRIFTING, error);
    search_further(&course->search, further);
  }
}

/* Those that bring the mesh to its finest level, for which a rough solution is enough. */
static int rough_markings(const Case *settings) {
  return settings->adapt.mesh == REFINE_NONE ? 0 : settings->adapt.levels;
}

/* Marks could take turns for ever. So after the first markings cells are only switched on and
 * refined, and in the end the marks are taken to stand; those of the mesh, as soon as it hardly
 * grows. Returns whether the model has changed. */
static bool restrain_marks(const Course *course) {
  State *state = course->run->state;
  const int free_markings = 1 + rough_markings(state->settings);
  const bool is_free = course->markings < free_markings;
  const bool is_over = course->markings > 2 * free_markings + 2;
  const double hardly = 1.01;
  const bool mesh_stands =
      is_over || (double)mesh_cell_total(state->mesh) < hardly * course->cells_before;
  bool has_changed = false;
  for (int b = 0; b < state->space->batches; b++) {
    if (!is_free) state->flags[b] = mesh_stands ? vec_of(0) : vec_max(state->flags[b], vec_of(0));
    for (int p = 0; p < MAX_PROCESSES; p++) {
      const Vec was = state->last_model[p][b];
      Vec *model = &state->model[p][b];
      if (!is_free) *model = is_over ? was : vec_max(*model, was);
      has_changed |= mask_any(vec_positive(vec_abs(*model - was)));
    }
  }
  return ranks_any(course->run->options.ranks, has_changed);
}

/* Leaves the indicators in the state, if nothing changes. */
static bool adapt(Course *course, bool *has_changed, Error *error) {
  State *state = course->run->state;
  Search *search = &course->search;
  *has_changed = false;
  if (state->settings->adapt.every == 0) return true;
  if (!solver_reconstruct(course->solver, error) || !solver_estimate(course->solver, error))
    return false;
  solver_mark(course->solver);
  *has_changed = restrain_marks(course);
  course->markings++;
  Footing footing = warm_footing(state);
  if (refinement_is_flagged(state)) {
    *has_changed = true;
    course->cells_before = (double)mesh_cell_total(state->mesh);
    search_close(search);
    if (!solver_refine(course->solver, error) ||
        !search_open(search, solver_scheme(course->solver), error))
      return false;
  } else {
    footing.cfl = fmax(footing.cfl, search->newton->cfl);
  }
  state->stage = *has_changed ? STAGE_SOLUTION : STAGE_ESTIMATED;
  if (*has_changed) state_keep_as_previous(state);
  return !*has_changed || search_start(search, footing, error);
}

static bool solve_and_adapt(Course *course, Error *error) {
  const double tolerance = course->run->options.tolerance;
  const int rough = rough_markings(course->run->state->settings);
  for (bool has_changed;;) {
    const bool is_rough = course->markings < rough;
    Prospect prospect;
    if (!(is_rough ? iterate_to(course, fmax(FIT_TO_REFINE, tolerance), &prospect, error)
                   : solve(course, tolerance, error)) ||
        !adapt(course, &has_changed, error))
      return false;
    if (has_changed) continue;
    if (!is_rough) return true;
    course->markings = rough;
  }
}

bool steady_run_solve(Run *run, Error *error) {
  run->state->is_steady = true;
  Course course = {.run = run, .solver = solver_create(run->state, error)};
  if (!course.solver) return false;
  course.saved_at = wall_seconds();
  course.record = (Record){.folder = &run->folder,
                           .state = run->state,
                           .profile = solver_profile(course.solver),
                           .more = &course.columns};
  const bool done = start(&course, error) && solve_and_adapt(&course, error) &&
                    doubt_result(&run->doubts, solver_scheme(course.solver), error) &&
                    record_finish(&course.record, error);
  if (done) {
    run->steady = true;
    run->residual = course.search.newton->norm;
    run->first_residual = course.search.reference;
  }
  record_close(&course.record);
  search_close(&course.search);
  solver_destroy(course.solver);
  pool_release(&course.pool);
  return done;
}
