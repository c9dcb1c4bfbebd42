#include "base/memory.h"

#include <string.h>

#include "check.h"

TEST(no_machine_has_a_petabyte) {
  Error error;
  CHECK(!memory_check((Need){.touched = 1e15}, "it", "ask for less", &error), "it is granted");
  CHECK(strstr(error.message, "it would need about 1 PB of memory, and ") != NULL, "%s",
        error.message);
}
