#include "io/input.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/memory.h"
#include "io/classic.h"

enum {
  FIRST_CAPACITY = 1 << 16,
  /* nc_open_mem reads a classic header in blocks, and fails if the last one passes the end. */
  PADDING = 4096,
  /* No case file is as long, and a stream such as /dev/zero never ends. */
  LONGEST_OTHER_STREAM = 1 << 26
};

static const char PIPE_REMEDY[] = "name a file in place of the pipe";

typedef enum { ENCODING_OTHER, ENCODING_CLASSIC, ENCODING_HDF5, ENCODING_CUT } Encoding;

static Encoding encoding_of(const Input *input) {
  static const struct {
    const char *signature;
    Encoding encoding;
  } known[] = {{"CDF\1", ENCODING_CLASSIC},
               {"CDF\2", ENCODING_CLASSIC},
               {"CDF\5", ENCODING_CLASSIC},
               {"\211HDF\r\n\032\n", ENCODING_HDF5}};
  for (size_t k = 0; k < sizeof known / sizeof *known; k++) {
    const size_t length = strlen(known[k].signature);
    if (memcmp(input->bytes, known[k].signature, length < input->size ? length : input->size) == 0)
      return input->size < length ? ENCODING_CUT : known[k].encoding;
  }
  return ENCODING_OTHER;
}

static bool is_standard_input(const char *path) { return !path || strcmp(path, "-") == 0; }

bool input_is_pipe(const char *path) {
  struct stat status;
  return is_standard_input(path) || (stat(path, &status) == 0 && S_ISFIFO(status.st_mode));
}

const char *input_name(const char *path) {
  return is_standard_input(path) ? "standard input" : path;
}

static bool cannot_read(Error *error) { return refuse(error, "cannot read: %s", strerror(errno)); }

/* Leaves PADDING zeros after the bytes. */
static bool copy_stream(Input *input, int stream, Error *error) {
  if (isatty(stream)) return refuse(error, "this is a terminal; name a file, or pipe one in");
  for (size_t capacity = 0;;) {
    if (input->size == capacity) {
      if (capacity >= LONGEST_OTHER_STREAM && encoding_of(input) == ENCODING_OTHER)
        return refuse(error, "this is not NetCDF, and too long for a case file");
      if (!memory_check(need_of((double)capacity), "more of this stream", PIPE_REMEDY, error))
        return false;
      capacity = capacity ? 2 * capacity : FIRST_CAPACITY;
      char *larger = realloc(input->bytes, capacity + PADDING);
      if (!larger) return fail(error, "out of memory; %s", PIPE_REMEDY);
      input->bytes = larger;
    }
    const ssize_t got = read(stream, input->bytes + input->size, capacity - input->size);
    if (got < 0) return cannot_read(error);
    if (got == 0) break;
    input->size += (size_t)got;
  }
  memset(input->bytes + input->size, 0, PADDING);
  return true;
}

/* Mapping costs nothing for the pages that only the NetCDF library reads. */
static bool map_or_copy(Input *input, const char *path, Error *error) {
  const int file = open(path, O_RDONLY | O_NOCTTY | O_CLOEXEC);
  if (file < 0) return cannot_read(error);
  struct stat status = {0};
  const bool regular = fstat(file, &status) == 0 && S_ISREG(status.st_mode);
  if (!regular && S_ISDIR(status.st_mode)) {
    close(file);
    return refuse(error, "this is a folder; name a file in it, such as final.nc or history.nc");
  }
  void *mapped = regular ? mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, file, 0) : MAP_FAILED;
  if (mapped == MAP_FAILED) {
    const bool copied = copy_stream(input, file, error);
    close(file);
    return copied;
  }
  input->descriptor = file;
  input->bytes = mapped;
  input->size = status.st_size;
  return true;
}

static bool identify(Input *input, Error *error) {
  if (input->size == 0) return refuse(error, "the input is empty");
  const Encoding encoding = encoding_of(input);
  if (encoding == ENCODING_OTHER) return true;
  if (encoding == ENCODING_CUT ||
      (encoding == ENCODING_CLASSIC && !classic_is_whole(input->bytes, input->size)))
    return refuse(error, "the file is cut short or damaged; copy or make it again");
  if (encoding == ENCODING_CLASSIC && input->descriptor < 0) input->size += PADDING;
  return dataset_open(input->descriptor, input->bytes, input->size, &input->dataset,
                      &input->content, error);
}

bool input_open(Input *input, const char *path, Error *error) {
  *input = (Input){.name = input_name(path), .descriptor = -1, .dataset = -1};
  const bool loaded = is_standard_input(path) ? copy_stream(input, STDIN_FILENO, error)
                                              : map_or_copy(input, path, error);
  if (loaded && identify(input, error)) return true;
  input_close(input);
  return failed_at(error, "%s", input->name);
}

void input_close(Input *input) {
  if (input->dataset >= 0) nc_close(input->dataset);
  if (input->descriptor < 0) {
    free(input->bytes);
  } else {
    munmap(input->bytes, input->size);
    close(input->descriptor);
  }
}

bool input_open_on(const Ranks *ranks, Input *input, const char *path, Error *error) {
  if (ranks && input_is_pipe(path))
    return refuse(error, "%s reaches only one of the %d ranks; name a file", input_name(path),
                  ranks->count);
  return input_open(input, path, error);
}
