/* An aerofoil as a smooth curve with its chord from (0, 0) to (1, 0). The parameter is close to the
 * arc length; it runs from the trailing edge over the upper surface to the nose, and back. */
#pragma once

#include <gsl/gsl_spline.h>

#include "meshgen/outline.h"

typedef struct {
  double nose, length; /* the parameters of the leading edge and of the end */
  gsl_spline *spline[MAX_DIM];
} Profile;

/* Turns, scales and closes an outline, which it changes, and lays splines through it. Release the
 * profile also after a failure. The caller adds the outline's origin to the message. */
bool profile_create(Profile *profile, Outline outline, Pool *pool, Error *error);
void profile_release(Profile *profile);

Point profile_point(const Profile *profile, double parameter);
