#include <string.h>

#include "base/interrupt.h"
#include "converge/findings.h"
#include "run/filter.h"
#include "run/steady_run.h"
#include "run/time_run.h"

enum { LEAST_RUNS = 2, USUAL_RUNS = 3 };

static bool read_goal(const Arguments *arguments, SequenceOptions *options, Error *error) {
  options->accuracy = NAN;
  if (!option_number(arguments, "accuracy", &options->accuracy, error)) return false;
  if (options->accuracy <= 0 || options->accuracy >= 1)
    return refuse(error, "--accuracy is a share of the value, between 0 and 1, such as 1e-3");
  const bool is_open = !isnan(options->accuracy);
  const int least = is_open ? USUAL_RUNS : LEAST_RUNS;
  options->runs = is_open ? MAX_RUNS : USUAL_RUNS;
  return option_count(arguments, "runs", &options->runs, error) &&
         ((options->runs >= least && options->runs <= MAX_RUNS) ||
          refuse(error, "--runs needs a number from %d to %d", least, MAX_RUNS));
}

static bool read_options(const Arguments *arguments, SequenceOptions *options, Error *error) {
  const char *norm = option_word(arguments, "norm");
  *options =
      (SequenceOptions){.input = operand(arguments, 0),
                        .overrides = overrides_of(arguments),
                        .aim = option_word(arguments, "steady") ? &TO_STEADY_STATE : &TO_END_TIME,
                        .folder = option_word(arguments, "directory"),
                        .replace = option_word(arguments, "force"),
                        .names = option_words(arguments, "of"),
                        .norm = norm && !strcmp(norm, "l1") ? NORM_L1 : NORM_L2,
                        .arguments = arguments};
  if (!options->folder) return refuse(error, "the runs need a folder; give -d DIR");
  if (options->replace && option_word(arguments, "resume"))
    return refuse(error, "give either --force or --resume");
  if (norm && options->norm == NORM_L2 && strcmp(norm, "l2") != 0)
    return refuse(error, "--norm is l1 or l2, and not '%.60s'", norm);
  return read_goal(arguments, options, error);
}

static bool run(const Arguments *arguments, Error *error) {
  SequenceOptions options;
  MeshSequence *sequence =
      read_options(arguments, &options, error) ? sequence_open(options, error) : NULL;
  if (!sequence) return false;
  interrupt_defer();
  const bool done = run_all_levels(sequence, findings_show_progress, error);
  if (sequence->count > 0) {
    findings_print(sequence, stdout);
    fflush(stdout);
    findings_warn(sequence);
  }
  sequence_close(sequence);
  return done;
}

static const Option OPTIONS[] = {
    {"directory", 'd', "DIR", false, "keep the runs in DIR, which is made if need be"},
    SET_OPTION,
    {"of", 0, "NAME", true,
     "a field, or a column of the summary such as force_x (default: the conserved fields)"},
    {"runs", 0, "N", false, "the number of runs (default 3); with --accuracy, at most so many"},
    {"accuracy", 0, "A", false, "go on until each estimated error is at most A times its value"},
    {"norm", 0, "NORM", false, "of a field and its error: l1 or l2 (default l2)"},
    {"steady", 0, NULL, false, "of the steady state, as dyma-steady finds it"},
    {"force", 0, NULL, false, "first delete the runs that DIR holds; other files stay"},
    {"resume", 0, NULL, false, "go on from the runs that DIR holds (the default)"},
    {0},
};

static const Command COMMAND = {
    .name = "dyma-converge",
    .operands = "CASE -d DIR",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "Estimate the error of a case from runs on finer and finer meshes.",
    .details =
        "Prints a row for each run and quantity: its value, its estimated distance from the "
        "exact solution of the full model, the part of that from leaving viscosity out, and "
        "the observed order. The value of a field is its norm. The errors are estimates, "
        "and a warning says when the runs are not converging.\n\n"
        "The first run has the case's mesh, and each further one cells half as wide. With "
        "--accuracy the runs may begin coarser, and the last is no finer than it needs to be. "
        "If the accuracy cannot be met, the exit status is 1.\n\n"
        "DIR gets the ordinary runs run-1 onwards, and final.nc of the last. The same command "
        "goes on after an interruption, and a tighter one uses the runs that are there.",
    .example = "dyma-converge case.ini -d study --of force_x --accuracy 1e-3",
    .options = OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return interrupt_pass_on(command_main(&COMMAND, argc, argv)); }
