#include "run/filter.h"

static bool run(const Arguments *arguments, Error *error) {
  return filter_run((Filter){.needed = STAGE_RECONSTRUCTED, .stage = solver_estimate}, arguments,
                    error);
}

static const Command COMMAND = {
    .name = "dyma-estimate",
    .operands = "[STATE]",
    .most_operands = 1,
    .summary = "Add each cell's error indicators, and advance E_M and E_D.",
    .details =
        "Reads STATE or standard input, from dyma-reconstruct. The indicators are the rates at "
        "which the modelling part E_M and the discretisation part E_D grow in each cell. The sums "
        "advance at these rates from the time of the last estimate, so estimating twice adds "
        "nothing. For a gas they are indicators and never bounds. dyma-mark comes next.",
    .example = "dyma-step start.nc | dyma-reconstruct | dyma-estimate | dyma-table",
    .options = FILTER_OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
