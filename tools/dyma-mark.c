#include "io/input.h"
#include "run/filter.h"

static bool choose(AdaptiveLoop *loop, const Simulation *simulation, const Arguments *arguments,
                   Error *error) {
  if (!simulation_require(simulation, marking_needs(simulation->state.settings), error))
    return failed_at(error, "%s", input_name(operand(arguments, 0)));
  loop_mark(loop);
  return true;
}

static bool run(const Arguments *arguments, Error *error) {
  return filter_run((Filter){.needed = PHASE_SOLUTION, .on_loop = choose}, arguments, error);
}

static const Command COMMAND = {
    .name = "dyma-mark",
    .operands = "[STATE]",
    .most_operands = 1,
    .summary = "Choose the cells that get the full model, and those to refine or coarsen.",
    .details =
        "Reads STATE or standard input, and sets its variable 'model' by the rule "
        "adapt.model. The rules balanced, bulk, maximum and budget need the indicators of "
        "dyma-estimate; full, simple and fixed take any state with a solution, if adapt.mesh is "
        "none. "
        "Unless adapt.every is given, balanced acts only when it is due, and says in the state "
        "when that next is.\n\n"
        "With indicators, it also sets the variable 'refine' by the rule adapt.mesh, once in "
        "adapt.mesh_every steps. dyma-refine comes next, or dyma-step if the mesh is to stay.",
    .example = "dyma-step old.nc | dyma-reconstruct | dyma-estimate | dyma-mark -o new.nc",
    .options = FILTER_OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
