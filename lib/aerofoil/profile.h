/* An aerofoil as a smooth curve with its chord from (0, 0) to (1, 0). The parameter is close to the
 * arc length; it runs from the trailing edge over the upper surface to the nose, and back. */
#pragma once

#include <gsl/gsl_spline.h>

#include "aerofoil/outline.h"
#include "case/case.h"
#include "mesh/plane.h"

typedef struct {
  double nose, length; /* the parameters of the leading edge and of the end */
  gsl_spline *spline[PLANE];
  Point chord;        /* from the nose to the trailing edge, as the outline had it */
  double gap;         /* that was closed at the trailing edge, in chords */
  const char *origin; /* for messages */
  Layout layout;
} Profile;

/* Turns, scales and closes the outline of mesh.naca or mesh.file, and lays splines through it. If
 * it succeeds, the caller releases the profile. */
bool profile_create(const Case *settings, Profile *profile, Pool *pool, Error *error);
void profile_release(Profile *profile);

Point profile_point(const Profile *profile, double parameter);

/* In chords, measured across the chord: the greatest thickness, the mean line's greatest height
 * or depth, the x of each, and the least thickness between the edges. */
typedef struct {
  double thickness, thickest_at, camber, camber_at, thinnest;
} Proportions;

Proportions profile_proportions(const Profile *profile);
