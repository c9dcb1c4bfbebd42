/* For messages that say what a misspelt word may have meant. */
#pragma once

/* The candidate that is the fewest typing slips away, whatever the letter case; of equals, the
 * first. NULL only if there is no candidate. */
const char *nearest_word(const char *word, const char *const *candidates, int count);
