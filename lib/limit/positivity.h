/* What the positivity limiter shares with its kernels. */
#pragma once

#include "limit/limiter.h"

typedef struct {
  const Limiter *limiter;
  LaneSet lanes;
  Vec *u, *traces; /* the whole arrays */
} PositiveLanes;

/* Lifts a constraint from `lowest` to its floor, in those of the lanes that are admitted and need
 * it; the others keep their bits. Returns whether any did. */
bool draw_towards_mean(const PositiveLanes *at, int batch, Mask admitted, const Fields *means,
                       Vec of_mean, Vec lowest);
