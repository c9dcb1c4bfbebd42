#include "base/cgroup.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "check.h"

typedef struct {
  const char *name, *text; /* no text for a folder */
} Entry;

/* Lays out a mock of the kernel's files, whose first is the list of the process's groups. */
static double limit_in(double (*limit_of)(Groups), const Entry *entry, int count) {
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
  const double limit = limit_of((Groups){path, root});
  for (int k = count - 1; k >= 0; k--) {
    snprintf(path, sizeof path, "%s/%s", root, entry[k].name);
    remove(path);
  }
  remove(root);
  return limit;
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
  const double left = limit_in(cgroup_memory_left, files, sizeof files / sizeof *files);
  CHECK(left == 600, "%g bytes are left", left);
}

TEST(groups_of_the_first_version_count_too) {
  static const Entry files[] = {{"cgroup", "5:cpu:/other\n4:memory:/job\n0::/\n"},
                                {"memory", NULL},
                                {"memory/memory.limit_in_bytes", "9223372036854771712\n"},
                                {"memory/job", NULL},
                                {"memory/job/memory.limit_in_bytes", "5000\n"},
                                {"memory/job/memory.usage_in_bytes", "1500\n"}};
  const double left = limit_in(cgroup_memory_left, files, sizeof files / sizeof *files);
  CHECK(left == 3500, "%g bytes are left", left);
  CHECK(isinf(limit_in(cgroup_memory_left, files, 1)), "there is a limit without a group");
}

TEST(the_tightest_quota_above_a_process_gives_its_cores) {
  static const Entry files[] = {{"cgroup", "0::/pod/box/task\n"},
                                {"pod", NULL},
                                {"pod/box", NULL},
                                {"pod/box/task", NULL},
                                {"pod/box/task/cpu.max", "max 100000\n"},
                                {"pod/box/cpu.max", "400000 100000\n"},
                                {"pod/cpu.max", "125000 50000\n"}};
  const double cores = limit_in(cgroup_cores, files, sizeof files / sizeof *files);
  CHECK(cores == 2.5, "%g cores", cores);
  CHECK(limit_in(cgroup_cores, files, 5) == HUGE_VAL, "max is a limit");
}

/* As under Docker, where the list has the host's name for the group that is mounted as the root. */
TEST(so_does_a_quota_of_the_first_version) {
  static const Entry files[] = {{"cgroup", "6:cpuset:/other\n5:cpuacct,cpu:/docker/box\n0::/\n"},
                                {"cpu", NULL},
                                {"cpu/other", NULL},
                                {"cpu/other/cpu.cfs_quota_us", "1000\n"},
                                {"cpu/other/cpu.cfs_period_us", "100000\n"},
                                {"cpu/docker", NULL},
                                {"cpu/docker/cpu.cfs_quota_us", "-1\n"},
                                {"cpu/docker/cpu.cfs_period_us", "100000\n"},
                                {"cpu/cpu.cfs_quota_us", "150000\n"},
                                {"cpu/cpu.cfs_period_us", "50000\n"}};
  const double cores = limit_in(cgroup_cores, files, sizeof files / sizeof *files);
  CHECK(cores == 3, "%g cores", cores);
  CHECK(limit_in(cgroup_cores, files, 8) == HUGE_VAL, "-1 is a limit");
}
