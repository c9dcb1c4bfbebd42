#include "io/state_file.h"
#include "run/filter.h"
#include "run/start.h"

static bool start(Simulation *simulation, const Arguments *arguments, Error *error) {
  const char *path = option_word(arguments, "from"), *solution = option_word(arguments, "solution");
  if (path && solution) return refuse(error, "give either --from or --solution");
  if (solution) return initialise_from_exact(simulation, solution, error);
  if (!path) return initialise_from_case(simulation, error);
  Simulation *source = simulation_read(path, PHASE_SOLUTION, (Overrides){0}, error);
  if (!source) return false;
  const bool done = initialise_from_state(simulation, &source->state, error);
  simulation_destroy(source);
  return done || failed_at(error, "%s", input_name(path));
}

static bool run(const Arguments *arguments, Error *error) {
  return filter_run((Filter){.read = simulation_read_mesh, .on_state = start}, arguments, error);
}

static const Option OPTIONS[] = {
    {"from", 0, "STATE", false, "project the solution of STATE, and start at its time"},
    {"solution", 0, "NAME", false, "project an exact solution of the case, such as becker"},
    OUTPUT_OPTION,
    SET_OPTION,
    {0},
};

static const Command COMMAND = {
    .name = "dyma-init",
    .operands = "[MESH]",
    .most_operands = 1,
    .summary = "Project the initial data onto a mesh.",
    .details =
        "Reads MESH or standard input: the output of dyma-mesh, or any later state, of which "
        "it keeps only the case and the mesh. So --set may change the equations, the degree "
        "and the initial data here. Unless adapt.mesh is none, the mesh is then refined to the "
        "data, up to adapt.levels.\n\n"
        "The state of --from may have another degree, and any mesh that covers the new one. "
        "It must have the same fields. The count of steps, E_M and E_D start again from 0.",
    .example = "dyma-mesh case.ini | dyma-init --set scheme.degree=3 -o start.nc",
    .options = OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
