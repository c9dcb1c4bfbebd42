/* The limits that a container or a batch system sets through Linux's control groups, of either
 * version. */
#pragma once

/* Where a process finds its groups. */
typedef struct {
  const char *membership;  /* the file that lists them */
  const char *hierarchies; /* the folder that holds their folders */
} Groups;

#define OWN_GROUPS ((Groups){"/proc/self/cgroup", "/sys/fs/cgroup"})

/* What the tightest group allows, or HUGE_VAL: the bytes that are left, and the processor time as a
 * number of cores, which need not be whole. */
double cgroup_memory_left(Groups groups);
double cgroup_cores(Groups groups);

/* In one of the text files in which Linux reports, under /proc and /sys: the first number on the
 * first line that starts with `key`. NaN if there is none, as with a limit of "max". */
double kernel_number(const char *folder, const char *name, const char *key);
