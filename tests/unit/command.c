#include "base/command.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "check.h"

static bool print_arguments(const Arguments *arguments, Error *error) {
  double until = -1;
  int steps = -1;
  if (!option_number(arguments, "until", &until, error) ||
      !option_count(arguments, "steps", &steps, error))
    return false;
  const char *output = option_word(arguments, "output");
  printf("until %g, steps %d, output %s, quiet %d:", until, steps, output ? output : "none",
         option_word(arguments, "quiet") != NULL);
  const Words sets = option_words(arguments, "set");
  for (int k = 0; k < sets.count; k++) printf(" {%s}", sets.word[k]);
  for (int k = 0; operand(arguments, k); k++) printf(" <%s>", operand(arguments, k));
  return true;
}

static const Command ECHO = {.name = "echo",
                             .operands = "A [B]",
                             .least_operands = 1,
                             .most_operands = 2,
                             .summary = "Prints its arguments.",
                             .example = "echo a \\\n  b",
                             .options = (const Option[]){{"output", 'o', "FILE", false, "the file"},
                                                         {"set", 0, "KEY", true, "a key"},
                                                         {"steps", 0, "N", false, "a count"},
                                                         {"until", 0, "T", false, "a number"},
                                                         {"quiet", 'q', NULL, false, "a flag"},
                                                         {0}},
                             .run = print_arguments};

typedef struct {
  int status;
  char text[2048]; /* standard output and standard error */
} Outcome;

/* Runs ECHO on the words between blanks. Standard output goes to `output`, unless that is -1. */
static Outcome run_into(const char *words, int output) {
  char line[256];
  snprintf(line, sizeof line, "echo %s", words);
  char *argv[sizeof line] = {0};
  int argc = 0;
  for (char *rest = line; rest;) argv[argc++] = strsep(&rest, " ");

  Outcome outcome = {.status = -1};
  FILE *log = tmpfile();
  if (!log) return outcome;
  const int saved_output = dup(STDOUT_FILENO);
  const int saved_error = dup(STDERR_FILENO);
  dup2(output < 0 ? fileno(log) : output, STDOUT_FILENO);
  dup2(fileno(log), STDERR_FILENO);
  outcome.status = command_main(&ECHO, argc, argv);
  clearerr(stdout);
  dup2(saved_output, STDOUT_FILENO);
  dup2(saved_error, STDERR_FILENO);
  close(saved_output);
  close(saved_error);
  rewind(log);
  outcome.text[fread(outcome.text, 1, sizeof outcome.text - 1, log)] = '\0';
  fclose(log);
  return outcome;
}

static void check_run(const char *words, Status status, const char *expected) {
  const Outcome outcome = run_into(words, -1);
  CHECK(outcome.status == (int)status && strstr(outcome.text, expected), "%s: status %d, %s", words,
        outcome.status, outcome.text);
}

TEST(options_and_operands_come_in_any_order) {
  setenv("POSIXLY_CORRECT", "1", true);
  check_run("a", STATUS_DONE, "until -1, steps -1, output none, quiet 0: <a>");
  check_run("--set p=1 a -qo f - --set=q --steps 1e3 --until -2.5", STATUS_DONE,
            "until -2.5, steps 1000, output f, quiet 1: {p=1} {q} <a> <->");
  check_run("-qq -- -o --help", STATUS_DONE, "output none, quiet 1: <-o> <--help>");
}

TEST(help_and_version_need_no_operand) {
  check_run("--help", STATUS_DONE, "Usage: echo [OPTION]... A [B]\nPrints its arguments.\n");
  check_run("--help", STATUS_DONE, "  -o, --output FILE         the file\n");
  check_run("-h", STATUS_DONE, "Example:\n  echo a \\\n    b\n\nExit status");
  check_run("--version", STATUS_DONE, "echo 0.1.0 (");
}

TEST(bad_usage_is_refused) {
  static const char *const bad[][2] = {
      {"a --stesp=1", "echo: unknown option '--stesp'; did you mean '--steps'?\n"},
      {"a -until 1", "unknown option '-until'; did you mean '--until'?"},
      {"a --s 1", "unknown option '--s'"},
      {"a -qz", "unknown option '-qz'; --help lists them"},
      {"a --x\ny", "'--x?y'"},
      {"a -o", "--output needs a value"},
      {"a --steps", "--steps needs a value"},
      {"a --output=", "the value of --output is empty"},
      {"a --quiet=1", "--quiet takes no value"},
      {"a -o f --output g", "--output is given twice"},
      {"a --until 0,5", "--until needs a number"},
      {"a --until nan", "--until needs a number"},
      {"a --steps -1", "--steps needs a whole number"},
      {"a --steps 1.5", "--steps needs a whole number"},
      {"a --steps 3000000000", "--steps needs a whole number"},
      {"-q", "an operand is missing"},
      {"a b c", "'c' is one operand too many"},
  };
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++)
    check_run(bad[k][0], STATUS_BAD_INPUT, bad[k][1]);
}

TEST(a_closed_pipe_or_a_full_disk_fails_the_run) {
  int ends[2];
  REQUIRE(pipe(ends) == 0, "no pipe");
  close(ends[0]);
  const int outputs[] = {ends[1], open("/dev/full", O_WRONLY)};
  for (int k = 0; k < 2; k++) {
    const Outcome outcome = run_into(k ? "--help" : "a", outputs[k]);
    CHECK(outcome.status == STATUS_FAILED &&
              strstr(outcome.text, "cannot write to standard output"),
          "status %d, %s", outcome.status, outcome.text);
    close(outputs[k]);
  }
}
