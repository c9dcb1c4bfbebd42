#include "base/command.h"
#include "io/output.h"
#include "io/state_file.h"
#include "report/vtk.h"

static bool run(const Arguments *arguments, Error *error) {
  const char *path = option_word(arguments, "output");
  if (!output_check(path, error)) return false;
  State *state = state_read(operand(arguments, 0), STAGE_MESH, (Overrides){0}, error);
  const bool done = state && vtk_write(state, path, error);
  state_destroy(state);
  return done;
}

static const Option OPTIONS[] = {
    {"output", 'o', "FILE", false, "write FILE.vtu, not standard output"},
    {0},
};

static const Command COMMAND = {
    .name = "dyma-vtk",
    .operands = "[STATE]",
    .most_operands = 1,
    .summary = "Write a mesh, a state or a difference as a .vtu file for ParaView.",
    .details =
        "The cells are Lagrange cells of the solution's degree, and carry the sampled columns "
        "of dyma-table and the velocity as a vector. ParaView shows their curves once its "
        "Nonlinear Subdivision Level is raised.",
    .example = "dyma-vtk run/final.nc -o final.vtu",
    .options = OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
