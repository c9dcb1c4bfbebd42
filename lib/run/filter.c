#include "run/filter.h"

#include "check/idle_keys.h"
#include "io/output.h"
#include "io/state_file.h"

const Option FILTER_OPTIONS[] = {OUTPUT_OPTION, SET_OPTION, {0}};

Overrides overrides_of(const Arguments *arguments) {
  const Words words = option_words(arguments, "set");
  return (Overrides){words.count, words.word};
}

static void warn(const void *arguments, const char *message) { command_warn(arguments, message); }

void warn_of_idle_keys(const Simulation *simulation, Purpose purpose, const Arguments *arguments) {
  find_idle_keys(&simulation->state, &simulation->averages, purpose,
                 &(Audit){simulation->state.settings, warn, arguments});
}

static bool call(Filter filter, Simulation *simulation, const Arguments *arguments, Error *error) {
  if (filter.on_state) return filter.on_state(simulation, arguments, error);
  if (!filter.on_loop && !filter.phase) return true;
  AdaptiveLoop *loop = loop_create(simulation, error);
  if (!loop) return false;
  const bool done =
      filter.phase ? filter.phase(loop, error) : filter.on_loop(loop, simulation, arguments, error);
  loop_destroy(loop);
  return done;
}

bool filter_run(Filter filter, const Arguments *arguments, Error *error) {
  const char *input = operand(arguments, 0), *output = option_word(arguments, "output");
  Ranks *ranks = command_ranks(arguments);
  if (!ranks_agree(ranks, !ranks_lead(ranks) || output_check(output, error), error)) return false;
  const Overrides overrides = overrides_of(arguments);
  Simulation *simulation = filter.read ? filter.read(input, overrides, error)
                                       : simulation_read_for(input, (Job){WORK_SOLVER, ranks},
                                                             filter.needed, overrides, error);
  const bool done = simulation && call(filter, simulation, arguments, error) &&
                    simulation_write(simulation, output, error);
  if (done) warn_of_idle_keys(simulation, FOR_TIME, arguments);
  simulation_destroy(simulation);
  return done;
}
