/* What all tools share: options, --help, --version, and the way that they end. */
#pragma once

#include "base/ranks.h"

typedef struct {
  const char *name;  /* "steps" for --steps; NULL ends the list */
  char letter;       /* 'o' for -o, or 0 */
  const char *value; /* its value's name in the help, such as "N"; NULL for a flag */
  bool repeats;
  const char *help;
} Option;

/* Every word that was given for one option, or as operands. A flag's word is "". */
typedef struct {
  int count;
  const char *const *word;
} Words;

typedef struct Arguments Arguments;

typedef struct {
  const char *name;
  const char *operands; /* as in the usage line, such as "[STATE]" */
  int least_operands, most_operands;
  const char *summary; /* one line */
  const char *details; /* paragraphs, or NULL */
  const char *example;
  const Option *options;
  bool (*run)(const Arguments *arguments, Error *error);
  bool parallel; /* under mpirun, its ranks work together */
} Command;

/* Parses the command line, runs the command, prints its error, and returns the exit status. */
int command_main(const Command *command, int argc, char **argv);

/* NULL unless the command is parallel and has several ranks. Only the first one's standard output
 * and error message are shown. */
Ranks *command_ranks(const Arguments *arguments);

/* Each prints one line on standard error, after the tool's name; under mpirun, once. */
void command_note(const Arguments *arguments, const char *message);
void command_warn(const Arguments *arguments, const char *message);

Words operands(const Arguments *arguments);
Words option_words(const Arguments *arguments, const char *name);

/* The word of an option that does not repeat, and an operand; NULL if it was not given. */
const char *option_word(const Arguments *arguments, const char *name);
const char *operand(const Arguments *arguments, int index);

/* The value of an option as a finite number, or as a whole number from 0 up. If the option was not
 * given, they succeed and leave `*value` alone. */
bool option_number(const Arguments *arguments, const char *name, double *value, Error *error);
bool option_count(const Arguments *arguments, const char *name, int *value, Error *error);
