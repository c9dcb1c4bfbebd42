#include "converge/findings.h"

#include <unistd.h>

#include "report/table.h"
#include "run/describe.h"

void findings_print(const Ladder *ladder, FILE *stream) {
  fputs("run\tcells\tseconds\tquantity\tvalue\terror\tmodel_error\torder\n", stream);
  for (int index = 0; index < ladder->count; index++) {
    const Rung *rung = &ladder->rung[index];
    for (int k = 0; k < ladder->measures.count; k++) {
      fprintf(stream, "%d\t%.0f\t%.6f\t%s\t", index + 1, rung->cells, ladder->book.seconds[index],
              ladder->measures.measure[k].name);
      const double value[] = {ladder->series[k].reading[index].value,
                              ladder_error(ladder, index, k), rung->model_error[k],
                              rung->estimate[k].order};
      table_print_row(stream, sizeof value / sizeof *value, value);
    }
  }
}

void findings_show_progress(const Ladder *ladder) {
  const double long_seconds = 5;
  const int last = ladder->count - 1, worst = worst_measure(ladder);
  const double seconds = ladder->book.seconds[last];
  if (!isatty(STDERR_FILENO) && seconds < long_seconds) return;
  fprintf(stderr, "dyma-converge: run %d has %.0f cells and took %.3g s", last + 1,
          ladder->rung[last].cells, seconds);
  if (last > 0)
    fprintf(stderr, "; %s is %.6g, to about %.2g", ladder->measures.measure[worst].name,
            ladder->series[worst].reading[last].value, ladder_error(ladder, last, worst));
  const double needed =
      last > 1 && !isnan(ladder->options.accuracy) ? refinement_needed(ladder) : 1;
  if (needed > 1)
    fprintf(stderr, "; the last run may take %.2g s", seconds * pow(needed, ladder->dim + 1));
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

void findings_warn(const Ladder *ladder) {
  warn_of_doubts(&ladder->doubts, ladder->options.arguments);
  for (int k = 0; ladder->count > 1 && k < ladder->measures.count; k++)
    if (!accuracy_is_met(ladder, k))
      warn_of(ladder->measures.measure[k].name, &ladder->rung[ladder->count - 1].estimate[k]);
}
