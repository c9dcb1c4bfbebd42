/* How much a case's data changes within a span of time. */
#include "case/variation.h"

#include <string.h>

#include "check.h"
#include "equations/systems.h"

typedef double Question(const Variation *variation, double from, double to);

/* In a run from 0 to 10. */
static double ask(Question *question, const char *formula, double from, double to) {
  char text[512];
  snprintf(text, sizeof text,
           "[model]\nequations=burgers\n[mesh]\nx=0,1\ncells=2\n[time]\nend=10\n[boundary]\nu=%s\n",
           formula);
  Error error;
  Pool pool = {0};
  Variation variation;
  Case *settings = case_parse(text, strlen(text), "case", (Overrides){0}, system_keys, &error);
  const bool made =
      CHECK(settings && variation_create(&variation, settings, &pool, &error), "%s", error.message);
  const double change = made ? question(&variation, from, to) : (double)NAN;
  pool_release(&pool);
  case_destroy(settings);
  return change;
}

static double change_of(const char *formula, double from, double to) {
  return ask(variation_within, formula, from, to);
}

static double quickness(const Variation *variation, double from, double to) {
  return variation_is_quick(variation, to - from);
}

TEST(a_quick_change_is_found_wherever_it_hides_and_a_kink_is_none) {
  static const struct {
    const char *formula;
    bool is_quick;
  } rows[] = {{"x + 1", false},
              {"sin(t)", false},
              {"t < 1 ? t : 1", false},
              {"(t < 1)*t + (t >= 1)", false},
              {"t/(x - 1)", false},
              {"t > 7.3", true},
              {"(t > 7.3)*(t < 7.3001)", true},
              {"t + 1e-6*exp(-((t - 7.3)/1e-4)^2)", true},
              {"min(t, 1) + 1e-6*sin(600*t)", true},
              {"sin(x - 600*t)", true}};
  for (size_t r = 0; r < sizeof rows / sizeof *rows; r++)
    CHECK(ask(quickness, rows[r].formula, 0, 0.01) == rows[r].is_quick, "%s", rows[r].formula);
}

TEST(the_change_is_a_share_of_that_in_the_whole_run) {
  static const struct {
    const char *formula;
    double from, to, change;
  } rows[] = {{"x + 1", 0, 10, 0},
              {"3*t - 7", 2, 3, 0.1},
              {"t^2", 9, 10, 0.19},
              {"abs(t - 2)", 1, 4, 0.25},
              {"sin(t)", 0, M_PI, 0.5},
              {"cos(2*pi*t)", 3, 4, 1},
              {"mod(t, 1)", 0.9, 1.1, 1},
              {"t > 0.5 ? 1 : 0", 0.4, 0.6, 1},
              {"t > 0.5 ? 1 : 0", 0.6, 10, 0},
              {"x*min(t, 1)", 1, 10, 0},
              {"t < 2 ? x*t : x", 3, 10, 0},
              {"sin(x - 4*pi*t)", 1 / (4 * M_PI), 1 / (4 * M_PI) + 0.125, 0.5},
              {"exp(-(x - 900)^2 - ((t - 5.01)/1e-3)^2)", 5, 5.1, 1},
              {"exp(-((t - 5.01)/1e-6)^2)", 5, 5.1, 1},
              {"exp(-((t - 5.01)/1e-6)^2)", 5.1, 10, 0}};
  for (size_t k = 0; k < sizeof rows / sizeof *rows; k++) {
    const double change = change_of(rows[k].formula, rows[k].from, rows[k].to);
    CHECK(fabs(change - rows[k].change) < 1e-12, "%s from %g: %g", rows[k].formula, rows[k].from,
          change);
  }
}
