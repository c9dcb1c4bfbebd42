#include <sys/stat.h>

#include "base/command.h"
#include "io/output.h"
#include "io/state_file.h"
#include "report/series.h"
#include "report/vtk.h"
#include "run/folder.h"

static bool is_one_folder(Words given) {
  struct stat status;
  return given.count == 1 && stat(given.word[0], &status) == 0 && S_ISDIR(status.st_mode);
}

static bool write_series(Words given, const char *path, Error *error) {
  Pool pool = {0};
  Words states = given;
  const bool done =
      (!is_one_folder(given) || folder_list_states(given.word[0], &states, &pool, error)) &&
      series_write(states, path, error);
  pool_release(&pool);
  return done;
}

static bool run(const Arguments *arguments, Error *error) {
  const char *path = option_word(arguments, "output");
  const Words given = operands(arguments);
  if (series_is_named(path)) return write_series(given, path, error);
  if (given.count > 1 || is_one_folder(given))
    return refuse(error, "a folder or several states make a series; give -o NAME.pvd");
  if (!output_check(path, error)) return false;
  Simulation *simulation =
      simulation_read(operand(arguments, 0), PHASE_MESH, (Overrides){0}, error);
  const bool done = simulation && vtk_write(simulation, path, error);
  simulation_destroy(simulation);
  return done;
}

static const Option OPTIONS[] = {
    {"output", 'o', "FILE", false, "write FILE.vtu, not standard output; or a series, as FILE.pvd"},
    {0},
};

static const Command COMMAND = {
    .name = "dyma-vtk",
    .operands = "[STATE]... | DIR",
    .most_operands = INT_MAX,
    .summary = "Write a mesh, a state, a difference or a whole run for ParaView.",
    .details =
        "The cells are Lagrange cells of the solution's degree, and carry the sampled columns "
        "of dyma-table and the velocity as a vector. ParaView shows their curves once its "
        "Nonlinear Subdivision Level is raised.\n\n"
        "With -o NAME.pvd it writes the states, or the frames, snapshots and final.nc of a run's "
        "folder, as NAME-0000.vtu onwards. NAME.pvd opens them all, with their times.",
    .example = "dyma-vtk run/final.nc -o final.vtu",
    .options = OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
