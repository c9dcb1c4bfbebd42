/* Unit tests. Each file in tests/unit is one program, whose main comes from support/check.c:
 *
 *   TEST(sums_are_exact) { CHECK(1 + 1 == 2, "got %d", 1 + 1); }
 *
 * The program runs its tests in order, or only those named as arguments, and prints TAP. */
#pragma once

#include <math.h>
#include <stdbool.h>

/* For gathering errors. Unlike fmax and fmin they keep a NaN, which then fails the check. */
static inline double larger(double a, double b) { return isnan(a) || a > b ? a : b; }
static inline double smaller(double a, double b) { return isnan(a) || a < b ? a : b; }

typedef struct Test {
  const char *name;
  void (*run)(void);
  struct Test *next;
} Test;

void check_register(Test *test);
void check_fail(const char *file, int line, const char *condition, const char *format, ...)
    __attribute__((format(printf, 4, 5)));
void check_passed(void);
bool check_skips_full_size(void);

#define TEST(name)                                                                                 \
  static void test_##name(void);                                                                   \
  __attribute__((constructor)) static void register_##name(void) {                                 \
    static Test test = {#name, test_##name, 0};                                                    \
    check_register(&test);                                                                         \
  }                                                                                                \
  static void test_##name(void)

/* Fails the test, with a printf message, unless the condition holds. The test goes on, and the
 * result is that of the condition. A test that reaches no CHECK fails. */
#define CHECK(condition, ...)                                                                      \
  ((condition) ? (check_passed(), true)                                                            \
               : (check_fail(__FILE__, __LINE__, #condition, __VA_ARGS__), false))

/* A CHECK that returns from a void function if it fails. */
#define REQUIRE(condition, ...)                                                                    \
  do {                                                                                             \
    if (!CHECK(condition, __VA_ARGS__)) return;                                                    \
  } while (0)

/* Starts a test that would take too long under the sanitizers, and skips it there. */
#define FULL_SIZE()                                                                                \
  do {                                                                                             \
    if (check_skips_full_size()) return;                                                           \
  } while (0)
