#include "base/text.h"

#include <string.h>

#include "base/nearest.h"
#include "check.h"

typedef struct {
  const char *bytes;
  size_t size;
  const char *decoded; /* or NULL, if it is to be refused */
} Sample;

#define BYTES(literal) literal, sizeof(literal) - 1

static void check_samples(const Sample *samples, size_t count) {
  for (size_t k = 0; k < count; k++) {
    Pool pool = {0};
    Error error;
    const char *text = text_decode(samples[k].bytes, samples[k].size, &pool, &error);
    if (samples[k].decoded)
      CHECK(text && !strcmp(text, samples[k].decoded), "sample %zu: %s", k,
            text ? text : error.message);
    else
      CHECK(!text && error.status == STATUS_BAD_INPUT, "sample %zu was accepted", k);
    pool_release(&pool);
  }
}

TEST(every_encoding_gives_utf8) {
  static const Sample samples[] = {
      {BYTES("xé€😀"), "xé€😀\n"},
      {BYTES("\xEF\xBB\xBFxé"), "xé\n"},
      {BYTES("\xE9t\xE9"), "été\n"},
      {BYTES("\xC0\x80"), "À\xC2\x80\n"}, /* not an overlong NUL */
      {BYTES("\xFF\xFEx\0\xAC\x20\x3D\xD8\x00\xDE"), "x€😀\n"},
      {BYTES("\xFE\xFF\0x\x20\xAC\xD8\x3D\xDE\x00"), "x€😀\n"},
      {BYTES("x\0\r\0\n\0\xE9\0"), "x\né\n"},
      {BYTES("\0x\0\xE9"), "xé\n"},
      {BYTES("\xFF\xFE\0\0x\0\0\0\0\xF6\x01\0"), "x😀\n"},
      {BYTES("\0\0\xFE\xFF\0\0\0x"), "x\n"},
  };
  check_samples(samples, sizeof samples / sizeof *samples);
}

TEST(line_ends_blanks_and_minus_signs_become_plain) {
  static const Sample samples[] = {
      {BYTES(""), ""},
      {BYTES("a\r\nb\rc\n\r\nd"), "a\nb\nc\n\nd\n"},
      {BYTES("a\r\n\x1A"), "a\n"},
      {BYTES("a\t=\u00A0\u22121\u200B"), "a = -1\n"},
  };
  check_samples(samples, sizeof samples / sizeof *samples);
}

TEST(binary_and_broken_data_is_refused) {
  static const Sample samples[] = {
      {BYTES("abc\0d"), NULL},
      {BYTES("\x89HDF\r\n\x1A\n"), NULL},
      {BYTES("\xFF\xFEx\0y"), NULL},        /* half a unit */
      {BYTES("\xFF\xFE\x3D\xD8x\0"), NULL}, /* half a surrogate pair */
  };
  check_samples(samples, sizeof samples / sizeof *samples);
}

TEST(numbers_are_read_whole_or_not_at_all) {
  static const struct {
    const char *text;
    double value;
  } good[] = {{"1", 1}, {"-.5", -0.5}, {"+2.", 2}, {"1.0D-3", 1e-3}, {"1E+2", 100}, {"010", 10}};
  for (size_t k = 0; k < sizeof good / sizeof *good; k++) {
    double value = 0;
    CHECK(text_number(good[k].text, &value) && value == good[k].value, "%s", good[k].text);
  }
  static const char *const bad[] = {"",   "-",    ".",   "1e",  "1,5",  "1 ",
                                    " 1", "0x10", "inf", "nan", "1e999"};
  for (size_t k = 0; k < sizeof bad / sizeof *bad; k++) {
    double value = 7;
    CHECK(!text_number(bad[k], &value) && value == 7, "'%s'", bad[k]);
  }
}

TEST(the_nearest_word_forgives_slips_case_and_abbreviation) {
  static const char *const words[] = {"velocity", "viscosity", "step", "stop", "cfl"};
  static const char *const meant[][2] = {{"viscocity", "viscosity"}, {"setp", "step"},
                                         {"STOP", "stop"},           {"visc", "viscosity"},
                                         {"stap", "step"},           {"", "cfl"}};
  for (size_t k = 0; k < sizeof meant / sizeof *meant; k++) {
    const char *found = nearest_word(meant[k][0], words, sizeof words / sizeof *words);
    CHECK(!strcmp(found, meant[k][1]), "%s for %s", found, meant[k][0]);
  }
}

TEST(a_hint_suggests_only_what_is_near) {
  static const char *const words[] = {"slope", "tol", "x", "outer"};
  static const char *const near[][2] = {{"slop", "; did you mean 'slope'?"},
                                        {"tolerance", "; did you mean 'tol'?"},
                                        {"X", "; did you mean 'x'?"}};
  for (int k = 0; k < 3; k++)
    CHECK(!strcmp(hint_among(near[k][0], words, 4).text, near[k][1]), "%s", near[k][0]);
  static const char *const far[] = {"viscous", "plate", "z", "inner", ""};
  for (int k = 0; k < 5; k++)
    CHECK(!strcmp(hint_among(far[k], words, 4).text, "; choose from 'slope', 'tol', 'x', 'outer'"),
          "%s", far[k]);
  const char *many[200];
  for (int k = 0; k < 200; k++) many[k] = words[k % 4];
  CHECK(strstr(hint_among("viscous", many, 200).text, "' and others"), "a long list is cut");
}
