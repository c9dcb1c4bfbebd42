/* From the text of a formula to steps on a tape. */
#pragma once

#include "case/tape.h"

enum { MAX_NAME_LENGTH = 60 };

/* Gives the step that a name in lower case stands for, or refuses it. */
typedef bool NameReader(const void *context, const char *name, Recorder *recorder, int *step,
                        Error *error);

typedef struct {
  NameReader *read;
  const void *context;
} Names;

/* It knows pi and the functions itself. */
bool parse_formula(const char *text, Names names, Recorder *recorder, int *result, Error *error);

static inline bool is_name_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}
