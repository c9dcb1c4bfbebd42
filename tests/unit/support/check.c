#include "../check.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MESSAGES = 10 }; /* of one test, so that a check in a loop does not flood the log */

static Test *first_test;

static struct Outcome {
  long passes, failures;
  bool skipped;
} outcome;

void check_register(Test *test) {
  Test **link = &first_test;
  while (*link) link = &(*link)->next;
  *link = test;
}

void check_passed(void) { outcome.passes++; }

void check_fail(const char *file, int line, const char *condition, const char *format, ...) {
  if (++outcome.failures > MOST_MESSAGES) return;
  printf("# %s:%d: %s: ", file, line, condition);
  va_list arguments;
  va_start(arguments, format);
  vprintf(format, arguments);
  va_end(arguments);
  putchar('\n');
}

bool check_skips_full_size(void) {
#ifdef __SANITIZE_ADDRESS__
  outcome.skipped = true;
#endif
  return outcome.skipped;
}

static bool is_chosen(const Test *test, int argc, char **argv) {
  for (int k = 1; k < argc; k++)
    if (!strcmp(argv[k], test->name)) return true;
  return argc == 1;
}

static bool run_test(const Test *test, int number) {
  outcome = (struct Outcome){0};
  test->run();
  const bool idle = outcome.passes + outcome.failures == 0 && !outcome.skipped;
  if (idle) puts("# the test checked nothing");
  const bool passed = outcome.failures == 0 && !idle;
  printf("%s %d %s%s\n", passed ? "ok" : "not ok", number, test->name,
         outcome.skipped ? " # skip full size" : "");
  return passed;
}

int main(int argc, char **argv) {
  setvbuf(stdout, NULL, _IOLBF, 0); /* so that a crash loses no line */
  int count = 0;
  for (const Test *test = first_test; test; test = test->next) count += is_chosen(test, argc, argv);
  printf("1..%d\n", count);
  int number = 0;
  int passed = 0;
  for (const Test *test = first_test; test; test = test->next)
    if (is_chosen(test, argc, argv)) passed += run_test(test, ++number);
  return count > 0 && passed == count ? EXIT_SUCCESS : EXIT_FAILURE;
}
