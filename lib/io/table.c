#include "io/table.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

NumberText number_text(double value) {
  if (isnan(value)) return (NumberText){"NaN"};
  if (isinf(value)) return value > 0 ? (NumberText){"Inf"} : (NumberText){"-Inf"};
  if (value == 0) return (NumberText){"0"};
  /* %g drops trailing zeros, so DBL_DIG digits cover every shorter form too. */
  NumberText number;
  for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
    snprintf(number.text, sizeof number.text, "%.*g", digits, value);
    if (strtod(number.text, NULL) == value) break;
  }
  return number;
}

static void print_entry(FILE *stream, const char *text, bool last) {
  fputs(text, stream);
  fputc(last ? '\n' : '\t', stream);
}

void table_print_names(FILE *stream, int count, const char *const *name) {
  for (int k = 0; k < count; k++) print_entry(stream, name[k], k == count - 1);
}

void table_print_row(FILE *stream, int count, const double *value) {
  for (int k = 0; k < count; k++) {
    const NumberText number = number_text(value[k]);
    print_entry(stream, number.text, k == count - 1);
  }
}
