#include "columns/monitor.h"
#include "io/state_file.h"
#include "run/describe.h"
#include "run/filter.h"

static bool check_output(Simulation *simulation, const Arguments *arguments, Error *error) {
  return monitor_check(simulation, error) &&
         describe_aerofoil(simulation->state.settings, arguments, error);
}

static bool run(const Arguments *arguments, Error *error) {
  return filter_run((Filter){.read = simulation_generate, .on_state = check_output}, arguments,
                    error);
}

static const Command COMMAND = {
    .name = "dyma-mesh",
    .operands = "[CASE]",
    .most_operands = 1,
    .summary = "Check a case file and make its mesh.",
    .details = "Reads CASE or standard input, and writes a state that holds the case and the mesh, "
               "with every cell halved mesh.refine times. "
               "The case travels on inside the state, so no later tool needs the case file. "
               "The thickness and camber of an aerofoil from a file go to standard error. "
               "dyma-init comes next.",
    .example = "dyma-mesh case.ini --set mesh.cells=400 -o mesh.nc",
    .options = FILTER_OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
