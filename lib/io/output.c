#include "io/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"

#define DRAFT_PREFIX ".dyma-draft-"

enum { MOST_LINKS = 40 /* as in Linux */, COPY_SIZE = 1 << 16 };

bool output_is_draft(const char *name) {
  return strncmp(name, DRAFT_PREFIX, strlen(DRAFT_PREFIX)) == 0;
}

/* The functions up to `locate` leave their cause in errno. */
static bool because(int cause) {
  errno = cause;
  return false;
}

/* Replaces the last part of a path. */
static bool set_leaf(char path[PATH_MAX], const char *leaf) {
  const char *slash = strrchr(path, '/');
  const size_t kept = slash && leaf[0] != '/' ? (size_t)(slash + 1 - path) : 0;
  if (kept + strlen(leaf) >= PATH_MAX) return because(ENAMETOOLONG);
  memcpy(path + kept, leaf, strlen(leaf) + 1);
  return true;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static bool follow_links(char path[PATH_MAX]) {
  for (int depth = 0; depth < MOST_LINKS; depth++) {
    char link[PATH_MAX] = "";
    if (readlink(path, link, sizeof link - 1) < 0) return errno == EINVAL || errno == ENOENT;
    if (!set_leaf(path, link)) return false;
  }
  return because(ELOOP);
}

static bool place_draft(Output *output) {
  if (!output->path[0]) return because(ENOENT);
  if (!set_leaf(output->target, output->path) || !follow_links(output->target)) return false;
  memcpy(output->temporary, output->target, PATH_MAX);
  return set_leaf(output->temporary, ".") && access(output->temporary, W_OK) == 0;
}

static bool place_output(Output *output) {
  struct stat status;
  if (stat(output->path, &status) != 0) return errno == ENOENT && place_draft(output);
  if (S_ISDIR(status.st_mode)) return because(EISDIR);
  if (access(output->path, W_OK) != 0) return false;
  return !S_ISREG(status.st_mode) || place_draft(output);
}

/* Renaming over the file behind /dev/stdout would cut it off from the shell that opened it. */
bool output_is_standard(const char *path) {
  return !path || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0 ||
         strcmp(path, "/dev/fd/1") == 0;
}

static bool is_terminal(const char *path) {
  if (!path) return isatty(STDOUT_FILENO);
  struct stat status;
  if (stat(path, &status) != 0 || !S_ISCHR(status.st_mode)) return false;
  const int device = open(path, O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (device < 0) return false;
  const bool terminal = isatty(device);
  close(device);
  return terminal;
}

static bool cannot_write(const Output *output, Status status, Error *error) {
  error_set(error, status, "cannot write %s: %s", output->name, strerror(errno));
  return false;
}

static bool locate(Output *output, const char *path, Error *error) {
  if (output_is_standard(path)) path = NULL;
  *output = (Output){.draft = -1, .name = path ? path : "standard output", .path = path};
  if (is_terminal(path))
    return refuse(error, "%s is a terminal, and the output is binary; give -o FILE or a pipe",
                  output->name);
  if (path ? place_output(output) : fcntl(STDOUT_FILENO, F_GETFD) >= 0) return true;
  return cannot_write(output, STATUS_BAD_INPUT, error);
}

bool output_check(const char *path, Error *error) {
  Output output;
  return locate(&output, path, error);
}

bool output_check_size(const char *path, double bytes, Error *error) {
  Output output;
  if (!locate(&output, path, error)) return false;
  return output.target[0] ||
         memory_check((Need){.touched = bytes}, "the output", "write it to a file with -o", error);
}

static int open_named_draft(Output *output) {
  const int draft = set_leaf(output->temporary, DRAFT_PREFIX "XXXXXX")
                        ? mkostemp(output->temporary, O_CLOEXEC)
                        : -1;
  output->named = draft >= 0;
  return draft;
}

/* Without a name where the file system allows that, so that a killed process leaves nothing. */
static int open_draft(Output *output) {
  if (!output->target[0]) return memfd_create(DRAFT_PREFIX, MFD_CLOEXEC);
  const int draft = open(output->temporary, O_TMPFILE | O_RDWR | O_CLOEXEC, S_IRUSR | S_IWUSR);
  return draft >= 0 ? draft : open_named_draft(output);
}

bool output_begin(Output *output, const char *path, Error *error) {
  if (!locate(output, path, error)) return false;
  output->draft = open_draft(output);
  return output->draft >= 0 || cannot_write(output, STATUS_FAILED, error);
}

bool output_begin_named(Output *output, const char *path, const char *spare_folder, Error *error) {
  if (!locate(output, path, error)) return false;
  if (!output->target[0]) snprintf(output->temporary, PATH_MAX, "%s/", spare_folder);
  output->draft = open_named_draft(output);
  if (output->draft >= 0) return true;
  if (output->target[0]) return cannot_write(output, STATUS_FAILED, error);
  return fail(error, "cannot draft %s in the folder %s: %s; write to a regular file", output->name,
              spare_folder, strerror(errno));
}

/* posix_fallocate would write to every block where the file system cannot. */
bool output_reserve(const Output *output, Error *error) {
  struct stat status;
  return (fstat(output->draft, &status) == 0 &&
          (fallocate(output->draft, 0, 0, status.st_size) == 0 || errno == EOPNOTSUPP ||
           errno == ENOSYS || errno == EINTR)) ||
         cannot_write(output, STATUS_FAILED, error);
}

/* Those of the file that is replaced, or of any new file. */
static mode_t permissions_for(const char *target) {
  struct stat status;
  if (stat(target, &status) == 0) return status.st_mode & ACCESSPERMS;
  const mode_t mask = umask(0);
  umask(mask);
  return DEFFILEMODE & ~mask;
}

/* A link cannot replace a file, so the draft first gets a name of its own, from its inode. */
static bool name_draft(Output *output) {
  struct stat status;
  if (fstat(output->draft, &status) != 0) return false;
  char source[NAME_MAX], leaf[NAME_MAX];
  snprintf(source, sizeof source, "/dev/fd/%d", output->draft);
  snprintf(leaf, sizeof leaf, DRAFT_PREFIX "%llx", (unsigned long long)status.st_ino);
  output->named = set_leaf(output->temporary, leaf) &&
                  linkat(AT_FDCWD, source, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0;
  return output->named;
}

/* So that the new name outlasts a loss of power, where the file system can promise that. */
static void flush_folder(Output *output) {
  if (!set_leaf(output->temporary, ".")) return;
  const int folder = open(output->temporary, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (folder < 0) return;
  (void)fsync(folder);
  close(folder);
}

static bool rename_draft(Output *output) {
  /* Some file systems have no permissions, and the output is good without them. */
  (void)fchmod(output->draft, permissions_for(output->target));
  if (fsync(output->draft) != 0 || !(output->named || name_draft(output)) ||
      rename(output->temporary, output->target) != 0)
    return false;
  output->named = false;
  flush_folder(output);
  return true;
}

bool write_fully(int file, const void *bytes, size_t size) {
  for (size_t done = 0; done < size;) {
    const ssize_t written = write(file, (const char *)bytes + done, size - done);
    if (written < 0) return false;
    done += (size_t)written;
  }
  return true;
}

bool copy_fully(int from, int to) {
  for (char block[COPY_SIZE];;) {
    const ssize_t size = read(from, block, sizeof block);
    if (size <= 0) return size == 0;
    if (!write_fully(to, block, (size_t)size)) return false;
  }
}

/* NFS shows what other machines have written only once a file is opened again. */
static bool reopen_draft(Output *output) {
  close(output->draft);
  output->draft = open(output->temporary, O_RDONLY | O_CLOEXEC);
  return output->draft >= 0;
}

static bool send_draft(Output *output) {
  if (output->named && !reopen_draft(output)) return false;
  if (lseek(output->draft, 0, SEEK_SET) != 0) return false;
  if (!output->path) return copy_fully(output->draft, STDOUT_FILENO);
  const int stream = open(output->path, O_WRONLY | O_NOCTTY | O_CLOEXEC);
  if (stream < 0) return false;
  const bool sent = copy_fully(output->draft, stream);
  return close(stream) == 0 && sent;
}

bool output_commit(Output *output, Error *error) {
  const bool done = (output->target[0] ? rename_draft(output) : send_draft(output)) ||
                    cannot_write(output, STATUS_FAILED, error);
  output_discard(output);
  return done;
}

void output_discard(Output *output) {
  if (output->named) unlink(output->temporary);
  close(output->draft);
}

static bool print_draft(const Output *output, Printer *print, const void *context, Error *error) {
  FILE *stream = fdopen(dup(output->draft), "w");
  if (!stream) return cannot_write(output, STATUS_FAILED, error);
  const bool printed = print(context, stream, error), intact = !ferror(stream);
  if (fclose(stream) == 0 && intact) return printed;
  return cannot_write(output, STATUS_FAILED, error);
}

bool output_print(const char *path, Printer *print, const void *context, Error *error) {
  Output output;
  if (!output_begin(&output, path, error)) return false;
  if (print_draft(&output, print, context, error)) return output_commit(&output, error);
  output_discard(&output);
  return false;
}
