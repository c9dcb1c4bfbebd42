/* Prints the lists of words that completion.bash offers, as assignments for bash. */
#include <stdio.h>

#include "equations/physics.h"
#include "equations/systems.h"

static void print_keys(const KeyTable *keys) {
  puts("_dyma_keys=(");
  for (const Key *key = keys->key; key < keys->key + keys->count; key++)
    printf("  %s.%s=\n", section_name(key->section), key->name);
  puts(")");
}

static void print_choices(const KeyTable *keys) {
  puts("_dyma_choices=(");
  for (const Key *key = keys->key; key < keys->key + keys->count; key++)
    for (const char *const *choice = key->choices; *choice; choice++)
      printf("  %s.%s=%s\n", section_name(key->section), key->name, *choice);
  for (int s = 0; s < SYSTEM_COUNT; s++)
    printf("  model.equations=%s\n", SYSTEMS[s]->equations->name);
  puts(")");
}

/* Several systems may have the same name. */
static void print_quantities(void) {
  puts("_dyma_quantities=($(sort -u <<<'");
  for (int s = 0; s < SYSTEM_COUNT; s++) {
    Quantity quantity[MAX_QUANTITIES];
    const int count = list_quantities(SYSTEMS[s]->equations, quantity);
    for (int q = 0; q < count; q++) puts(quantity[q].name);
  }
  puts("'))");
}

int main(void) {
  static KeyTable keys;
  Error unused;
  key_table_start(&keys);
  system_keys(&keys, NULL, &unused);
  print_keys(&keys);
  print_choices(&keys);
  print_quantities();
  return fflush(stdout) == 0 ? STATUS_DONE : STATUS_FAILED;
}
