/* State files and histories. */
#include <stdlib.h>
#include <string.h>

#include "harness.h"
#include "io/history.h"
#include "io/state_file.h"

static bool try_history(const Input *input, Error *error) {
  History *history = history_read_from(input, error);
  const bool done = history != NULL;
  history_destroy(history);
  return done;
}

bool try_input(const char *bytes, size_t size, Error *error) {
  Input input;
  if (!input_open(&input, as_file(bytes, size), error)) return false;
  const Job job = {.work = WORK_SOLVER};
  const bool done =
      input.content == CONTENT_HISTORY
          ? try_history(&input, error)
          : try_state(simulation_read_from(&input, job, PHASE_MESH, (Overrides){0}, error), error);
  input_close(&input);
  return done;
}

static void put_big_endian(uint8_t *bytes, uint64_t bits, int width) {
  for (int k = 0; k < width; k++) bytes[k] = (uint8_t)(bits >> 8 * (width - 1 - k));
}

static uint64_t telling_double(long choice) {
  static const double values[] = {0, 1, -1, 0.5, 2, 1e-9, 1e9, 0x1p52, 1e-300, 1e300, -1e300};
  uint64_t bits = 0;
  memcpy(&bits, &values[(size_t)choice % (sizeof values / sizeof *values)], sizeof bits);
  return bits;
}

// NOLINTBEGIN(readability-identifier-naming): libFuzzer fixes these names
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);

/* A byte more or less only ever spoils the header. So most changes keep the length: they put in a
 * small index or a telling number, copy a word, or leave a few bytes to libFuzzer. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed) {
  enum { WORD = 4, WINDOW = 16, SMALL = 8 };
  enum { ANY_CHANGE, INDEX, NUMBER, COPY, WITHIN_WINDOW, KINDS };
  unsigned short dice[3] = {1, (unsigned short)seed, (unsigned short)(seed >> 16)};
  const long kind = nrand48(dice) % KINDS;
  if (kind == ANY_CHANGE || size < WINDOW) return LLVMFuzzerMutate(bytes, size, room);
  const size_t words = (size - WINDOW) / WORD + 1;
  uint8_t *const place = bytes + WORD * ((size_t)nrand48(dice) % words);
  const long choice = nrand48(dice);
  if (kind == INDEX) put_big_endian(place, (uint64_t)(choice % SMALL - 1), WORD);
  if (kind == NUMBER) put_big_endian(place, telling_double(choice), sizeof(double));
  if (kind == COPY) memmove(place, bytes + WORD * ((size_t)choice % words), WORD);
  if (kind == WITHIN_WINDOW) LLVMFuzzerMutate(place, WINDOW, WINDOW);
  return size;
}
// NOLINTEND(readability-identifier-naming)
