#include "base/nearest.h"

#include <limits.h>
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

/* An abbreviation, such as "visc", counts as one slip. */
static int distance(const char *word, const char *candidate) {
  enum { SHORTEST_ABBREVIATION = 3 };
  const size_t length = strlen(word);
  const bool abbreviates = length >= SHORTEST_ABBREVIATION && !strncmp(word, candidate, length);
  return smaller(slips_between(word, candidate), abbreviates ? 1 : INT_MAX);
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
