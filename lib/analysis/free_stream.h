/* The stream that coefficients refer to: the mean, by area, of the data on the boundaries of type
 * farfield; without those, of type inflow; and else of type dirichlet. Each rank forms it alone
 * from the roots, so all have the same bits. */
#pragma once

#include "state/state.h"

typedef struct {
  const State *state;
  int count; /* of the points with data; 0 if the case has no free stream, or is no fluid's */
  struct StreamPoint *point;
  bool is_settled; /* it is known, and does not depend on the time */

  double pressure;
  /* These are NaN if the stream is at rest. */
  double dynamic_pressure;
  Point along, across; /* of unit length; the second is a quarter turn anticlockwise */
} FreeStream;

/* Borrows a state whose mesh must stay. */
bool free_stream_create(FreeStream *stream, const State *state, Pool *pool, Error *error);

/* Sets the values, for the state's time. */
bool free_stream_update(FreeStream *stream, Error *error);

static inline bool free_stream_exists(const FreeStream *stream) { return stream->count > 0; }
