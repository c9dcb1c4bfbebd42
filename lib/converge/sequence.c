#include "converge/sequence.h"

#include "base/progress.h"
#include "io/state_file.h"
#include "run/filter.h"
#include "run/input_files.h"
#include "run/run.h"
#include "run/start.h"

static bool read_case(Ladder *ladder, Error *error) {
  const LadderOptions *options = &ladder->options;
  if (input_is_pipe(options->input))
    return refuse(error, "the case is read again for each run; give a file, and not a pipe");
  State *state = state_generate(options->input, options->overrides, error);
  if (!state) return false;
  ladder->dim = state->mesh->dim;
  const Footprint footprint = {.settings = state->settings,
                               .job.work = WORK_SOLVER,
                               .dim = ladder->dim,
                               .cells = state->mesh->cell_count,
                               .includes_held = true};
  const bool chosen =
      footprint_check(footprint, error) && initialise_from_case(state, error) &&
      measures_choose(&ladder->measures, state, options->names, options->norm, error);
  if (chosen)
    warn_of_idle_keys(state, options->aim == AIM_STEADY_STATE ? FOR_STEADY_STATE : FOR_TIME,
                      options->arguments);
  ladder->settings = state->settings;
  state->settings = NULL;
  state_destroy(state);
  return chosen;
}

Ladder *ladder_open(LadderOptions options, Error *error) {
  Ladder *ladder = POOL_NEW(Ladder, error);
  if (!ladder) return NULL;
  ladder->options = options;
  if (logbook_open(&ladder->book, options.folder, options.replace, error) &&
      read_case(ladder, error))
    return ladder;
  ladder_close(ladder);
  return NULL;
}

void ladder_close(Ladder *ladder) {
  if (!ladder) return;
  logbook_close(&ladder->book);
  case_destroy(ladder->settings);
  pool_release(&ladder->pool);
}

static bool is_complete(const Run *run) {
  return run->resumed && run->folder.last[RESULT_FINAL] >= 0 &&
         run->folder.last[RESULT_CHECKPOINT] < 0 &&
         (run->options.aim == AIM_STEADY_STATE ||
          run->state->ledger.time >= run->state->settings->time.end);
}

/* Adds the seconds of any steps that it takes, even if it fails. */
static bool finish(Run *run, double *seconds, Error *error) {
  if (is_complete(run)) return run_review(run, error);
  const double steps = run->state->ledger.step;
  const bool done = run_to_end(run, error);
  if (run->state->ledger.step > steps) *seconds += wall_seconds() - run->opened;
  return done;
}

/* A run enters the logbook once its folder is known to be free, and may be resumed from then on. */
static bool solve(Ladder *ladder, int rung, RungModel model, Error *error) {
  Logbook *book = &ladder->book;
  const Path folder = logbook_run(book, rung, model);
  RunOptions options = usual_run_options(ladder->options.aim);
  options.input = ladder->options.input;
  options.overrides = rung_overrides(ladder->settings, ladder->options.overrides,
                                     book->fineness[rung], model, &ladder->pool);
  options.folder = folder.text;
  options.earlier = rung < book->count ? EARLIER_RESUME : EARLIER_KEEP;
  if (!pool_check(&ladder->pool, error)) return false;
  Run run;
  bool done = run_open(&run, options, error);
  if (done) {
    double uncounted = 0;
    if (rung == book->count) book->seconds[book->count++] = 0;
    done = logbook_save(book, error) &&
           finish(&run, model == FULL_MODEL ? &uncounted : &book->seconds[rung], error);
    if (done && model == MODEL_OF_THE_CASE) ladder->doubts = run.doubts;
    Error later;
    done = logbook_save(book, done ? error : &later) && done;
  }
  run_close(&run);
  return done;
}

static State *read_final(const Ladder *ladder, int rung, RungModel model, Error *error) {
  return state_read(logbook_final(&ladder->book, rung, model).text, STAGE_SOLUTION, (Overrides){0},
                    error);
}

/* The files are read again for each run, and one may have changed on the way. */
static bool compare(const Ladder *ladder, State *state, int rung, RungModel model,
                    Distance *distance, Error *error) {
  State *other = read_final(ladder, rung, model, error);
  const bool done = other && check_same_files(other, state, error) &&
                    measures_compare(&ladder->measures, state, other, distance, error);
  state_destroy(other);
  return done;
}

static bool had_full_model(const Ladder *ladder, const State *state) {
  const double rounding = 1e-10; /* of the sum of the steps */
  const Case *settings = state->settings;
  if (state->physics.epsilon == 0 || settings->adapt.model == MARK_FULL) return true;
  return settings->adapt.model == MARK_BALANCED && !state_switches_heat_apart(state) &&
         (ladder->options.aim == AIM_STEADY_STATE
              ? state_viscous_share(state) == 1
              : state->ledger.viscous_time >= (1 - rounding) * state->ledger.time);
}

