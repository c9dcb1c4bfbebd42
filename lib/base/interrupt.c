#include "base/interrupt.h"

#include <signal.h>

#include "base/error.h"

/* A signal handler can reach nothing but a global. */
static volatile sig_atomic_t caught; // NOLINT(*-avoid-non-const-global-variables)

static void note_signal(int number) { caught = number; }

void interrupt_defer(void) {
  signal(SIGINT, note_signal);
  signal(SIGTERM, note_signal);
  /* The one that mpirun passes on at once, and does not follow with a kill. */
  signal(SIGUSR1, note_signal);
}

int interrupt_caught(void) { return caught; }

int interrupt_pass_on(int status) {
  if (status != STATUS_DONE && caught) {
    signal(caught, SIG_DFL);
    raise(caught);
  }
  return status;
}
