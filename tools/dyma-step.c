#include "base/progress.h"
#include "report/table.h"
#include "run/filter.h"

/* The steps end at whichever limit comes first. */
typedef struct {
  double steps, time;
} Limits;

static bool read_limits(const Simulation *simulation, const Arguments *arguments, Limits *limits,
                        Error *error) {
  int steps = 1;
  limits->time = simulation->state.settings->time.end;
  if (!option_count(arguments, "steps", &steps, error) ||
      !option_number(arguments, "until", &limits->time, error))
    return false;
  const double now = simulation->state.time;
  const bool timed = option_word(arguments, "until");
  limits->steps = timed && !option_word(arguments, "steps") ? HUGE_VAL : steps;
  if (steps > 0 && !case_require_end(simulation->state.settings, error)) return false;
  if (timed && limits->time < now)
    return refuse(error, "the state is already at t = %s; give a later --until",
                  number_text(now).text);
  if (!timed && steps > 0 && limits->time <= now)
    return refuse(error,
                  "the state is at t = %s and has reached time.end; go on with --until T "
                  "or --set time.end=T",
                  number_text(now).text);
  return true;
}

static bool advance(AdaptiveLoop *loop, const Simulation *simulation, const Arguments *arguments,
                    Error *error) {
  Limits limits;
  if (!read_limits(simulation, arguments, &limits, error)) return false;
  const State *now = &simulation->state;
  const double first_step = now->step, first_time = now->time;
  Progress progress = progress_start(command_ranks(arguments));
  bool good = true;
  double taken = 0;
  while (good && taken < limits.steps && now->time < limits.time) {
    good = loop_step(loop, limits.time, error);
    taken = now->step - first_step;
    progress_update(
        &progress, now->time, now->step,
        fmax(taken / limits.steps, (now->time - first_time) / (limits.time - first_time)));
  }
  progress_end(&progress);
  if (good && ranks_lead(command_ranks(arguments)) && taken < limits.steps &&
      !option_word(arguments, "until"))
    fprintf(stderr, "dyma-step: reached time.end after %.0f of %.0f steps\n", taken, limits.steps);
  return good;
}

static bool run(const Arguments *arguments, Error *error) {
  return filter_run((Filter){.needed = PHASE_SOLUTION, .on_loop = advance}, arguments, error);
}

static const Option OPTIONS[] = {
    {"steps", 0, "N", false, "take N steps, or fewer if time.end comes first (default 1)"},
    {"until", 0, "T", false, "step until the time T, which may lie beyond time.end"},
    OUTPUT_OPTION,
    SET_OPTION,
    {0},
};

static const Command COMMAND = {
    .name = "dyma-step",
    .operands = "[STATE]",
    .most_operands = 1,
    .summary = "Advance a state in time, with the model as it is.",
    .details = "Reads STATE or standard input. Steps land exactly on the case's snapshots and "
               "frames, as those of dyma-run do. With both --steps and --until, it stops at "
               "whichever comes first. A state that has reached time.end is refused unless --until "
               "is given, which ends a shell loop. --steps 0 only applies --set.\n\n"
               "Under mpirun the ranks share the cells. STATE and -o must then be files.",
    .example = "dyma-step start.nc --until 0.5 --set adapt.model=full -o full.nc",
    .options = OPTIONS,
    .run = run,
    .parallel = true,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
