#include "base/nearest.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"

enum { COMPARED_LENGTH = 64 }; /* letters past this many do not count */

static int smaller(int a, int b) { return a < b ? a : b; }

/* The edit distance in which a letter is added, dropped, changed, or swapped with the next. */
static int slips_between(const char *a, const char *b) {
  const int rows = (int)strnlen(a, COMPARED_LENGTH);
  const int columns = (int)strnlen(b, COMPARED_LENGTH);
  int slips[COMPARED_LENGTH + 1][COMPARED_LENGTH + 1] = {{0}};
  for (int i = 0; i <= rows; i++) slips[i][0] = i;
  for (int j = 0; j <= columns; j++) slips[0][j] = j;
  for (int i = 1; i <= rows; i++) {
    for (int j = 1; j <= columns; j++) {
      const char from = lower_case(a[i - 1]);
      const char to = lower_case(b[j - 1]);
      const int added_or_dropped = smaller(slips[i - 1][j], slips[i][j - 1]) + 1;
      slips[i][j] = smaller(added_or_dropped, slips[i - 1][j - 1] + (from != to));
      if (i > 1 && j > 1 && from == lower_case(b[j - 2]) && to == lower_case(a[i - 2]))
        slips[i][j] = smaller(slips[i][j], slips[i - 2][j - 2] + 1);
    }
  }
  return slips[rows][columns];
}

static bool abbreviates(const char *part, const char *whole) {
  enum { SHORTEST_ABBREVIATION = 3 };
  const size_t length = strlen(part);
  return length >= SHORTEST_ABBREVIATION && !strncmp(part, whole, length);
}

/* An abbreviation, such as "visc", counts as one slip, and "tolerance" for "tol" as two. */
static int distance(const char *word, const char *candidate) {
  const int slips = slips_between(word, candidate);
  if (abbreviates(word, candidate)) return smaller(slips, 1);
  return abbreviates(candidate, word) ? smaller(slips, 2) : slips;
}

const char *nearest_word(const char *word, const char *const *candidates, int count) {
  const char *nearest = NULL;
  int least = INT_MAX;
  for (int k = 0; k < count; k++) {
    const int slips = distance(word, candidates[k]);
    if (slips < least) {
      least = slips;
      nearest = candidates[k];
    }
  }
  return nearest;
}

const char *near_word(const char *word, const char *const *candidates, int count) {
  enum { LETTERS_PER_SLIP = 3, MOST_SLIPS = 3 };
  const char *nearest = nearest_word(word, candidates, count);
  if (!nearest) return NULL;
  const char *longer = strlen(word) > strlen(nearest) ? word : nearest;
  const int allowed = (int)strnlen(longer, COMPARED_LENGTH) / LETTERS_PER_SLIP;
  return distance(word, nearest) <= smaller(allowed, MOST_SLIPS) ? nearest : NULL;
}

Hint hint_among(const char *word, const char *const *candidates, int count) {
  static const char MORE[] = " and others";
  enum { LONGEST_ITEM = 120 };
  Hint hint = {""};
  const char *near = near_word(word, candidates, count);
  if (near) snprintf(hint.text, sizeof hint.text, "; did you mean '%.100s'?", near);
  char *end = hint.text;
  for (int k = 0; k < count && !near; k++) {
    if (end + LONGEST_ITEM + sizeof MORE > hint.text + sizeof hint.text) {
      memcpy(end, MORE, sizeof MORE);
      break;
    }
    end += snprintf(end, LONGEST_ITEM, "%s '%.100s'", k ? "," : "; choose from", candidates[k]);
  }
  return hint;
}
