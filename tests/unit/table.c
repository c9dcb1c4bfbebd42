#include "report/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

TEST(numbers_are_short) {
  static const struct {
    double value;
    const char *text;
  } known[] = {
      {0.1, "0.1"},    {0.1 + 0.2, "0.30000000000000004"}, {25000, "25000"}, {-0.0, "0"},
      {1e-7, "1e-07"}, {1.0 / 3, "0.3333333333333333"},    {NAN, "NaN"},     {-HUGE_VAL, "-Inf"}};
  for (size_t k = 0; k < sizeof known / sizeof *known; k++) {
    const NumberText number = number_text(known[k].value);
    CHECK(strcmp(number.text, known[k].text) == 0, "%s, not %s", number.text, known[k].text);
  }
}

TEST(numbers_of_every_size_read_back_exactly) {
  for (int exponent = -1074; exponent <= 1023; exponent++) {
    const double value = ldexp(sin(exponent), exponent);
    const NumberText number = number_text(value);
    CHECK(strtod(number.text, NULL) == value, "%a became %s", value, number.text);
  }
}
