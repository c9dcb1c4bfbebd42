#include "converge/sequence.h"

#include "base/progress.h"
#include "io/state_file.h"
#include "run/filter.h"
#include "run/input_files.h"
#include "run/run.h"
#include "run/start.h"

static bool read_case(MeshSequence *sequence, Error *error) {
  const SequenceOptions *options = &sequence->options;
  if (input_is_pipe(options->input))
    return refuse(error, "the case is read again for each run; give a file, and not a pipe");
  Simulation *simulation = simulation_generate(options->input, options->overrides, error);
  if (!simulation) return false;
  sequence->dim = simulation->state.mesh->dim;
  const Footprint footprint = solver_footprint(simulation->state.settings, simulation->state.mesh,
                                               simulation->state.mesh->cell_count);
  const bool chosen =
      footprint_check(footprint, error) && initialise_from_case(simulation, error) &&
      measures_choose(&sequence->measures, simulation, options->names, options->norm, error);
  if (chosen) warn_of_idle_keys(simulation, options->aim->purpose, options->arguments);
  sequence->settings = simulation->state.settings;
  simulation->state.settings = NULL;
  simulation_destroy(simulation);
  return chosen;
}

MeshSequence *sequence_open(SequenceOptions options, Error *error) {
  MeshSequence *sequence = POOL_NEW(MeshSequence, error);
  if (!sequence) return NULL;
  sequence->options = options;
  if (run_table_open(&sequence->table, options.folder, options.replace, error) &&
      read_case(sequence, error))
    return sequence;
  sequence_close(sequence);
  return NULL;
}

void sequence_close(MeshSequence *sequence) {
  if (!sequence) return;
  run_table_close(&sequence->table);
  case_destroy(sequence->settings);
  pool_release(&sequence->pool);
}

static bool is_complete(const Run *run) {
  return run->resumed && run->folder.last[RESULT_FINAL] >= 0 &&
         run->folder.last[RESULT_CHECKPOINT] < 0 &&
         (run->options.aim->purpose == FOR_STEADY_STATE ||
          run->simulation->state.time >= run->simulation->state.settings->time.end);
}

/* Adds the seconds of any steps that it takes, even if it fails. */
static bool finish(Run *run, double *seconds, Error *error) {
  if (is_complete(run)) return run_review(run, error);
  const double steps = run->simulation->state.step;
  const bool done = run_to_end(run, error);
  if (run->simulation->state.step > steps) *seconds += wall_seconds() - run->opened;
  return done;
}

/* A run enters the table of runs once its folder is known to be free, and may be resumed from then
 * on. */
static bool solve(MeshSequence *sequence, int level, LevelModel model, Error *error) {
  RunTable *table = &sequence->table;
  const Path folder = run_table_folder(table, level, model);
  RunOptions options = usual_run_options(sequence->options.aim);
  options.input = sequence->options.input;
  options.overrides = level_overrides(sequence->settings, sequence->options.overrides,
                                      table->fineness[level], model, &sequence->pool);
  options.folder = folder.text;
  options.earlier = level < table->count ? EARLIER_RESUME : EARLIER_KEEP;
  if (!pool_check(&sequence->pool, error)) return false;
  Run run;
  bool done = run_open(&run, options, error);
  if (done) {
    double uncounted = 0;
    if (level == table->count) table->seconds[table->count++] = 0;
    done = run_table_save(table, error) &&
           finish(&run, model == FULL_MODEL ? &uncounted : &table->seconds[level], error);
    if (done && model == MODEL_OF_THE_CASE) sequence->doubts = run.doubts;
    Error later;
    done = run_table_save(table, done ? error : &later) && done;
  }
  run_close(&run);
  return done;
}

static Simulation *read_final(const MeshSequence *sequence, int level, LevelModel model,
                              Error *error) {
  return simulation_read(run_table_final(&sequence->table, level, model).text, PHASE_SOLUTION,
                         (Overrides){0}, error);
}

/* The files are read again for each run, and one may have changed on the way. */
static bool compare(const MeshSequence *sequence, Simulation *simulation, int level,
                    LevelModel model, Distance *distance, Error *error) {
  Simulation *other = read_final(sequence, level, model, error);
  const bool done = other && check_same_files(&other->state, &simulation->state, error) &&
                    measures_compare(&sequence->measures, simulation, other, distance, error);
  simulation_destroy(other);
  return done;
}

static bool had_full_model(const MeshSequence *sequence, const Simulation *simulation) {
  const double rounding = 1e-10; /* of the sum of the steps */
  const Case *settings = simulation->state.settings;
  if (simulation->state.physics.epsilon == 0 || settings->adapt.model == MARK_FULL) return true;
  return settings->adapt.model == MARK_BALANCED && !state_switches_heat_apart(&simulation->state) &&
         (sequence->options.aim->purpose == FOR_STEADY_STATE
              ? state_viscous_share(&simulation->state) == 1
              : simulation->controller.viscous_time >= (1 - rounding) * simulation->state.time);
}

