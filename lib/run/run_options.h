/* The command line that dyma-run and dyma-steady share. */
#pragma once

#include "run/filter.h"
#include "run/run.h"

#define RUN_OPTIONS                                                                                \
  {"directory", 'd', "DIR", false, "write the results to DIR, which is made if need be"},          \
      SET_OPTION,                                                                                  \
      {"force", 0, NULL, false,                                                                    \
       "first delete the states and the history in DIR; other files stay"},                        \
      {"resume", 0, NULL, false, "continue from the latest state that DIR holds, if any"}, {       \
    "checkpoint", 0, "SECONDS", false, "wall time between checkpoints (default 300)"               \
  }

bool run_options_read(const Arguments *arguments, const Aim *aim, RunOptions *options,
                      Error *error);
