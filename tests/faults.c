/* Preloaded into a tool, this breaks the call number FAULT_AT of those that change a file or a
 * folder. FAULT=kill ends the process there, and FAULT=full fills the disk from there on. Either
 * lets half of a write through. FAULT_NAMED_DRAFTS stands for a file system such as NFS.
 * FAULT_FULL_IN names a call that only ranks make, and which then always finds the disk full.
 * FAULT_BROKEN_DISK names a file that gets a line for each pwrite, all of which then fail. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

/* The calls since the faulty one: negative before it. */
static long count_call(void) {
  static long calls;
  const char *at = getenv("FAULT_AT");
  return at ? ++calls - strtol(at, NULL, 10) : -1;
}

static void die_if_asked(void) {
  const char *fault = getenv("FAULT");
  if (fault && strcmp(fault, "kill") == 0) raise(SIGKILL);
}

static bool fails(long call) {
  if (call < 0) return false;
  die_if_asked();
  errno = ENOSPC;
  return true;
}

ssize_t write(int file, const void *bytes, size_t size) {
  const long call = count_call();
  /* The kernel does not split a word. */
  if (call == 0 && size > sizeof(long)) {
    const ssize_t written = syscall(SYS_write, file, bytes, size / 2);
    die_if_asked();
    return written;
  }
  return fails(call) ? -1 : syscall(SYS_write, file, bytes, size);
}

static bool is_full_in(const char *call) {
  const char *named = getenv("FAULT_FULL_IN");
  return named && strcmp(named, call) == 0 && fails(0);
}

int fallocate(int file, int mode, off_t offset, off_t size) {
  return is_full_in("fallocate") ? -1 : (int)syscall(SYS_fallocate, file, mode, offset, size);
}

ssize_t pwrite(int file, const void *bytes, size_t size, off_t offset) {
  const char *log = getenv("FAULT_BROKEN_DISK");
  if (log) {
    const int lines = openat(AT_FDCWD, log, O_WRONLY | O_APPEND | O_CREAT, S_IRUSR | S_IWUSR);
    syscall(SYS_write, lines, "\n", 1);
    close(lines);
    errno = EIO;
    return -1;
  }
  return is_full_in("pwrite") ? -1 : syscall(SYS_pwrite64, file, bytes, size, offset);
}

int linkat(int from_folder, const char *from, int to_folder, const char *to, int flags) {
  return fails(count_call()) ? -1
                             : (int)syscall(SYS_linkat, from_folder, from, to_folder, to, flags);
}

int rename(const char *from, const char *to) {
  return fails(count_call()) ? -1 : renameat(AT_FDCWD, from, AT_FDCWD, to);
}

int unlinkat(int folder, const char *name, int flags) {
  return fails(count_call()) ? -1 : (int)syscall(SYS_unlinkat, folder, name, flags);
}

/* Only a loss of power would tell, and it takes most of the time. */
int fsync(int file) { return file < 0 ? -1 : 0; }

int open(const char *path, int flags, ...) {
  const bool nameless = (flags & O_TMPFILE) == O_TMPFILE;
  if (nameless && getenv("FAULT_NAMED_DRAFTS")) {
    errno = EOPNOTSUPP;
    return -1;
  }
  va_list arguments;
  va_start(arguments, flags);
  const mode_t mode = nameless || flags & O_CREAT ? va_arg(arguments, mode_t) : 0;
  va_end(arguments);
  return openat(AT_FDCWD, path, flags, mode);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