static bool take_readings(MeshSequence *sequence, Simulation *simulation, Error *error) {
  const int last = sequence->count, count = sequence->measures.count;
  sequence->level[last] = (Level){.cells = simulation->state.mesh->cell_count,
                                  .has_full_model = had_full_model(sequence, simulation)};
  Reading reading[MAX_MEASURES];
  if (!measures_read(&sequence->measures, simulation, reading, error)) return false;
  for (int level = 0; level < last; level++) {
    Distance distance[MAX_MEASURES];
    if (!compare(sequence, simulation, level, MODEL_OF_THE_CASE, distance, error)) return false;
    for (int k = 0; k < count; k++) sequence->series[k].distance[last][level] = distance[k];
  }
  for (int k = 0; k < count; k++) {
    Series *series = &sequence->series[k];
    series->is_field = sequence->measures.measure[k].quantity != NONE;
    series->is_viscous = simulation->state.physics.epsilon > 0;
    series->norm = sequence->measures.norm;
    series->degree = sequence->settings->scheme.degree;
    series->fineness[last] = sequence->table.fineness[last];
    series->reading[last] = reading[k];
    sequence->level[last].estimate[k] = extrapolate(series, last);
  }
  return true;
}

static bool compare_with_full_model(MeshSequence *sequence, int index, Error *error) {
  Level *level = &sequence->level[index];
  if (level->is_compared) return true;
  Simulation *simulation = solve(sequence, index, FULL_MODEL, error)
                               ? read_final(sequence, index, MODEL_OF_THE_CASE, error)
                               : NULL;
  Distance distance[MAX_MEASURES];
  level->is_compared =
      simulation && compare(sequence, simulation, index, FULL_MODEL, distance, error);
  for (int k = 0; level->is_compared && k < sequence->measures.count; k++)
    level->model_error[k] = distance[k].size;
  simulation_destroy(simulation);
  return level->is_compared || failed_at(error, "with the full model");
}

/* The modelling error is measured on the previous mesh, where the full model is much cheaper,
 * unless that run had the full model everywhere. Under balanced it is then scaled down with the
 * discretisation error; under other rules it is taken as it is. */
static bool find_model_error(MeshSequence *sequence, Error *error) {
  const int last = sequence->count;
  Level *level = &sequence->level[last];
  if (level->has_full_model) return true;
  if (last == 0 || level[-1].has_full_model) return compare_with_full_model(sequence, last, error);
  if (!compare_with_full_model(sequence, last - 1, error)) return false;
  for (int k = 0; k < sequence->measures.count; k++) {
    const double error_before = error_by_finest(&sequence->series[k], last - 1, last);
    const bool falls = sequence->settings->adapt.model == MARK_BALANCED && error_before > 0;
    level->model_error[k] =
        level[-1].model_error[k] * (falls ? fmin(level->estimate[k].error / error_before, 1) : 1);
  }
  return true;
}

bool sequence_extend(MeshSequence *sequence, double fineness, Error *error) {
  const int last = sequence->count;
  sequence->table.fineness[last] = fineness;
  Simulation *simulation = solve(sequence, last, MODEL_OF_THE_CASE, error)
                               ? read_final(sequence, last, MODEL_OF_THE_CASE, error)
                               : NULL;
  const bool is_read = simulation && take_readings(sequence, simulation, error);
  simulation_destroy(simulation);
  if (!is_read || !find_model_error(sequence, error) ||
      !run_table_publish(&sequence->table, last, error))
    return failed_at(error, "run %d", last + 1);
  sequence->count++;
  return true;
}

/* Under balanced the runs converge to the full model, so their distances include its error. */
double sequence_error(const MeshSequence *sequence, int level, int measure) {
  const Series *series = &sequence->series[measure];
  const double mesh = error_by_finest(series, level, sequence->count - 1),
               model = sequence->level[level].model_error[measure];
  if (isnan(mesh)) return NAN;
  if (sequence->settings->adapt.model == MARK_BALANCED) return fmax(mesh, model);
  return series->is_field ? hypot(mesh, model) : mesh + model;
}

bool sequence_check_size(const MeshSequence *sequence, double fineness, Error *error) {
  const int last = sequence->count - 1;
  const double growth = pow(fineness / sequence->table.fineness[last], sequence->dim);
  return footprint_check((Footprint){.settings = sequence->settings,
                                     .job.work = WORK_SOLVER,
                                     .dim = sequence->dim,
                                     .cells = round(growth * sequence->level[last].cells),
                                     .includes_held = true},
                         error);
}
