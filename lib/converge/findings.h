/* What dyma-converge says of a mesh sequence that has a complete run. */
#pragma once

#include <stdio.h>

#include "converge/plan.h"

/* A row for each run and measure. */
void findings_print(const MeshSequence *sequence, FILE *stream);

/* These write to standard error. Progress is a line on the last run: for a terminal, or once the
 * runs take long. */
void findings_show_progress(const MeshSequence *sequence);
void findings_warn(const MeshSequence *sequence);
