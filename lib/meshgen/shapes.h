/* The generated shapes of mesh.shape. All but the interval fill an empty draft. */
#pragma once

#include "case/case.h"
#include "draft/draft.h"

Mesh *interval_create(const Case *settings, Error *error);

bool box_draft(const Case *settings, Draft *draft, Error *error);
bool step_draft(const Case *settings, Draft *draft, Error *error);
bool ramp_draft(const Case *settings, Draft *draft, Error *error);
bool cylinder_draft(const Case *settings, Draft *draft, Error *error);
bool aerofoil_draft(const Case *settings, Draft *draft, Error *error);
bool sphere_draft(const Case *settings, Draft *draft, Error *error);

/* The value of a key that has no fixed default. */
static inline double given_or(double value, double fallback) {
  return isnan(value) ? fallback : value;
}
