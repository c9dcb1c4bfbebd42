#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>

void error_set(Error *error, Status status, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  error->status = status;
  error->agreed = false;
  vsnprintf(error->message, sizeof error->message, format, arguments);
  va_end(arguments);
}

void error_locate(Error *error, const char *format, ...) {
  const Error cause = *error;
  char place[ERROR_LENGTH / 2];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(place, sizeof place, format, arguments);
  va_end(arguments);
  error_set(error, cause.status, "%s: %s", place, cause.message);
  error->agreed = cause.agreed;
}
