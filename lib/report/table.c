#include "report/table.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/coefficients.h"
#include "analysis/row.h"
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
  const int column = column_index(name, table->count, table->name);
  if (column != NONE) {
    table->pick[table->shown++] = column;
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

/* Whether the others have all the columns that they should. A history of an older release ends
 * before drag, where its states now go on. */
static bool is_covered(int count, const char *const *name, int others, const char *const *other) {
  const char *drag = LOAD_COEFFICIENT_NAMES[DRAG];
  const bool lacks_drag = column_index(drag, others, other) == NONE;
  const bool ends_before = lacks_drag && column_index(drag, count, name) == others;
  for (int k = 0; k < (ends_before ? others : count); k++)
    if (column_index(name[k], others, other) == NONE &&
        !(lacks_drag && load_coefficient_named(name[k]) != NONE))
      return false;
  return true;
}

static bool start_table(Table *table, int count, const char *const *name, Error *error) {
  table->name = POOL_TAKE(&table->pool, const char *, count);
  table->place = POOL_TAKE(&table->pool, int, count);
  for (; table->name && table->count < count; table->count++)
    table->name[table->count] = pool_copy_text(&table->pool, name[table->count]);
  return pool_check(&table->pool, error) && print_names(table, error);
}

bool table_use_columns(Table *table, int count, const char *const *name, Error *error) {
  if (table->count == 0 && !start_table(table, count, name, error)) return false;
  for (int k = 0; k < table->count; k++)
    table->place[k] = column_index(table->name[k], count, name);
  return (is_covered(count, name, table->count, table->name) &&
          is_covered(table->count, table->name, count, name)) ||
         refuse(error, "its columns are not those of the first file; list it separately");
}

void table_add_row(const Table *table, const double *value) {
  for (int k = 0; k < table->shown; k++) {
    const int place = table->place[table->pick[k]];
    const NumberText number = number_text(place == NONE ? (double)NAN : value[place]);
    print_entry(table->stream, number.text, k == table->shown - 1);
  }
}

void table_release(Table *table) { pool_release(&table->pool); }