static bool take_readings(Ladder *ladder, State *state, Error *error) {
  const int last = ladder->count, count = ladder->measures.count;
  ladder->rung[last] =
      (Rung){.cells = state->mesh->cell_count, .has_full_model = had_full_model(ladder, state)};
  Reading reading[MAX_MEASURES];
  if (!measures_read(&ladder->measures, state, reading, error)) return false;
  for (int rung = 0; rung < last; rung++) {
    Distance distance[MAX_MEASURES];
    if (!compare(ladder, state, rung, MODEL_OF_THE_CASE, distance, error)) return false;
    for (int k = 0; k < count; k++) ladder->series[k].distance[last][rung] = distance[k];
  }
  for (int k = 0; k < count; k++) {
    Series *series = &ladder->series[k];
    series->is_field = ladder->measures.measure[k].quantity != NONE;
    series->is_viscous = state->physics.epsilon > 0;
    series->norm = ladder->measures.norm;
    series->degree = ladder->settings->scheme.degree;
    series->fineness[last] = ladder->book.fineness[last];
    series->reading[last] = reading[k];
    ladder->rung[last].estimate[k] = extrapolate(series, last);
  }
  return true;
}

static bool compare_with_full_model(Ladder *ladder, int index, Error *error) {
  Rung *rung = &ladder->rung[index];
  if (rung->is_compared) return true;
  State *state = solve(ladder, index, FULL_MODEL, error)
                     ? read_final(ladder, index, MODEL_OF_THE_CASE, error)
                     : NULL;
  Distance distance[MAX_MEASURES];
  rung->is_compared = state && compare(ladder, state, index, FULL_MODEL, distance, error);
  for (int k = 0; rung->is_compared && k < ladder->measures.count; k++)
    rung->model_error[k] = distance[k].size;
  state_destroy(state);
  return rung->is_compared || failed_at(error, "with the full model");
}

/* The modelling error is measured on the previous mesh, where the full model is much cheaper,
 * unless that run had the full model everywhere. Under balanced it is then scaled down with the
 * discretisation error; under other rules it is taken as it is. */
static bool find_model_error(Ladder *ladder, Error *error) {
  const int last = ladder->count;
  Rung *rung = &ladder->rung[last];
  if (rung->has_full_model) return true;
  if (last == 0 || rung[-1].has_full_model) return compare_with_full_model(ladder, last, error);
  if (!compare_with_full_model(ladder, last - 1, error)) return false;
  for (int k = 0; k < ladder->measures.count; k++) {
    const double error_before = error_by_finest(&ladder->series[k], last - 1, last);
    const bool falls = ladder->settings->adapt.model == MARK_BALANCED && error_before > 0;
    rung->model_error[k] =
        rung[-1].model_error[k] * (falls ? fmin(rung->estimate[k].error / error_before, 1) : 1);
  }
  return true;
}

bool ladder_climb(Ladder *ladder, double fineness, Error *error) {
  const int last = ladder->count;
  ladder->book.fineness[last] = fineness;
  State *state = solve(ladder, last, MODEL_OF_THE_CASE, error)
                     ? read_final(ladder, last, MODEL_OF_THE_CASE, error)
                     : NULL;
  const bool is_read = state && take_readings(ladder, state, error);
  state_destroy(state);
  if (!is_read || !find_model_error(ladder, error) || !logbook_publish(&ladder->book, last, error))
    return failed_at(error, "run %d", last + 1);
  ladder->count++;
  return true;
}

/* Under balanced the runs converge to the full model, so their distances include its error. */
double ladder_error(const Ladder *ladder, int rung, int measure) {
  const Series *series = &ladder->series[measure];
  const double mesh = error_by_finest(series, rung, ladder->count - 1),
               model = ladder->rung[rung].model_error[measure];
  if (isnan(mesh)) return NAN;
  if (ladder->settings->adapt.model == MARK_BALANCED) return fmax(mesh, model);
  return series->is_field ? hypot(mesh, model) : mesh + model;
}

bool ladder_check_size(const Ladder *ladder, double fineness, Error *error) {
  const int last = ladder->count - 1;
  const double growth = pow(fineness / ladder->book.fineness[last], ladder->dim);
  return footprint_check((Footprint){.settings = ladder->settings,
                                     .job.work = WORK_SOLVER,
                                     .dim = ladder->dim,
                                     .cells = round(growth * ladder->rung[last].cells),
                                     .includes_held = true},
                         error);
}
