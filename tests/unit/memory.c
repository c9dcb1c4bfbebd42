#include "base/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "check.h"

typedef struct {
  const char *name, *text; /* no text for a folder */
} Entry;

/* Lays out a mock of the kernel's files, whose first is the list of the process's groups. */
static double left_in(const Entry *entry, int count) {
  char root[] = "/tmp/dyma-groups-XXXXXX", path[256];
  if (!mkdtemp(root)) return NAN;
  for (int k = 0; k < count; k++) {
    snprintf(path, sizeof path, "%s/%s", root, entry[k].name);
    if (!entry[k].text) mkdir(path, S_IRWXU);
    FILE *file = entry[k].text ? fopen(path, "w") : NULL;
    if (!file) continue;
    fputs(entry[k].text, file);
    fclose(file);
  }
  snprintf(path, sizeof path, "%s/%s", root, entry[0].name);
  const double left = memory_left_in_groups(path, root);
  for (int k = count - 1; k >= 0; k--) {
    snprintf(path, sizeof path, "%s/%s", root, entry[k].name);
    remove(path);
  }
  remove(root);
  return left;
}

TEST(the_limit_of_a_job_holds_for_its_tasks_and_cached_files_are_free) {
  static const Entry files[] = {
      {"cgroup", "0::/job/task\n"},
      {"job", NULL},
      {"job/memory.max", "1000\n"},
      {"job/memory.current", "700\n"},
      {"job/memory.stat", "anon 400\ninactive_file 200\nactive_file 100\n"},
      {"job/task", NULL},
      {"job/task/memory.max", "max\n"},
      {"job/task/memory.current", "10\n"}};
  const double left = left_in(files, sizeof files / sizeof *files);
  CHECK(left == 600, "%g bytes are left", left);
}

TEST(groups_of_the_first_version_count_too) {
  static const Entry files[] = {{"cgroup", "5:cpu:/other\n4:memory:/job\n0::/\n"},
                                {"memory", NULL},
                                {"memory/memory.limit_in_bytes", "9223372036854771712\n"},
                                {"memory/job", NULL},
                                {"memory/job/memory.limit_in_bytes", "5000\n"},
                                {"memory/job/memory.usage_in_bytes", "1500\n"}};
  const double left = left_in(files, sizeof files / sizeof *files);
  CHECK(left == 3500, "%g bytes are left", left);
  CHECK(isinf(left_in(files, 1)), "there is a limit without a group");
}

TEST(no_machine_has_a_petabyte) {
  Error error;
  CHECK(!memory_check((Need){.touched = 1e15}, "it", "ask for less", &error), "it is granted");
  CHECK(strstr(error.message, "it would need about 1 PB of memory, and ") != NULL, "%s",
        error.message);
}
