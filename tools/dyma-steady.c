#include "base/interrupt.h"
#include "base/progress.h"
#include "report/listing.h"
#include "run/describe.h"
#include "run/run_options.h"
#include "run/steady_run.h"

static void show_iteration(const State *state, const Row *columns) {
  fprintf(
      stderr, "iteration %3.0f  cells %lld  degree %.0f  residual %.2e  cfl %.1e  linear %3.0f\n",
      state->step, mesh_cell_total(state->mesh), columns->value[row_column(columns, "degree")],
      columns->value[row_column(columns, "residual")], columns->value[row_column(columns, "cfl")],
      columns->value[row_column(columns, "linear_iterations")]);
}

static bool read_options(const Arguments *arguments, RunOptions *options, Error *error) {
  if (!run_options_read(arguments, &TO_STEADY_STATE, options, error) ||
      !option_number(arguments, "tolerance", &options->tolerance, error) ||
      !option_count(arguments, "iterations", &options->most_iterations, error))
    return false;
  if (!option_word(arguments, "quiet") && ranks_lead(options->ranks))
    options->watch = show_iteration;
  return (options->tolerance > 0 && options->tolerance < 1) ||
         refuse(error,
                "--tolerance is a share of the first residual, between 0 and 1, such as 1e-6");
}

static bool solve_and_report(Run *run, const Arguments *arguments, Error *error) {
  if (run_made_mesh(run) && !describe_aerofoil(run->simulation->state.settings, arguments, error))
    return false;
  if (!run->resumed) warn_of_idle_keys(run->simulation, FOR_STEADY_STATE, arguments);
  interrupt_defer();
  if (run->simulation->state.settings->adapt.bounds == ANSWER_YES && ranks_lead(run->options.ranks))
    fputs("dyma-steady: no bounds: they hold for runs in time; see dyma-converge --steady\n",
          stderr);
  if (!run_to_end(run, error)) return false;
  if (run->options.watch)
    fprintf(stderr,
            "dyma-steady: steady after %.0f iterations and %.1f s, with a residual of %.2g; that "
            "of the initial data is %.2g\n",
            run->simulation->state.step, wall_seconds() - run->opened, run->residual,
            run->first_residual);
  warn_of_doubts(&run->doubts, arguments);
  return listing_print_summary(run->simulation, stdout, error);
}

static bool run_command(const Arguments *arguments, Error *error) {
  RunOptions options;
  if (!read_options(arguments, &options, error)) return false;
  Run run;
  const bool done = ranks_agree(
      options.ranks, run_open(&run, options, error) && solve_and_report(&run, arguments, error),
      error);
  run_close(&run);
  return done;
}

static const Option OPTIONS[] = {
    RUN_OPTIONS,
    {"tolerance", 0, "SHARE", false,
     "stop at this share of the initial data's residual (default 1e-10)"},
    {"iterations", 0, "N", false, "give up after so many more iterations (default 1000)"},
    {"quiet", 'q', NULL, false, "do not show the residual on standard error"},
    {0},
};

static const Command COMMAND = {
    .name = "dyma-steady",
    .operands = "[CASE_OR_STATE] -d DIR",
    .most_operands = 1,
    .summary =
        "Find the steady state of a case by Newton's method, adapting the model and the mesh.",
    .details =
        "Reads a case file, a mesh or a later state, from standard input if none is named. "
        "The case needs no time.end. Solves the equations of dyma-step for a solution that "
        "does not change, then estimates, marks and refines, and solves again until the "
        "marks stand. Prints the summary row. A steady state may be unstable in time.\n\n"
        "DIR gets final.nc, and history.nc with a row for each iteration. If no steady "
        "state is found, the exit status is 1, the message gives the likely cause, and "
        "last-good.nc has the state with the least residual.\n\n"
        "On SIGINT, SIGTERM or SIGUSR1 it writes checkpoint.nc and stops, and --resume goes "
        "on from there. Under mpirun the ranks share the cells. Either changes the result only "
        "within the tolerance.",
    .example = "dyma-steady case.ini --set scheme.degree=2 -d out/steady",
    .options = OPTIONS,
    .run = run_command,
    .parallel = true,
};

int main(int argc, char **argv) { return interrupt_pass_on(command_main(&COMMAND, argc, argv)); }
