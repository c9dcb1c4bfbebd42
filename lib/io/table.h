/* Tables: tab-separated, with the columns' names on the first line. Write errors stay in the
 * stream, for whoever closes it. */
#pragma once

#include <stdio.h>

typedef struct {
  char text[32];
} NumberText;

/* The fewest digits that read back as the same number; or NaN, Inf or -Inf. */
NumberText number_text(double value);

void table_print_names(FILE *stream, int count, const char *const *name);
void table_print_row(FILE *stream, int count, const double *value);
