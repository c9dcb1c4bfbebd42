#include "converge/findings.h"

#include <unistd.h>

#include "report/table.h"
#include "run/describe.h"

void findings_print(const MeshSequence *sequence, FILE *stream) {
  fputs("run\tcells\tseconds\tquantity\tvalue\terror\tmodel_error\torder\n", stream);
  for (int index = 0; index < sequence->count; index++) {
    const Level *level = &sequence->level[index];
    for (int k = 0; k < sequence->measures.count; k++) {
      fprintf(stream, "%d\t%.0f\t%.6f\t%s\t", index + 1, level->cells,
              sequence->table.seconds[index], sequence->measures.measure[k].name);
      const double value[] = {sequence->series[k].reading[index].value,
                              sequence_error(sequence, index, k), level->model_error[k],
                              level->estimate[k].order};
      table_print_row(stream, sizeof value / sizeof *value, value);
    }
  }
}

void findings_show_progress(const MeshSequence *sequence) {
  const double long_seconds = 5;
  const int last = sequence->count - 1, worst = worst_measure(sequence);
  const double seconds = sequence->table.seconds[last];
  if (!isatty(STDERR_FILENO) && seconds < long_seconds) return;
  fprintf(stderr, "dyma-converge: run %d has %.0f cells and took %.3g s", last + 1,
          sequence->level[last].cells, seconds);
  if (last > 0)
    fprintf(stderr, "; %s is %.6g, to about %.2g", sequence->measures.measure[worst].name,
            sequence->series[worst].reading[last].value, sequence_error(sequence, last, worst));
  const double needed =
      last > 1 && !isnan(sequence->options.accuracy) ? refinement_needed(sequence) : 1;
  if (needed > 1)
    fprintf(stderr, "; the last run may take %.2g s", seconds * pow(needed, sequence->dim + 1));
  fputc('\n', stderr);
}

static void warn_of(const char *name, const Estimate *estimate) {
  if (estimate->trend == TREND_NONE)
    fprintf(stderr,
            "dyma-converge: warning: %s is not converging on these meshes, so its error may be far "
            "larger than the estimate. They may be too coarse, or the flow chaotic\n",
            name);
  else if (estimate->trend == TREND_UNKNOWN)
    fprintf(stderr,
            "dyma-converge: warning: two runs do not show whether %s converges; take three\n",
            name);
}

void findings_warn(const MeshSequence *sequence) {
  warn_of_doubts(&sequence->doubts, sequence->options.arguments);
  for (int k = 0; sequence->count > 1 && k < sequence->measures.count; k++)
    if (!accuracy_is_met(sequence, k))
      warn_of(sequence->measures.measure[k].name,
              &sequence->level[sequence->count - 1].estimate[k]);
}
