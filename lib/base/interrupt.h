/* SIGINT, SIGTERM and SIGUSR1, for tools that save their work before they end. */
#pragma once

/* From now on those signals do not end the process. */
void interrupt_defer(void);

/* The number of the one that has come, or 0. */
int interrupt_caught(void);

/* Returns the status, unless the tool has failed after a signal. Then it ends by that, which tells
 * a calling shell or make to stop too. */
int interrupt_pass_on(int status);
