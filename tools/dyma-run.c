#include "base/interrupt.h"
#include "report/listing.h"
#include "run/describe.h"
#include "run/run_options.h"
#include "run/time_run.h"

static void report_steadiness(const Run *run) {
  const double time = run->simulation->state.time,
               wanted = run->simulation->state.settings->time.steady;
  if (run->steady)
    fprintf(stderr, "dyma-run: steady at t = %g, with a residual below %g\n", time, wanted);
  else if (!isnan(wanted))
    fprintf(stderr,
            "dyma-run: not steady by the end time, t = %g%s; go on with --resume --set time.end=T, "
            "or use dyma-steady\n",
            time,
            run->residual < wanted &&
                    still_drifts(&run->simulation->settling, &run->simulation->state)
                ? ": the residual is small, but the flow still drifts"
                : "");
}

/* The budget is spent by the last step's rates, and no step is taken back. */
static void report_overspending(const Simulation *simulation) {
  const double spent = simulation->indicators.model_dropped, tol = marking_tol(&simulation->state);
  if (simulation->state.settings->adapt.model != MARK_BUDGET || spent <= tol) return;
  fprintf(stderr,
          "dyma-run: e_model_dropped is %.3g, above adapt.tol = %g, as the rates outran the "
          "marking; try a wider adapt.halo, or a smaller adapt.every\n",
          spent, tol);
}

/* The rules with a tolerance start with no viscosity anywhere, which alone needs no warning. */
static void report_slipping(const Run *run) {
  const double noticeable = 0.01, percent = 100;
  if (run->slipping == 0 && run->mean_slipping < noticeable) return;
  fprintf(stderr,
          "dyma-run: the marking left %.3g%% of the no-slip wall without viscosity on average, and "
          "%.3g%% at the end, and the flow slips where it has none; adapt.model = balanced keeps "
          "walls viscous\n",
          percent * run->mean_slipping, percent * run->slipping);
}

static void report_retries(double retries) {
  if (retries > 0)
    fprintf(stderr,
            "dyma-run: failed steps were retried at half the size (%.0f in all); a smaller "
            "time.cfl or time.step avoids that\n",
            retries);
}

static bool run_and_report(Run *run, const Arguments *arguments, Error *error) {
  if (run_made_mesh(run) && !describe_aerofoil(run->simulation->state.settings, arguments, error))
    return false;
  if (!run->resumed) warn_of_idle_keys(run->simulation, FOR_TIME, arguments);
  interrupt_defer();
  const char *obstacle = bounds_obstacle(&run->simulation->state, &run->simulation->bounds);
  const bool speaks = ranks_lead(run->options.ranks);
  if (obstacle && speaks) fprintf(stderr, "dyma-run: no bounds: %s\n", obstacle);
  const double retries_before = run->simulation->controller.retries;
  if (!run_to_end(run, error)) return false;
  if (speaks) {
    report_retries(run->simulation->controller.retries - retries_before);
    report_overspending(run->simulation);
    report_slipping(run);
    report_steadiness(run);
  }
  warn_of_doubts(&run->doubts, arguments);
  return listing_print_summary(run->simulation, stdout, error);
}

static bool run_command(const Arguments *arguments, Error *error) {
  RunOptions options;
  if (!run_options_read(arguments, &TO_END_TIME, &options, error)) return false;
  Run run;
  const bool done =
      ranks_agree(options.ranks,
                  run_open(&run, options, error) && run_and_report(&run, arguments, error), error);
  if (done && option_word(arguments, "profile"))
    profile_print(&run.profile, options.ranks, run.opened, stderr);
  run_close(&run);
  return done;
}

static const Option OPTIONS[] = {
    RUN_OPTIONS,
    {"profile", 0, NULL, false, "print the wall time of each phase to standard error"},
    {0},
};

static const Command COMMAND = {
    .name = "dyma-run",
    .operands = "[CASE_OR_STATE] -d DIR",
    .most_operands = 1,
    .summary = "Run a case to its end time, adapting the model and the mesh on the way.",
    .details =
        "Reads a case file, a mesh or a later state, from standard input if none is named. "
        "Repeats dyma-step and, when a marking is due and at the end, dyma-reconstruct, "
        "dyma-estimate, dyma-mark and dyma-refine, with the very results that those tools "
        "give. Prints the last summary row.\n\n"
        "DIR gets snapshot-0000.nc onwards at time.snapshots, frame-0000.nc onwards at "
        "output.frame_interval, history.nc and final.nc. A run that fails leaves "
        "last-good.nc in place of final.nc.\n\n"
        "On SIGINT, SIGTERM or SIGUSR1 it writes checkpoint.nc and stops. After that or after a "
        "crash, --resume gives the results of an uninterrupted run. With no operand it "
        "takes the case from DIR. The case may change only by a later time.end and by more "
        "snapshots.\n\n"
        "Under mpirun the ranks share the cells, and the results are the same, but for the "
        "bounds, which need one rank.",
    .example = "dyma-run case.ini --set scheme.degree=3 -d out/cubic",
    .options = OPTIONS,
    .run = run_command,
    .parallel = true,
};

int main(int argc, char **argv) { return interrupt_pass_on(command_main(&COMMAND, argc, argv)); }
