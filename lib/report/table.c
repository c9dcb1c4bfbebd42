#include "report/table.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/coefficients.h"
#include "base/nearest.h"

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

void table_print_row(FILE *stream, int count, const double *value) {
  for (int k = 0; k < count; k++) {
    const NumberText number = number_text(value[k]);
    print_entry(stream, number.text, k == count - 1);
  }
}

static bool pick_column(Table *table, const char *name, Error *error) {
  for (int k = 0; k < table->count; k++) {
    if (strcmp(name, table->name[k]) != 0) continue;
    table->pick[table->shown++] = k;
    return true;
  }
  const char *reason = coefficient_absence(name, table->count, table->name);
  if (reason) return refuse(error, "--columns: the table has no column '%.60s': %s", name, reason);
  return refuse(error, "--columns: the table has no column '%.60s'%s", name,
                hint_among(name, table->name, table->count).text);
}

static bool print_names(Table *table, Error *error) {
  const char *wanted = table->wanted;
  char *rest = wanted ? pool_copy_text(&table->pool, wanted) : NULL;
  table->pick = POOL_TAKE(&table->pool, int, wanted ? strlen(wanted) + 1 : (size_t)table->count);
  if (!pool_check(&table->pool, error)) return false;
  while (rest)
    if (!pick_column(table, strsep(&rest, ","), error)) return false;
  for (; !wanted && table->shown < table->count; table->shown++)
    table->pick[table->shown] = table->shown;
  for (int k = 0; k < table->shown; k++)
    print_entry(table->stream, table->name[table->pick[k]], k == table->shown - 1);
  return true;
}

/* A history of an older release ends before the coefficients that its states now have. */
static bool columns_agree(const Table *table, int count, const char *const *name) {
  const int shared = count < table->count ? count : table->count;
  for (int k = 0; k < shared; k++)
    if (strcmp(name[k], table->name[k]) != 0) return false;
  return count == table->count ||
         !strcmp((count > shared ? name : table->name)[shared], LOAD_COEFFICIENT_NAMES[DRAG]);
}

bool table_use_columns(Table *table, int count, const char *const *name, Error *error) {
  table->given = count;
  if (table->count == 0) {
    table->name = POOL_TAKE(&table->pool, const char *, count);
    for (; table->name && table->count < count; table->count++)
      table->name[table->count] = pool_copy_text(&table->pool, name[table->count]);
    return pool_check(&table->pool, error) && print_names(table, error);
  }
  return columns_agree(table, count, name) ||
         refuse(error, "its columns are not those of the first file; list it separately");
}

void table_add_row(const Table *table, const double *value) {
  for (int k = 0; k < table->shown; k++) {
    const NumberText number =
        number_text(table->pick[k] < table->given ? value[table->pick[k]] : (double)NAN);
    print_entry(table->stream, number.text, k == table->shown - 1);
  }
}

void table_release(Table *table) { pool_release(&table->pool); }
