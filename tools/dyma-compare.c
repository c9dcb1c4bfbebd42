#include <float.h>

#include "analysis/norms.h"
#include "base/command.h"
#include "io/output.h"
#include "io/state_file.h"
#include "report/table.h"
#include "simulation/difference.h"

static void print_norms(const Comparison *comparison, const Norms *norms, const Norms *reference,
                        bool relative, const Quantities *mass) {
  enum { NORMS = 3 };
  printf("field\tl1\tl2\tlinf%s%s\n", relative ? "\trelative_l1\trelative_l2\trelative_linf" : "",
         mass ? "\tmass" : "");
  for (int q = 0; q < MAX_QUANTITIES; q++) {
    if (!comparison->compared[q]) continue;
    const double size[NORMS] = {reference->l1.of[q], reference->l2.of[q], reference->linf.of[q]};
    double value[2 * NORMS + 1] = {norms->l1.of[q], norms->l2.of[q], norms->linf.of[q]};
    for (int k = 0; k < NORMS; k++) value[NORMS + k] = value[k] == 0 ? 0 : value[k] / size[k];
    int count = relative ? 2 * NORMS : NORMS;
    if (mass) value[count++] = mass->of[q];
    printf("%s\t", comparison->state->physics.quantity[q].name);
    table_print_row(stdout, count, value);
  }
}

static bool save_difference(const Simulation *source, const Comparison *comparison,
                            const char *path, Error *error) {
  Simulation *difference = difference_create(source, comparison, error);
  const bool saved = difference && simulation_write(difference, path, error);
  simulation_destroy(difference);
  return saved;
}

static bool report(const Simulation *source, const Comparison *comparison,
                   const Arguments *arguments, Error *error) {
  const char *output = option_word(arguments, "output");
  if (output && output_is_standard(output)) {
    if (option_word(arguments, "relative") || option_word(arguments, "mass"))
      fputs("dyma-compare: warning: --relative and --mass have no effect: the difference takes the "
            "place of the table\n",
            stderr);
    return save_difference(source, comparison, output, error);
  }
  Norms norms, reference;
  Quantities mass;
  const bool with_mass = option_word(arguments, "mass") != NULL;
  if ((with_mass && !comparison_mass(comparison, &mass, error)) ||
      !comparison_norms(comparison, &norms, &reference, error) ||
      (output && !save_difference(source, comparison, output, error)))
    return false;
  print_norms(comparison, &norms, &reference, option_word(arguments, "relative"),
              with_mass ? &mass : NULL);
  return true;
}

static void warn_of_times(double first, double second) {
  if (fabs(first - second) <= (double)FLT_EPSILON * fabs(first)) return;
  fprintf(stderr, "dyma-compare: warning: the times differ: %.9g and %.9g\n", first, second);
}

static bool run(const Arguments *arguments, Error *error) {
  const char *second = operand(arguments, 1), *solution = option_word(arguments, "solution");
  const Words formulas = option_words(arguments, "exact");
  if ((second != NULL) + (solution != NULL) + (formulas.count > 0) != 1)
    return refuse(error, "give one reference: a second state, --exact or --solution");
  Simulation *a = simulation_read(operand(arguments, 0), PHASE_SOLUTION, (Overrides){0}, error);
  if (!a) return false;
  Simulation *b = second ? simulation_read(second, PHASE_SOLUTION, (Overrides){0}, error) : NULL;
  Comparison *comparison = NULL;
  if (b) comparison = comparison_with_state(&a->state, &b->state, error);
  if (solution) comparison = comparison_with_solution(&a->state, solution, error);
  if (formulas.count)
    comparison = comparison_with_formulas(&a->state, formulas.count, formulas.word, error);
  const bool done = comparison && report(a, comparison, arguments, error);
  if (done && b) warn_of_times(a->state.time, b->state.time);
  comparison_destroy(comparison);
  simulation_destroy(b);
  simulation_destroy(a);
  return done;
}

static const Option OPTIONS[] = {
    {"exact", 0, "FIELD=FORMULA", true, "compare a field with a formula in x, y, z and t"},
    {"solution", 0, "NAME", false, "compare with cole-hopf, riemann or becker"},
    {"relative", 0, NULL, false, "add each norm divided by that of the reference"},
    {"mass", 0, NULL, false, "in 1D, add the largest |integral| over an interval"},
    {"output", 'o', "FILE", false, "save the difference; '-' writes it in place of the table"},
    {0},
};

static const Command COMMAND = {
    .name = "dyma-compare",
    .operands = "[A [B]]",
    .most_operands = 2,
    .summary = "Print the norms of the difference between a state and a reference.",
    .details = "The reference is a state B, on any mesh of the same domain and at any degree; or "
               "formulas; or an exact solution of A's case. The difference is A minus the "
               "reference. Its norms l1, l2 and linf are not divided by the domain's size.",
    .example = "dyma-compare run/final.nc --solution cole-hopf -o error.nc",
    .options = OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
