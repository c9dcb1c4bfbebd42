/* What dyma-converge says of a ladder that has a complete run. */
#pragma once

#include <stdio.h>

#include "converge/plan.h"

/* A row for each run and measure. */
void findings_print(const Ladder *ladder, FILE *stream);

/* These write to standard error. Progress is a line on the last run: for a terminal, or once the
 * runs take long. */
void findings_show_progress(const Ladder *ladder);
void findings_warn(const Ladder *ladder);
