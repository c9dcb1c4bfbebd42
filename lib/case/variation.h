/* How much the boundary data and the sources of a case change within a span of time. It is found
 * by interval arithmetic, so a short pulse is not missed as it would be between samples. */
#pragma once

#include "case/case.h"

typedef struct {
  int count;
  struct TimedFormula *formula; /* those that use t */
  double end;                   /* the case's time.end, which may be infinite */
} Variation;

/* Borrows the case. */
bool variation_create(Variation *variation, const Case *settings, Pool *pool, Error *error);

/* From 0 to 1: the range of a part of a formula between the two times, as a share of its range in
 * the whole run. It is the largest over the parts that depend on t alone, and over the functions of
 * t and more, which are taken at one place. A run without an end has no range, and any formula in t
 * gives 1. */
double variation_within(const Variation *variation, double from, double to);

/* Whether a source or the data of an open boundary ever changes by a good share of its range within
 * so short a time. Here any function of t counts by itself, so a ramp does not hide a tone. */
bool variation_is_quick(const Variation *variation, double time);
