/* What --help and --version print. The man pages and the completion are made from the help, so
 * man.awk and completion.bash in pipelines/packaging/ know its layout. */
#pragma once

#include <stdio.h>

#include "base/command.h"

/* `options` are the command's own and those that all commands have. */
void help_print(const Command *command, const Option *options, FILE *out);
void version_print(const Command *command, FILE *out);
