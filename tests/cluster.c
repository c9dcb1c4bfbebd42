/* Preloaded into a tool, this stands for a node of a cluster. With MOCK_GROUPS, that folder holds
 * the list of the process's control groups, as `cgroup`, and their hierarchies. With MOCK_NFS,
 * locks are those of an NFS client: on a folder they meet no other machine's, and on a file they
 * need it open for writing; and files below the working folder seem to lie on NFS. With
 * MOCK_NO_LOCKS, every lock fails. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/magic.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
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

int statfs(const char *path, struct statfs *system) {
  const int result = (int)syscall(SYS_statfs, path, system);
  if (result == 0 && getenv("MOCK_NFS") && path[0] != '/') system->f_type = NFS_SUPER_MAGIC;
  return result;
}

static int no_locks(void) {
  errno = ENOLCK;
  return -1;
}

int fcntl(int file, int command, ...) {
  if (getenv("MOCK_NO_LOCKS") && (command == F_SETLK || command == F_SETLKW)) return no_locks();
  int (*real)(int, int, ...) = dlsym(RTLD_NEXT, "fcntl");
  va_list arguments;
  va_start(arguments, command);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);
  return real(file, command, argument);
}

int fcntl64(int file, int command, ...) __attribute__((alias("fcntl")));

int flock(int file, int operation) {
  if (getenv("MOCK_NO_LOCKS")) return no_locks();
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
