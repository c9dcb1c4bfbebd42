#include "run/filter.h"

static bool run(const Arguments *arguments, Error *error) {
  return filter_run((Filter){.needed = PHASE_SOLUTION, .phase = loop_reconstruct}, arguments,
                    error);
}

static const Command COMMAND = {
    .name = "dyma-reconstruct",
    .operands = "[STATE]",
    .most_operands = 1,
    .summary = "Add the continuous reconstruction of the solution and of its fluxes.",
    .details =
        "Reads STATE or standard input, from dyma-init or dyma-step. Adds the states and fluxes on "
        "the faces. With the solution they fix the reconstructions, which dyma-estimate needs and "
        "which dyma-table and dyma-plot can show.",
    .example = "dyma-step start.nc | dyma-reconstruct -o reconstructed.nc",
    .options = FILTER_OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
