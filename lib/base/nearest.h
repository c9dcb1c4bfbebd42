/* For messages that say what a misspelt word may have meant. */
#pragma once

/* The candidate that is the fewest typing slips away, whatever the letter case; of equals, the
 * first. NULL only if there is no candidate. */
const char *nearest_word(const char *word, const char *const *candidates, int count);

/* The same if the word could be a slip for it, and else NULL. */
const char *near_word(const char *word, const char *const *candidates, int count);

typedef struct {
  char text[400];
} Hint;

/* The end of a message about an unknown word: "; did you mean 'a'?" if a candidate is near, and
 * else "; choose from 'a', 'b'", with as many as fit. */
Hint hint_among(const char *word, const char *const *candidates, int count);
