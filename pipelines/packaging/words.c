/* Prints the lists of words that completion.bash offers, as assignments for bash. */
#include <stdio.h>

#include "base/error.h"
#include "case/keys.h"
#include "case/quantity.h"

static void print_keys(void) {
  puts("_dyma_keys=(");
  for (const Key *key = KEYS; key < KEYS + KEY_COUNT; key++)
    printf("  %s.%s=\n", section_name(key->section), key->name);
  puts(")");
}

static void print_choices(void) {
  puts("_dyma_choices=(");
  for (const Key *key = KEYS; key < KEYS + KEY_COUNT; key++)
    for (const char *const *choice = key->choices; *choice; choice++)
      printf("  %s.%s=%s\n", section_name(key->section), key->name, *choice);
  puts(")");
}

static void print_quantities(void) {
  puts("_dyma_quantities=(");
  for (Quantity quantity = QUANTITY_U; quantity < QUANTITY_COUNT; quantity++)
    printf("  %s\n", quantity_name(quantity));
  puts(")");
}

int main(void) {
  print_keys();
  print_choices();
  print_quantities();
  return fflush(stdout) == 0 ? STATUS_DONE : STATUS_FAILED;
}
