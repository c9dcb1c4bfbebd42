#include "run/filter.h"

static bool run(const Arguments *arguments, Error *error) {
  return filter_run((Filter){.needed = PHASE_MARKED, .phase = loop_refine}, arguments, error);
}

static const Command COMMAND = {
    .name = "dyma-refine",
    .operands = "[STATE]",
    .most_operands = 1,
    .summary = "Refine and coarsen the mesh as marked, and transfer the solution.",
    .details = "Reads STATE or standard input: the output of dyma-mark. It halves the cells whose "
               "variable 'refine' is 1, joins the families in which it is -1 throughout, and keeps "
               "neighbours within one level of each other. The transfer conserves every total and "
               "keeps a gas positive.\n\n"
               "A state with no flag set passes through unchanged; any other loses its "
               "reconstruction and its indicators. dyma-step comes next.",
    .example =
        "dyma-step old.nc | dyma-reconstruct | dyma-estimate | dyma-mark | dyma-refine -o new.nc",
    .options = FILTER_OPTIONS,
    .run = run,
};

int main(int argc, char **argv) { return command_main(&COMMAND, argc, argv); }
