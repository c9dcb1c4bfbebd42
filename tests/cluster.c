/* Preloaded into a tool, this stands for a node of a cluster. With MOCK_GROUPS, that folder holds
 * the list of the process's control groups, as `cgroup`, and their hierarchies. With MOCK_NFS,
 * locks are those of an NFS client: on a folder they meet no other machine's, and on a file they
 * need it open for writing. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

FILE *fopen(const char *path, const char *mode) {
  static const char HIERARCHIES[] = "/sys/fs/cgroup";
  FILE *(*real)(const char *, const char *) = dlsym(RTLD_NEXT, "fopen");
  const char *groups = getenv("MOCK_GROUPS"), *rest = NULL;
  if (strcmp(path, "/proc/self/cgroup") == 0) rest = "/cgroup";
  if (strncmp(path, HIERARCHIES, strlen(HIERARCHIES)) == 0) rest = path + strlen(HIERARCHIES);
  if (!groups || !rest) return real(path, mode);
  char mock[PATH_MAX];
  snprintf(mock, sizeof mock, "%s%s", groups, rest);
  return real(mock, mode);
}

int flock(int file, int operation) {
  struct stat status;
  if (getenv("MOCK_NFS") && fstat(file, &status) == 0) {
    if (S_ISDIR(status.st_mode)) return 0;
    if ((fcntl(file, F_GETFL) & O_ACCMODE) == O_RDONLY) {
      errno = EBADF;
      return -1;
    }
  }
  return (int)syscall(SYS_flock, file, operation);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
