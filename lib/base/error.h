/* Errors. A function that can fail takes an Error last, and returns false or NULL once it has
 * filled it in. Only command_main prints one. */
#pragma once

#include <stdbool.h>

/* The values are the tools' exit statuses. */
typedef enum { STATUS_DONE = 0, STATUS_FAILED = 1, STATUS_BAD_INPUT = 2 } Status;

enum { ERROR_LENGTH = 2048 };

typedef struct {
  Status status;
  bool agreed;                /* all ranks have it */
  char message[ERROR_LENGTH]; /* one line: the place, the cause and the remedy */
} Error;

void error_set(Error *error, Status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Puts "place: " before the message that `error` holds. */
void error_locate(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Each is false, for use as `return refuse(error, ...)`. */
#define refuse(error, ...) (error_set(error, STATUS_BAD_INPUT, __VA_ARGS__), false)
#define fail(error, ...) (error_set(error, STATUS_FAILED, __VA_ARGS__), false)
#define failed_at(error, ...) (error_locate(error, __VA_ARGS__), false)
