/* What makes a result doubtful, by checks that need no reference solution. A result that is garbage
 * fails in its step instead; see time/cfl.h and time/entropy.h. The checks are collective. */
#pragma once

#include "scheme/scheme.h"
#include "time/controller.h"

typedef enum {
  DOUBT_ENTROPY,
  DOUBT_RANGE,
  DOUBT_WALL,
  DOUBT_LAMINAR,
  DOUBT_FLUX,
  DOUBT_KINDS
} DoubtKind;

enum { DOUBT_LENGTH = 512 };

/* The worst of its kind so far. */
typedef struct {
  double size;                /* over the threshold; 0 while there is none */
  char message[DOUBT_LENGTH]; /* one line: the place, the cause and the remedy */
} Doubt;

typedef struct {
  Doubt of[DOUBT_KINDS];
} Doubts;

/* After any step. It costs nothing in a sound run. */
void doubt_entropy(Doubts *doubts, const Scheme *scheme, const Controller *controller);

/* For a solution that is stored. */
void doubt_range(Doubts *doubts, const Scheme *scheme);

/* For the last one: that, and the walls, whose layers are never resolved at a sudden start. */
bool doubt_result(Doubts *doubts, Scheme *scheme, Error *error);
