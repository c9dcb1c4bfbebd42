#include "run/filter.h"

static bool estimate(AdaptiveLoop *loop, const Simulation *simulation, const Arguments *arguments,
                     Error *error) {
  (void)arguments;
  if (!loop_estimate(loop, error)) return false;
  const char *obstacle = bounds_obstacle(&simulation->state, &simulation->bounds);
  if (obstacle) fprintf(stderr, "dyma-estimate: no bounds: %s\n", obstacle);
  return true;
}

static bool run(const Arguments *arguments, Error *error) {
  return filter_run((Filter){.needed = PHASE_RECONSTRUCTED, .on_loop = estimate}, arguments, error);
}

static const Command COMMAND = {
    .name = "dyma-estimate",
    .operands = "[STATE]",
    .most_operands = 1,
    .summary = "Add each cell's error indicators, and advance E_M, E_D and the bounds.",
    .details =
        "Reads STATE or standard input, from dyma-reconstruct. The indicators are the rates at "
        "which the modelling part E_M and the discretisation part E_D grow in each cell. The sums "
        "advance at these rates from the time of the last estimate, so estimating twice adds "
        "nothing; under balanced they advance only when a marking is due. For a gas they are "
        "indicators and never bounds. dyma-mark comes next.",
    .example = "dyma-step start.nc | dyma-reconstruct | dyma-estimate | dyma-table",
    .options = FILTER_OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
