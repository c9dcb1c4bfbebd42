/* What the positivity limiter shares with its kernels. */
#pragma once

#include "limit/limiter.h"

typedef struct {
  const PositivitySweep *sweep;
  LaneSet lanes; /* whose solution may be changed */
} PositiveLanes;

void keep_lanes_positive(const PositivitySweep *sweep, int batch, LaneSet lanes);

typedef struct {
  const PositiveLanes *at;
  int batch;
  Fields mean;
  Vec of_mean[MAX_CONSTRAINTS];
  Mask admitted; /* the lanes whose mean is */
} Scaling;

/* Each lifts a constraint from `lowest` to its floor, in the admitted lanes that need it; the
 * others keep their bits. Each returns whether any did. */
bool scale_solution(const Scaling *scaling, Vec of_mean, Vec lowest);
bool scale_traces(const Scaling *scaling, Vec of_mean, Vec lowest);
