/* The shape of each phase's tool: read its operand, call the phase, write to -o. */
#pragma once

#include "base/command.h"
#include "run/adaptive_loop.h"

#define OUTPUT_OPTION                                                                              \
  { "output", 'o', "FILE", false, "write the state to FILE, not to standard output" }
#define SET_OPTION                                                                                 \
  { "set", 0, "SECTION.KEY=VALUE", true, "change a key of the case; with no VALUE, take it away" }

/* Those two options, for a tool that has no others. */
extern const Option FILTER_OPTIONS[];

Overrides overrides_of(const Arguments *arguments);

/* Warns of each key that has no effect. */
void warn_of_idle_keys(const Simulation *simulation, Purpose purpose, const Arguments *arguments);

typedef struct {
  /* How to read; if NULL, by simulation_read_for with `needed`. */
  Simulation *(*read)(const char *path, Overrides overrides, Error *error);
  Phase needed;
  /* What to call: one of these, or none. */
  bool (*on_state)(Simulation *simulation, const Arguments *arguments, Error *error);
  bool (*on_loop)(AdaptiveLoop *loop, const Simulation *simulation, const Arguments *arguments,
                  Error *error);
  bool (*phase)(AdaptiveLoop *loop, Error *error);
} Filter;

bool filter_run(Filter filter, const Arguments *arguments, Error *error);
